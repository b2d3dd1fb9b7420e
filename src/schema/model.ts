/** A resolved and checked CTS file, as plain data. Everything is in the order of the file. */
export interface Schema {
  readonly enums: readonly Enum[];
  readonly tables: readonly Table[];
  /** Set by `naming@`. Every `sqlName` already follows it. */
  readonly naming?: 'snake_case';
  readonly annotations: readonly Annotation[];
  /** Set by `ctsVersion@ 2`. */
  readonly version?: 2;
  readonly extensions?: readonly string[];
  /** The names and patterns of `ignore@`. */
  readonly ignored?: readonly string[];
  /** The statements of the SQL lines, without their semicolons. */
  readonly statements?: readonly string[];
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
  /** From `schema@`. Absent for `public`. */
  readonly namespace?: string;
  readonly values: readonly string[];
  readonly renamedValues?: readonly { readonly value: string; readonly was: string }[];
}

export interface Table extends Named {
  /** From `schema@`. Absent for `public`. */
  readonly namespace?: string;
  readonly fields: readonly Field[];
  /** The names of the primary key's fields. They come first, unless the table starts with `-`; then it may have none. */
  readonly key: readonly string[];
  /** Unique constraints over several fields. One over a single field is that field's `unique`. */
  readonly uniques: readonly (readonly string[])[];
  readonly indexes: readonly (readonly string[])[];
  /** Raw SQL. */
  readonly checks: readonly string[];
  /**
   * In version 2, every key, constraint and index in full, with those of `key`, `uniques`, `indexes`, `checks` and the
   * unique fields. Only a field's `reference` and its bounds are not repeated here.
   */
  readonly constraints?: readonly Constraint[];
  /** Whether something else creates the table. */
  readonly external?: true;
  /** As SQL: `range ("At")`. */
  readonly partitionBy?: string;
  readonly display?: DisplayFormat;
  /** Set by `sync@`: the fields by which rows are matched, and all those that migrations keep as the records say. */
  readonly sync?: { readonly by: readonly string[]; readonly fields: readonly string[] };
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
  /** `expression` is SQL, with the SQL names of fields. */
  readonly computed?: { readonly expression: string; readonly isVirtual: boolean };
  readonly identity?: Identity;
  readonly sequenceName?: string;
  /** As SQL: `"C"`. */
  readonly collation?: string;
  /** Set by `onUpdate@ now`. */
  readonly setOnUpdate?: 'now';
}

export interface Identity extends SequenceOptions {
  readonly generated: 'always' | 'by default';
}

/** Integers, as their digits. */
export interface SequenceOptions {
  readonly start?: string | undefined;
  readonly increment?: string | undefined;
  readonly min?: string | undefined;
  readonly max?: string | undefined;
  readonly cache?: string | undefined;
  readonly cycle?: boolean | undefined;
}

/** Expressions in these are SQL, with the SQL names of fields in double quotes. `name` is set if the file gives one. */
export type Constraint = IndexConstraint | CheckConstraint | ForeignKeyConstraint;

/** When a deferrable constraint is checked, unless a transaction says otherwise. */
export type Deferral = 'immediate' | 'deferred';

export interface IndexConstraint extends IndexOptions {
  /** A `unique@` that Postgres cannot make a constraint of is a `unique index`. */
  readonly kind: 'primary key' | 'unique' | 'exclusion' | 'index' | 'unique index';
  readonly name?: string;
  readonly items: readonly IndexItem[];
  readonly deferrable?: Deferral;
}

export interface IndexOptions {
  /** Absent for `btree`. */
  readonly method?: string | undefined;
  /** Names: of fields in a schema, and of columns in a database. */
  readonly include?: readonly string[] | undefined;
  readonly nullsNotDistinct?: boolean | undefined;
  /** The storage parameters, as SQL: `fillfactor = 70`. */
  readonly parameters?: readonly string[] | undefined;
  readonly where?: string | undefined;
}

/** One of `field` and `expression` is set. */
export interface IndexItem extends SortOptions {
  readonly field?: string;
  readonly expression?: string;
}

export interface SortOptions {
  /** As SQL, like `operatorClass` and `operator`. */
  readonly collation?: string | undefined;
  readonly operatorClass?: string | undefined;
  readonly descending?: boolean | undefined;
  /** Absent where it is the default for the direction. */
  readonly nulls?: 'first' | 'last' | undefined;
  /** In an exclusion constraint. */
  readonly operator?: string | undefined;
}

export interface CheckConstraint {
  readonly kind: 'check';
  readonly name?: string;
  readonly expression: string;
  /** The fields that it names. */
  readonly fields: readonly string[];
  readonly noInherit?: boolean;
  readonly notValid?: boolean;
}

export interface ForeignKeyConstraint {
  readonly kind: 'foreign key';
  readonly name?: string;
  readonly fields: readonly string[];
  readonly table: string;
  readonly targetFields: readonly string[];
  readonly onUpdate: Action | 'set default';
  readonly onDelete: Action | 'set default';
  /** The fields that `on delete set …` sets, if not all. */
  readonly setFields?: readonly string[];
  readonly matchFull?: boolean;
  readonly deferrable?: Deferral;
  readonly notValid?: boolean;
}

export type FieldType =
  | { readonly kind: 'text'; readonly length?: number }
  | { readonly kind: 'integer'; readonly bits: 16 | 32 | 64 }
  | { readonly kind: 'decimal'; readonly precision: number; readonly scale: number }
  | { readonly kind: 'float' | 'boolean' | 'binary' | 'date' | 'time' | 'timestamp' | 'timestamptz' | 'uuid' | 'json' }
  | { readonly kind: 'enum'; readonly name: string; readonly sqlName: string; readonly namespace?: string }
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
  /** From `foreignKeyName@`. */
  readonly name?: string;
  readonly deferrable?: Deferral;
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
