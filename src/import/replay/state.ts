import type * as catalog from '../../catalog/model';
import type { Address } from '../../sql/definitions';
import type { QualifiedName } from '../../sql/names';
import type { Row } from '../rows';

// The catalog's parts while statements still change them. They differ from the normal form where Postgres does:
// a table has all its columns and indexes, inherited or not, and every sequence stands alone.

export type Mutable<Type> = { -readonly [Key in keyof Type]: Type[Key] };

/** By their keys, in the order in which they were set. */
export type Settings = Map<string, catalog.Setting>;

export interface TableState extends Mutable<
  Pick<catalog.Table, 'schema' | 'name' | 'origin' | 'comment' | 'partitionBy' | 'rows'>
> {
  readonly kind: 'table';
  columns: ColumnState[];
  /** Without the checks and foreign keys that it inherits. */
  parts: PartState[];
  parents: TableState[];
  readonly children: Set<TableState>;
  /** Set for a partition. */
  bound?: string | undefined;
  readonly settings: Settings;
  /** The indexes that `CLUSTER ON` and `REPLICA IDENTITY USING INDEX` name. */
  clusteredOn?: PartState | undefined;
  replicaIndex?: PartState | undefined;
  records: Row[];
  /** How many columns it has ever had. */
  slots: number;
  /** The last statement that changed its rows in a way that was not followed. */
  unappliedAt?: number | undefined;
}

export interface ColumnState extends Mutable<Omit<catalog.Column, 'sequence' | 'settings'>> {
  /** Its place in a row's cells. */
  readonly slot: number;
  /** Whether the table declares it, and does not only inherit it. */
  isLocal: boolean;
  identity?: { generated: 'always' | 'by default'; readonly sequence: SequenceState } | undefined;
  readonly settings: Settings;
}

export type IndexState = Mutable<catalog.Key | catalog.Index> & {
  /** In a partition, the parent's index that it is a copy of. */
  copyOf?: IndexState | undefined;
};

/** A foreign key's `target` is the table itself where that is known, so that it follows a rename. */
export type PartState = IndexState | Mutable<catalog.Check> | Mutable<catalog.ForeignKey>;

export interface SequenceState extends Mutable<catalog.NamedPart & QualifiedName> {
  readonly kind: 'sequence';
  type: string;
  start: bigint;
  increment: bigint;
  min: bigint;
  max: bigint;
  cache: bigint;
  cycle: boolean;
  unlogged?: boolean | undefined;
  owner?: { readonly table: TableState; readonly column: ColumnState } | undefined;
  next: bigint;
}

export type EnumState = Mutable<catalog.EnumType> & { readonly kind: 'enum' };
export type DomainState = Mutable<Omit<catalog.Domain, 'checks'>> & {
  readonly kind: 'domain';
  checks: Mutable<catalog.Check>[];
  notNullName?: string | undefined;
};
export type CompositeState = Mutable<Omit<catalog.CompositeType, 'attributes'>> & {
  readonly kind: 'composite';
  attributes: Mutable<catalog.Attribute>[];
};
export type TypeState = EnumState | DomainState | CompositeState;

export interface ObjectState extends Mutable<Omit<catalog.SqlObject, 'followUps'>> {
  readonly kind: 'object';
  /** They take the object's address, which a rename may yet change. */
  readonly followUps: Map<string, (address: Address) => Omit<catalog.FollowUp, 'key'>>;
}

export function isIndex(part: PartState): part is IndexState {
  return part.kind !== 'check' && part.kind !== 'foreign key';
}

export function columnNamed({ columns }: TableState, name: string | undefined): ColumnState | undefined {
  return columns.find((column) => column.name === name);
}

/** A table, and all that inherit from it or are its partitions, parents first. */
export function familyOf(table: TableState): TableState[] {
  const family = new Set([table]);
  for (const member of family) for (const child of member.children) family.add(child);
  return [...family];
}

/** A table, and all that it inherits from. */
export function lineageOf(table: TableState): TableState[] {
  const lineage = new Set([table]);
  for (const member of lineage) for (const parent of member.parents) lineage.add(parent);
  return [...lineage];
}

/** Thrown for a statement that cannot be followed, with the reason as a clause. */
export class Refusal extends Error {}
