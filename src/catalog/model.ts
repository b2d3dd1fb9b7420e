import type { Subject } from '../schema/locate';
import type { Action, Deferral, IndexOptions, SequenceOptions, SortOptions } from '../schema/model';
import type { Definition } from '../sql/definitions';
import type { QualifiedName } from '../sql/names';
import type { Span } from '../syntax/problem';

/**
 * What a database holds, in SQL's words, whether that comes from a schema, a dump or a server. It is private.
 * Types, defaults and expressions are SQL text. An absent option has SQL's default.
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
}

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
export interface Extension extends Part, QualifiedName {}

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
  /** None for a partition: it has those of its parent. */
  readonly columns: readonly Column[];
  /** The primary key, if there is one, comes first. */
  readonly constraints: readonly Constraint[];
  readonly indexes: readonly Index[];
  /** What follows `PARTITION BY`. */
  readonly partitionBy?: string | undefined;
  /** `bound` is `DEFAULT`, or starts with `FOR VALUES`. */
  readonly partitionOf?: { readonly parent: QualifiedName; readonly bound: string } | undefined;
  /** For `ALTER TABLE`: storage parameters, logging, row security, inheritance and the like. */
  readonly settings?: readonly Setting[] | undefined;
  readonly rows?: Rows | undefined;
}

/** The rows that a new database starts with. Each is made when it is needed, as there can be many. */
export interface Rows {
  readonly columns: readonly Column[];
  readonly count: number;
  /** An SQL expression for each of the columns. */
  readonly at: (index: number) => string[];
}

export interface Column extends Attribute {
  readonly notNull: boolean;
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
  readonly deferrable?: Deferral | undefined;
}

export interface Index extends IndexShape {
  readonly kind: 'index';
  readonly unique: boolean;
}

export interface Check extends NamedPart {
  readonly kind: 'check';
  readonly expression: string;
  readonly noInherit?: boolean | undefined;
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
