import type { Subject } from '../schema/locate';
import type { Action, Deferral, IndexOptions, SequenceOptions, SortOptions } from '../schema/model';
import type { Definition } from '../sql/definitions';
import type { QualifiedName } from '../sql/names';
import type { Span } from '../syntax/problem';

/**
 * What a database holds, in SQL's words, whether that comes from a schema, a dump or a server. It is private.
 * Types, defaults and expressions are SQL text, which never ends inside a comment. An absent option has SQL's default.
 *
 * `lower` leaves a schema's SQL lines in `objects`, as they are. What `import/replay` gives is in the normal form, in
 * which one database is one catalog, however its statements were arranged:
 * - All that has a list or a property here is there, and not in `objects`. That holds for comments too.
 * - Every name is the real one, also where the SQL left it to Postgres. A name in SQL text is found with `public` as
 *   the search path. Expressions have no parentheses around them, and are otherwise as they were written.
 * - A table has only what it does not inherit: its parents' columns, checks, and for a partition their keys, indexes
 *   and foreign keys, are not repeated. What it changes in an inherited column is one of its `settings`.
 * - A sequence that a column owns and has as its default is that column's `sequence`.
 * - An option that has its default value is absent. Settings are in the order in which they were set.
 * - Each other object is one `create` statement, without `OR REPLACE` or `IF NOT EXISTS`, with its `comment` and its
 *   `followUps`. Only a statement that belongs to no such object, such as a `GRANT`, stands alone in `objects`.
 */
export interface Catalog {
  /** Without `public`. */
  readonly namespaces: readonly Namespace[];
  readonly extensions: readonly Extension[];
  readonly enums: readonly EnumType[];
  readonly domains: readonly Domain[];
  readonly composites: readonly CompositeType[];
  /** Without those of serial and identity columns. */
  readonly sequences: readonly Sequence[];
  readonly tables: readonly Table[];
  readonly objects: readonly SqlObject[];
  /** The rows that migrations keep in step, in a catalog that is to be compared. */
  readonly synced?: readonly SyncedTable[] | undefined;
}

export interface SyncedTable extends QualifiedName {
  /** The columns by which its rows are matched. */
  readonly by: readonly string[];
  /** One for each cell of a row. The others are left to the database. */
  readonly columns: readonly string[];
  readonly rows: readonly (readonly SyncedCell[])[];
  /** `seeds` are records that were not synced, so the table may have other rows than these. */
  readonly source: 'records' | 'seeds' | 'database';
}

/**
 * A text that Postgres reads as the value, NULL, a default that only the database knows, or a link: the cells that the
 * row which it refers to has in its `by` columns.
 */
export type SyncedCell = string | null | { readonly default: true } | readonly SyncedCell[];

/** Where a part is declared: in a schema, or in a dump. */
export type Origin = Subject | Span;

export interface Part {
  readonly origin?: Origin | undefined;
  readonly comment?: string | undefined;
}

/** A constraint, an index or a column's sequence: SQL lets their names be left out. */
export interface NamedPart extends Part {
  readonly name: string;
  /** Set if the name was only derived, so that a database may well have another. */
  readonly isNameDerived?: boolean | undefined;
}

/** An option that one action of `ALTER` sets, and another takes back. */
export interface Setting {
  /** Two settings with one key exclude each other: `replica identity`, `option fillfactor`. */
  readonly key: string;
  /** `REPLICA IDENTITY FULL` */
  readonly set: string;
  /** `REPLICA IDENTITY DEFAULT` */
  readonly reset: string;
}

export interface Namespace extends Part {
  readonly name: string;
}

/** `schema` is where its objects go. */
export interface Extension extends Part, QualifiedName {
  readonly version?: string | undefined;
  /** Whether the extensions that it needs are made with it. */
  readonly cascade?: boolean | undefined;
}

export interface EnumType extends Part, QualifiedName {
  readonly values: readonly string[];
}

export interface Domain extends Part, QualifiedName {
  readonly type: string;
  readonly collation?: string | undefined;
  readonly default?: string | undefined;
  readonly notNull: boolean;
  readonly checks: readonly Check[];
}

export interface CompositeType extends Part, QualifiedName {
  readonly attributes: readonly Attribute[];
}

export interface Attribute extends Part {
  readonly name: string;
  /** In any spelling; `readSqlType` gives the canonical type. */
  readonly type: string;
  readonly collation?: string | undefined;
}

export interface Sequence extends Part, QualifiedName, SequenceOptions {
  readonly type: string;
  readonly unlogged?: boolean | undefined;
  readonly ownedBy?: { readonly table: QualifiedName; readonly column: string } | undefined;
}

export interface Table extends Part, QualifiedName {
  /** Those that it declares itself, so none for a partition. */
  readonly columns: readonly Column[];
  /** The primary key, if there is one, comes first. */
  readonly constraints: readonly Constraint[];
  readonly indexes: readonly Index[];
  /** What follows `PARTITION BY`. */
  readonly partitionBy?: string | undefined;
  readonly partitionOf?: PartitionOf | undefined;
  /** Their columns come before its own. It may declare one of them again. */
  readonly inherits?: readonly QualifiedName[] | undefined;
  /** For `ALTER TABLE`: storage parameters, logging, row security and the like. */
  readonly settings?: readonly Setting[] | undefined;
  readonly rows?: Rows | undefined;
}

export interface PartitionOf {
  readonly parent: QualifiedName;
  /** `DEFAULT`, or what starts with `FOR VALUES`. */
  readonly bound: string;
  /** Its copies of the parent's keys and indexes, but only those with a comment, a `kind` or another name than Postgres gives. */
  readonly indexes?: readonly PartitionIndex[] | undefined;
}

export interface PartitionIndex extends NamedPart {
  /** The name of the parent's key or index. */
  readonly of: string;
  /** Set if the parent has only a unique index, and the partition has made its copy a key. */
  readonly kind?: Key['kind'] | undefined;
}

/** The rows that a new database starts with. Each is made when it is needed, as there can be many. */
export interface Rows {
  readonly columns: readonly Column[];
  readonly count: number;
  /** An SQL expression for each of the columns. */
  readonly at: (index: number) => string[];
  /** For each serial or identity column that the rows fill themselves, the value that its sequence must go on from. */
  readonly lastValues: ReadonlyMap<Column, string>;
}

export interface Column extends Attribute {
  readonly notNull: boolean;
  /** Postgres 18 keeps a name for `NOT NULL`. Absent if that is the one which it would choose today. */
  readonly notNullName?: string | undefined;
  /** Absent for a serial, whose default is its sequence. */
  readonly default?: string | undefined;
  readonly computed?: { readonly expression: string; readonly isVirtual: boolean } | undefined;
  readonly sequence?: ColumnSequence | undefined;
  /** For `ALTER COLUMN`: storage, compression, statistics and the like. */
  readonly settings?: readonly Setting[] | undefined;
}

/** What fills a serial or an identity column. It is in its table's namespace. */
export interface ColumnSequence extends NamedPart, SequenceOptions {
  /** Absent for a serial. */
  readonly identity?: 'always' | 'by default' | undefined;
  /** Set if it is not the column's type. */
  readonly type?: string | undefined;
}

export type Constraint = Key | Check | ForeignKey;

/** One of `column` and `expression` is set. */
export interface IndexElement extends SortOptions {
  readonly column?: string | undefined;
  readonly expression?: string | undefined;
}

interface IndexShape extends NamedPart, IndexOptions {
  readonly elements: readonly IndexElement[];
}

/** A constraint that has an index. */
export interface Key extends IndexShape {
  readonly kind: 'primary key' | 'unique' | 'exclusion';
  /** Whether its last column is `WITHOUT OVERLAPS`. */
  readonly withoutOverlaps?: boolean | undefined;
  readonly deferrable?: Deferral | undefined;
}

export interface Index extends IndexShape {
  readonly kind: 'index';
  readonly unique: boolean;
}

export interface Check extends NamedPart {
  readonly kind: 'check';
  readonly expression: string;
  /** Set if it holds only the limits of this column, which mean the same under another name or in a wider type. */
  readonly column?: string | undefined;
  readonly noInherit?: boolean | undefined;
  readonly notEnforced?: boolean | undefined;
  readonly notValid?: boolean | undefined;
}

export interface ForeignKey extends NamedPart {
  readonly kind: 'foreign key';
  readonly columns: readonly string[];
  readonly target: QualifiedName;
  readonly targetColumns: readonly string[];
  readonly onUpdate: Action | 'set default';
  readonly onDelete: Action | 'set default';
  /** The columns that `ON DELETE SET …` sets, if not all. */
  readonly setColumns?: readonly string[] | undefined;
  readonly matchFull?: boolean | undefined;
  /** Whether its last column is a `PERIOD`. */
  readonly hasPeriod?: boolean | undefined;
  readonly notEnforced?: boolean | undefined;
  readonly deferrable?: Deferral | undefined;
  readonly notValid?: boolean | undefined;
}

/**
 * A view, a function, a trigger or any other thing that is kept as the statement that makes it. A schema's SQL lines
 * are all such objects at first, so that its script has them as they were written.
 */
export interface SqlObject extends Part, Definition {
  /** Without a semicolon. */
  readonly sql: string;
  /** What is done to it once it is made, in this order. Its `needs` include theirs. */
  readonly followUps?: readonly FollowUp[] | undefined;
}

/**
 * Like a setting, but in whole statements, without their semicolons: an `ALTER VIEW`, a trigger's `DISABLE`, or the
 * comment on a view's column.
 */
export interface FollowUp {
  readonly key: string;
  readonly set: string;
  /** Absent if only making the object again takes it back. */
  readonly reset?: string | undefined;
}

export const EMPTY_CATALOG: Catalog = {
  namespaces: [],
  extensions: [],
  enums: [],
  domains: [],
  composites: [],
  sequences: [],
  tables: [],
  objects: [],
};
