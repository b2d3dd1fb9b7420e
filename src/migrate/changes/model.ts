import type {
  Attribute,
  Catalog,
  Check,
  Column,
  ColumnSequence,
  CompositeType,
  Constraint,
  Domain,
  EnumType,
  Extension,
  ForeignKey,
  Index,
  Namespace,
  Part,
  Sequence,
  SqlObject,
  Table,
} from '../../catalog/model';
import type { QualifiedName } from '../../sql/names';
import type { Comparison } from '../comparison';
import type { Types, UserType } from '../convert/column-type';
import type { Conversion } from '../convert/conversion';
import type { ValueChanges } from '../convert/enum-values';
import type { Both, Sorted } from '../pairs';
import type { Match } from './match';

/** All that differs between two catalogs. Their tables here have what they inherit, too. */
export interface Changes {
  readonly comparison: Comparison;
  readonly catalogs: Both<Catalog>;
  readonly match: Match;
  readonly types: Both<Types>;
  readonly namespaces: Sorted<Namespace>;
  readonly extensions: Sorted<Extension>;
  readonly enums: Sorted<EnumType, EnumChange>;
  readonly domains: Sorted<Domain, DomainChange>;
  readonly composites: Sorted<CompositeType, CompositeChange>;
  readonly sequences: Sorted<PlacedSequence>;
  readonly tables: Sorted<Table, TableChange>;
  readonly objects: ObjectChanges;
  /** The columns, constraints and indexes that a table has only from its parents. */
  readonly inherited: ReadonlySet<Part>;
}

export interface TypeChange<Type extends UserType = UserType> extends Both<Type> {
  /** Whether a new type takes the place of the old one, since Postgres cannot alter it in this way. */
  readonly rebuilt: boolean;
}

/** It is rebuilt to remove or move a value, and to use an added one before the transaction ends. */
export interface EnumChange extends TypeChange<EnumType>, ValueChanges {
  readonly added: ReadonlySet<string>;
  readonly removed: readonly string[];
}

export interface DomainChange extends TypeChange<Domain> {
  readonly checks: Sorted<Check>;
  readonly changesDefault: boolean;
}

export interface CompositeChange extends TypeChange<CompositeType> {
  readonly attributes: Sorted<Attribute>;
  /** Whether a column holds values of it. */
  readonly isStored: boolean;
}

/** Any sequence: one that stands alone, or that of a serial or an identity column. */
export interface PlacedSequence extends QualifiedName {
  readonly part: Sequence | ColumnSequence;
  readonly type: string;
  readonly owner: { readonly table: Table; readonly column: Column } | undefined;
  readonly role: 'free' | 'serial' | 'identity';
}

export type TablePart = Constraint | Index;

export interface TableChange extends Both<Table> {
  readonly columns: Sorted<Column, ColumnChange>;
  /** Columns that are dropped and added again, as Postgres 14 cannot change what a column computes. */
  readonly recreated: readonly Both<Column>[];
  readonly parts: PartChanges;
  /** Whether it leaves its parents at the start, changes by itself, and joins its new parents at the end. */
  readonly isDetached: boolean;
  /** Whether it is recreated, since Postgres cannot change how a table is partitioned. */
  readonly isReplaced: boolean;
  /** Whether its rows are copied for that. Those of a partition go with its parent's. */
  readonly isCopied: boolean;
}

export interface PartChanges extends Sorted<TablePart> {
  /** Those of `dropped` that Postgres drops with one of their columns. */
  readonly implied: ReadonlySet<TablePart>;
}

export interface ColumnChange extends Both<Column> {
  /** Missing if the type stays, or the column is carried. */
  readonly conversion: Conversion | undefined;
  readonly carry?: Carry | undefined;
  /** The renamed values of its enum, which its rows and its default follow by themselves. */
  readonly renamedValues: ReadonlyMap<string, string> | undefined;
  /** Whether the default must be set, or dropped. A sequence does not count as one. */
  readonly changesDefault: boolean;
  /** Whether rows without a value get the default, as the column becomes required. */
  readonly fillsNulls: boolean;
}

/** How a reference gets the value by which its old parent is now known. */
export interface Carry {
  /** Under its new name. */
  readonly parent: QualifiedName;
  /** The old foreign key: each column of the child, with the parent's column that it matched. */
  readonly by: readonly { readonly column: OldKey; readonly target: OldKey }[];
  /** The parent's column that has the new value. */
  readonly target: string;
  /** Another foreign key on the column, in this table or one below it, whose rows would get other parents by that. */
  readonly conflict: ForeignKey | undefined;
}

export interface OldKey {
  /** Its new name, if its values stay. Else the old one. */
  readonly name: string;
  /** Set if its values do not stay, so that a copy of them must be kept for a while. */
  readonly copyOf?: { readonly table: Table; readonly column: Column } | undefined;
}

export interface ObjectChanges extends Sorted<SqlObject, ObjectChange> {
  /** Those of `dropped` that columns need until they are converted. */
  readonly late: ReadonlySet<SqlObject>;
  /** The keys of the objects and sequences that are dropped at the start. What uses them must stop using them first. */
  readonly removed: ReadonlySet<string>;
  /** Statements that make no object, such as grants. */
  readonly statements: Sorted<SqlObject>;
}

export interface ObjectChange extends Both<SqlObject> {
  /** Whether it is a routine that gets a new body or new options in place. */
  readonly isRedefined: boolean;
}
