import type { Catalog, Column, EnumType, Table } from '../../catalog/model';
import { nameKey, type QualifiedName } from '../../sql/names';
import type { Renamed, RenameHints } from '../comparison';
import { byName, indexBy, mapBoth, Pairs, type Both } from '../pairs';
import { parentsOf } from './families';

/** Which table, column, enum and value of the old catalog is which of the new one. */
export interface Match {
  readonly tables: Pairs<Table>;
  readonly columns: Pairs<Column>;
  readonly enums: Pairs<EnumType>;
  /** For each old enum that stays, what each value that stays is called now. */
  readonly values: ReadonlyMap<EnumType, ReadonlyMap<string, string>>;
  readonly tableNamed: Both<(name: QualifiedName) => Table | undefined>;
}

export function matchCatalogs(catalogs: Both<Catalog>, hints: RenameHints): Match {
  const tableLists = mapBoth(catalogs, ({ tables }) => tables);
  const tableNamed = mapBoth(tableLists, finderOf);
  const tables = pairUp(tableLists, hints.tables);
  const columns = new Pairs<Column>();
  for (const pair of tables.pairs.among(catalogs.new.tables)) {
    const lists = mapBoth(pair, (table) => table.columns);
    // A child follows the renames in its parents, which come before it.
    const parents = parentsOf(pair.new).flatMap((name) => tableNamed.new(name) ?? []);
    const inherited = parents.flatMap((parent) => columns.among(parent.columns).map((each) => mapBoth(each, byName)));
    const named = mapBoth(lists, (list) => indexBy(list, byName));
    for (const names of [...(tables.members.get(pair.new) ?? []), ...inherited])
      columns.offer(named.old.get(names.old), named.new.get(names.new));
    columns.offerAlike(lists, byName);
  }
  const enums = pairUp(
    mapBoth(catalogs, (catalog) => catalog.enums),
    hints.enums,
  );
  const values = enums.pairs
    .among(catalogs.new.enums)
    .map((pair) => [pair.old, matchValues(pair, enums.members.get(pair.new) ?? [])] as const);
  return { tables: tables.pairs, columns, enums: enums.pairs, values: new Map(values), tableNamed };
}

function finderOf<Item extends QualifiedName>(items: readonly Item[]): (name: QualifiedName) => Item | undefined {
  const byKey = indexBy(items, nameKey);
  return (name) => byKey.get(nameKey(name));
}

function pairUp<Item extends QualifiedName>(
  items: Both<readonly Item[]>,
  hints: readonly Renamed[],
): { pairs: Pairs<Item>; members: Map<Item | undefined, Renamed['members']> } {
  const pairs = new Pairs<Item>();
  const members = new Map<Item | undefined, Renamed['members']>();
  const find = mapBoth(items, finderOf);
  for (const hint of hints) {
    pairs.offer(find.old(hint.old), find.new(hint.new));
    members.set(find.new(hint.new), hint.members);
  }
  return { pairs: pairs.offerAlike(items, nameKey), members };
}

function matchValues(enums: Both<EnumType>, hints: readonly Both<string>[]): Map<string, string> {
  const values = new Map(hints.map((hint) => [hint.old, hint.new]));
  const [olds, taken] = [new Set(enums.old.values), new Set(values.values())];
  for (const value of enums.new.values)
    if (olds.has(value) && !values.has(value) && !taken.has(value)) values.set(value, value);
  return values;
}
