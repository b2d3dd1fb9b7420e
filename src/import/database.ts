import type { Node } from 'libpg-query';
import type { Span } from '../syntax/problem';
import type { Note } from './notes';

// The database that a script would leave behind. Its parts point at each other, so that a rename changes one name.

export interface SchemaObject {
  schema: string;
  name: string;
  readonly span: Span;
  dropped?: boolean;
}

export interface DumpTable extends SchemaObject {
  readonly kind: 'table';
  readonly columns: Map<string, Column>;
  constraints: Constraint[];
  rows: Row[];
  /** How many columns it has ever had. */
  slots: number;
  description?: string | undefined;
  /** Its partitions, and the tables that inherit from it. */
  readonly children: Set<DumpTable>;
  partitionOf?: DumpTable | undefined;
  readonly temporary: boolean;
  /** Reported if the table is still there at the end. */
  readonly remarks: Note[];
}

export interface Column {
  name: string;
  readonly span: Span;
  /** Its place in a row's cells. */
  readonly slot: number;
  type: SqlType;
  required: boolean;
  default?: Expression | undefined;
  /** Of a serial, an identity or a nextval() default. */
  sequence?: Sequence | undefined;
  identity?: boolean;
  /** Of a generated column. */
  formula?: Expression | undefined;
  collation?: string | undefined;
  description?: string | undefined;
  dropped?: boolean;
}

export interface SqlType {
  /** As in Postgres's catalog (`int4`), and after its schema unless that is pg_catalog or public. */
  readonly name: string;
  readonly modifiers: readonly string[];
  readonly array: boolean;
  /** Set if the script itself creates the type. */
  readonly declared?: DeclaredType | undefined;
}

export type DeclaredType = DumpEnum | Domain | OtherObject;

export interface DumpEnum extends SchemaObject {
  readonly kind: 'enum';
  readonly values: string[];
  /** The new name of each renamed value. */
  readonly renamed: Map<string, string>;
  description?: string | undefined;
}

export interface Domain extends SchemaObject {
  readonly kind: 'domain';
  readonly base: SqlType;
  required: boolean;
  default?: Expression | undefined;
  checks: Check[];
}

/** A view, a composite type and the like: only its name matters. */
export interface OtherObject extends SchemaObject {
  readonly kind: 'other';
}

export interface Sequence extends SchemaObject {
  readonly kind: 'sequence';
  next: bigint;
  increment: bigint;
  /** Where `next` was last set. */
  setAt?: Span;
  /** Whether it does anything but count 1, 2, 3. */
  hasOptions: boolean;
  owner?: Column | undefined;
}

export interface Expression {
  readonly node: Node;
  readonly span: Span;
  /** Its SQL, with the names that may yet change kept apart. */
  readonly parts: readonly (string | Mention)[];
  /** Why it would not run without the rest of the script. */
  readonly obstacle: string | undefined;
  /** The functions that it calls which are neither Postgres's own nor the script's, as far as their names tell. */
  readonly foreignCalls: readonly string[];
}

/** `written` is the name as typed, and `name` what that meant. In a domain's check, VALUE has no column. */
export type Mention = { readonly written: string; readonly name: string } & (
  { readonly column: Column | undefined } | { readonly type: DeclaredType }
);

interface ConstraintBase {
  name: string;
  /** Whether the script gives the name. */
  readonly isNamed: boolean;
  readonly span: Span;
  readonly columns: readonly Column[];
  /** What it has that CTS lacks, and that it can do without: `DEFERRABLE`. */
  readonly extras: Set<string>;
}

export interface Index extends ConstraintBase {
  readonly kind: 'primary key' | 'unique' | 'index';
  /** Why CTS has nothing like it. */
  readonly obstacle?: string | undefined;
  /** Whether it comes from CREATE INDEX. */
  readonly standsAlone?: boolean;
}

export interface Check extends ConstraintBase {
  readonly kind: 'check';
  readonly expression: Expression;
}

export interface ForeignKey extends ConstraintBase {
  readonly kind: 'foreign key';
  readonly target: DumpTable | undefined;
  /** None for the target's key. */
  readonly targetColumns: readonly (Column | undefined)[];
  /** The parser's letters. */
  readonly onUpdate: string;
  readonly onDelete: string;
}

export type Constraint = Index | Check | ForeignKey;

/** A value that only running the script would give: the column's default, or another expression. */
export type Unknown = { readonly unknown: Expression | Node };

/** Text as Postgres would read it for the column's type. */
export type RawCell = string | null | Unknown;

export interface Row {
  readonly span: Span;
  /** By the columns' slots. A hole is NULL. */
  readonly cells: RawCell[];
}

export function columnsIn({ parts }: Expression): Column[] {
  return [...new Set(parts.flatMap((part) => (typeof part === 'object' && 'column' in part && part.column) || []))];
}

/** The same expression on other columns. */
export function rebind(
  expression: Expression,
  replace: (column: Column | undefined) => Column | undefined,
): Expression {
  const parts = expression.parts.map((part) =>
    typeof part === 'object' && 'column' in part ? { ...part, column: replace(part.column) } : part,
  );
  return { ...expression, parts };
}

/** The domains that a type goes through, from the outermost. */
export function domainsOf(type: SqlType): Domain[] {
  const domains: Domain[] = [];
  for (let { declared } = type; declared?.kind === 'domain'; { declared } = declared.base) domains.push(declared);
  return domains;
}

/** The type under all domains. */
export function baseOf(type: SqlType): SqlType {
  const domains = domainsOf(type);
  const base = domains.at(-1)?.base;
  return base ? { ...base, array: type.array || domains.some((domain) => domain.base.array) } : type;
}

/** The domains whose rules apply to a whole value, and not to the items of an array. */
export function rulingDomainsOf(type: SqlType): Domain[] {
  const domains = type.array ? [] : domainsOf(type);
  const last = domains.findIndex(({ base }) => base.array);
  return last < 0 ? domains : domains.slice(0, last + 1);
}

export function defaultOf(column: Column): Expression | undefined {
  return column.default ?? rulingDomainsOf(column.type).find((domain) => domain.default)?.default;
}

/** An expression as it was typed, for messages. */
export function sqlOf({ parts }: Expression): string {
  return parts.map((part) => (typeof part === 'string' ? part : part.written)).join('');
}

export function isRequired({ required, type }: Column): boolean {
  return required || rulingDomainsOf(type).some((domain) => domain.required);
}
