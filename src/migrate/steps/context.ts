import type { Catalog, Column, NamedPart, Part, SqlObject, Table } from '../../catalog/model';
import { nameKey, type QualifiedName } from '../../sql/names';
import { usesOf } from '../changes/expressions';
import type { Changes, PlacedSequence, TableChange } from '../changes/model';
import { keyOfObject, needsOfObject } from '../changes/objects';
import { partsOf } from '../changes/table-parts';
import { membersOf, relationKey, usesOfType } from '../changes/types';
import type { UserType } from '../convert/column-type';
import { groupBy, SIDES, type Both, type Side } from '../pairs';
import { SpareNames } from '../spare-names';
import type { Objection } from '../step';

function tablesUsedAsTypes({ catalogs: { old }, tables }: Changes): Set<Table> {
  if (tables.dropped.length === 0) return new Set();
  const dropped = groupBy(tables.dropped, relationKey);
  const usedBy = (members: readonly Pick<Column, 'type' | 'collation'>[]): Table[] =>
    members.flatMap(usesOfType).flatMap((key) => dropped.get(key) ?? []);
  const used = new Set([
    ...usedBy([...old.domains, ...old.composites].flatMap(membersOf)),
    ...tables.kept.flatMap((change) => usedBy(change.old.columns)),
  ]);
  for (const table of used) for (const other of usedBy(table.columns)) used.add(other);
  return used;
}

/** What the writers of one migration's steps share. */
export class Context {
  /** Changes that turn out to have no SQL. */
  readonly refusals: Objection[] = [];
  readonly spare: SpareNames;
  /** The name key of everything in the new catalog. */
  readonly newNames: ReadonlySet<string>;
  /** The types that are dropped at the end, each with the name that it has until then. Columns need them until they are converted. */
  readonly obsoleteTypes = new Map<UserType, QualifiedName>();
  /** The dropped tables that are the type of something. They too are dropped at the end. */
  readonly lateTables: ReadonlySet<Table>;
  /** The name keys that several constraints have, each in its own table. */
  readonly sharedNames = new Set<string>();
  private readonly tableChanges = new Map<Table | undefined, TableChange>();
  private readonly sequences = new Map<Part | undefined, PlacedSequence>();
  private readonly freeSequences = new Map<string, PlacedSequence | undefined>();
  private readonly counterparts = new Map<PlacedSequence | undefined, PlacedSequence>();
  private readonly makers: ReadonlyMap<string, readonly SqlObject[]>;
  private readonly temporaryNames = new Map<unknown, string>();

  constructor(readonly changes: Changes) {
    const { catalogs, enums, domains, composites, tables, sequences, objects } = changes;
    const names = { old: this.namesIn(catalogs.old), new: this.namesIn(catalogs.new) };
    this.newNames = new Set(names.new.map(nameKey));
    const columns = tables.kept.flatMap((change) => [...change.old.columns, ...change.new.columns]);
    this.spare = new SpareNames([...names.old, ...names.new, ...columns].map(({ name }) => name));
    for (const { dropped, kept } of [enums, domains, composites])
      for (const type of [...dropped, ...kept.flatMap(({ old, rebuilt }) => (rebuilt ? old : []))]) {
        const name = this.newNames.has(nameKey(type)) ? this.spare.take(type.name) : type.name;
        this.obsoleteTypes.set(type, { schema: type.schema, name });
      }
    for (const change of tables.kept) this.tableChanges.set(change.old, change).set(change.new, change);
    for (const pair of sequences.kept) this.counterparts.set(pair.old, pair.new).set(pair.new, pair.old);
    for (const sequence of [...this.counterparts.values(), ...sequences.added, ...sequences.dropped])
      this.sequences.set(sequence.part, sequence);
    for (const side of SIDES)
      for (const part of catalogs[side].sequences)
        this.freeSequences.set(`${side} ${relationKey(part)}`, this.sequences.get(part));
    this.lateTables = tablesUsedAsTypes(changes);
    this.makers = groupBy(objects.added, keyOfObject);
  }

  /** By the old table or the new one. */
  changeOf(table: Table | undefined): TableChange | undefined {
    return this.tableChanges.get(table);
  }

  sequenceOf(column: Column): PlacedSequence | undefined {
    return this.sequences.get(column.sequence);
  }

  /** The column's own sequence, or the one that stands alone and whose next value is its default. */
  sequenceFor(column: Column, side: Side): PlacedSequence | undefined {
    const isNextValue = /^[(\s]*nextval\s*\([^()]*\)[)\s]*$/i.test(column.default ?? '');
    const named = (isNextValue ? usesOf(column.default) : []).map((key) => this.freeSequences.get(`${side} ${key}`));
    return this.sequenceOf(column) ?? named.find(Boolean);
  }

  /** The same sequence on the other side. */
  counterpartOf(sequence: PlacedSequence | undefined): PlacedSequence | undefined {
    return this.counterparts.get(sequence);
  }

  /** Whether a part needs no step of its own, as the table gets it from its parent. */
  followsParent(part: Part, { isDetached }: TableChange): boolean {
    return !isDetached && this.changes.inherited.has(part);
  }

  /** What a constraint, an index or a sequence that stays is called after the migration. */
  finalName({ old, new: part }: Both<NamedPart>, schema: string): string {
    const { keepsRealNames, isNewSideReal } = this.changes.comparison;
    const isNoDifference = isNewSideReal
      ? old.isNameDerived
      : keepsRealNames && part.isNameDerived && !old.isNameDerived;
    // The copies in a partition may have each other's usual names.
    const isFree = this.changes.inherited.has(part) || !this.newNames.has(nameKey({ schema, name: old.name }));
    return isNoDifference && isFree ? old.name : part.name;
  }

  /** A name that hides no other, and is the same each time for one owner. */
  temporaryName(owner: unknown, stem: string): string {
    const name = this.temporaryNames.get(owner) ?? this.spare.take(stem);
    this.temporaryNames.set(owner, name);
    return name;
  }

  temporaryNamesSoFar(): string[] {
    return [...this.temporaryNames.values()];
  }

  /** Whether one of the new objects with these keys needs the thing with that key, however indirectly. */
  leadsTo(keys: readonly string[], key: string): boolean {
    const reached = new Set(keys);
    for (const each of reached)
      for (const need of this.makers.get(each)?.flatMap(needsOfObject) ?? []) {
        if (need === key) return true;
        reached.add(need);
      }
    return false;
  }

  private namesIn({ enums, domains, composites, sequences, tables, objects }: Catalog): QualifiedName[] {
    const names: QualifiedName[] = [...enums, ...domains, ...composites, ...sequences, ...tables];
    for (const { action, address } of objects) if (action === 'create' && address && !address.on) names.push(address);
    for (const table of tables)
      for (const { name } of [...partsOf(table), ...table.columns.flatMap(({ sequence }) => sequence ?? [])])
        names.push({ schema: table.schema, name });
    const seen = new Set<string>();
    for (const key of names.map(nameKey)) (seen.has(key) ? this.sharedNames : seen).add(key);
    return names;
  }
}
