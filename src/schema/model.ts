/** A resolved and checked CTS file, as plain data. Everything is in the order of the file. */
export interface Schema {
  readonly enums: readonly Enum[];
  readonly tables: readonly Table[];
  /** Set by `naming@`. Every `sqlName` already follows it. */
  readonly naming?: 'snake_case';
  readonly annotations: readonly Annotation[];
}

export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json };

export interface Annotation {
  readonly name: string;
  /** JSON if the text is JSON, else the text. A number that a double would round is a string of its digits. */
  readonly value: Json;
  /** The value as typed. */
  readonly text: string;
}

/** What enums, tables and fields have in common. */
export interface Named {
  readonly name: string;
  readonly sqlName: string;
  readonly description?: string;
  /** Its earlier name, from `was@`. */
  readonly was?: string;
  readonly annotations: readonly Annotation[];
}

export interface Enum extends Named {
  readonly values: readonly string[];
  readonly renamedValues?: readonly { readonly value: string; readonly was: string }[];
}

export interface Table extends Named {
  readonly fields: readonly Field[];
  /** The names of the primary key's fields, which come first. */
  readonly key: readonly string[];
  /** Unique constraints over several fields. One over a single field is that field's `unique`. */
  readonly uniques: readonly (readonly string[])[];
  readonly indexes: readonly (readonly string[])[];
  /** Raw SQL. */
  readonly checks: readonly string[];
  readonly display?: DisplayFormat;
  /** A cell for each field, with keys, links and literal defaults filled in. */
  readonly records: readonly (readonly Cell[])[];
}

export interface Field extends Named {
  readonly type: FieldType;
  readonly array: boolean;
  /** True for the key's fields too. */
  readonly required: boolean;
  /** False for a field that is the whole key. */
  readonly unique: boolean;
  /** Whether the database makes this key. */
  readonly generated: boolean;
  readonly default?: Default;
  readonly reference?: Reference;
  /** In characters, in bytes if binary, in items if an array. */
  readonly minLength?: number;
  /** The same. Absent where it is the `length` of a text type. */
  readonly maxLength?: number;
  /** Written as a value of the field's type. */
  readonly min?: string;
  readonly max?: string;
  readonly pattern?: string;
}

export type FieldType =
  | { readonly kind: 'text'; readonly length?: number }
  | { readonly kind: 'integer'; readonly bits: 16 | 32 | 64 }
  | { readonly kind: 'decimal'; readonly precision: number; readonly scale: number }
  | { readonly kind: 'float' | 'boolean' | 'binary' | 'date' | 'time' | 'timestamp' | 'timestamptz' | 'uuid' | 'json' }
  | { readonly kind: 'enum'; readonly name: string; readonly sqlName: string }
  /** `base` is what a domain is made of. */
  | { readonly kind: 'native'; readonly name: string; readonly base?: FieldType };

export type Default =
  | { readonly kind: 'value'; readonly value: Value }
  | { readonly kind: 'now' }
  | { readonly kind: 'sql'; readonly sql: string };

export type Action = 'cascade' | 'restrict' | 'set null' | 'no action';

export interface Reference {
  readonly kind: 'parent' | 'lookup';
  readonly table: string;
  readonly field: string;
  readonly sqlTable: string;
  readonly sqlField: string;
  readonly onUpdate: Action;
  readonly onDelete: Action;
}

/**
 * All but booleans are strings, which keeps numbers exact: `-12.5`, `2024-01-31`, `09:30:00`,
 * `2024-01-31T09:30:00` (with a `Z` for a timestamptz), hex for bytes, and the text of JSON.
 */
export type Scalar = string | boolean;

export type Value = Scalar | readonly Scalar[];

/** `{ default: true }` stands for a default that only the database knows: `now`, or raw SQL. */
export type Cell = Value | null | { readonly default: true };

export interface DisplayFormat {
  readonly text: string;
  /** For each placeholder that leads to a field, the names of the fields on the way. */
  readonly paths: readonly { readonly placeholder: string; readonly fields: readonly string[] }[];
}
