import type { Catalog, Column, Table } from '../../catalog/model';
import { withInherited } from '../changes/families';
import { matchCatalogs } from '../changes/match';
import type { RenameHints } from '../comparison';
import { indexBy, mapBoth, type Side } from '../pairs';
import { nameKey } from '../../sql/names';

/** One thing as the file has it, and as the server does. */
export interface Sides<Item> {
  readonly ours: Item;
  readonly theirs: Item;
}

export interface TablePair extends Sides<Table> {
  /** With those that it inherits. */
  readonly columns: readonly Sides<Column>[];
}

/** The hints lead from theirs to ours. */
export function pairTables({ ours, theirs }: Sides<Catalog>, hints: RenameHints): TablePair[] {
  const catalogs = { old: theirs, new: ours };
  const declared = mapBoth(catalogs, ({ tables }) => indexBy(tables, nameKey));
  const whole = mapBoth(catalogs, (catalog) => ({ ...catalog, tables: withInherited(catalog.tables, new Set()) }));
  const match = matchCatalogs(whole, hints);
  return match.tables.among(whole.new.tables).map((pair) => {
    const tables = mapBoth(pair, (table, side) => declared[side].get(nameKey(table)) ?? table);
    // A column that a child declares again is a copy here, and a change must reach the catalog's own.
    const own = (column: Column, side: Side): Column =>
      tables[side] === pair[side] ? column : (tables[side].columns.find(({ name }) => name === column.name) ?? column);
    const columns = match.columns.among(pair.new.columns);
    return {
      ours: tables.new,
      theirs: tables.old,
      columns: columns.map((column) => ({ ours: own(column.new, 'new'), theirs: own(column.old, 'old') })),
    };
  });
}

/** Both catalogs are rebuilt for each plan, so their parts may be changed in place. */
export function change<Item extends object>(item: Item, changes: Partial<Item>): void {
  Object.assign(item, changes);
}
