import type { Catalog, Part, Table } from '../../catalog/model';
import type { Changes, TablePart } from '../changes/model';
import { namesOfPart } from '../changes/table-parts';
import { byName, type Side } from '../pairs';
import { matches, matchesAny } from '../../schema/ignored';
import type { Schema } from '../../schema/model';
import { nameKey } from '../../sql/names';
import { recreatedParts } from './names';
import { isSayable } from './version-1';

/**
 * The columns, constraints and indexes of our tables that belong to someone else. Only a comparison can tell, since a
 * pattern of `ignore@` may also cover a part that the file declares without its name.
 */
export function partsOfOthers(changes: Changes, theirSide: Side, { ignored = [], version }: Schema): Set<Part> {
  const others = new Set<Part>();
  if (version === 2 && ignored.length === 0) return others;
  const only = theirSide === 'old' ? 'dropped' : 'added';
  const tables = new Set(changes.catalogs[theirSide].tables.map(nameKey));
  for (const change of changes.tables.kept) {
    const { schema, name: table } = change[theirSide];
    // A bare pattern covers no column: `ignore@ audit` must not keep every field of that name.
    const columns = change.columns[only].filter(({ name }) =>
      ignored.some(
        (pattern) =>
          /\.[^*]/.test(pattern) && [table, `${schema}.${table}`].some((owner) => matches(pattern, `${owner}.${name}`)),
      ),
    );
    const names = new Set(columns.map(byName));
    const recreated = new Set(recreatedParts(change).map((pair) => pair[theirSide]));
    const isOthers = (part: TablePart): boolean =>
      matchesAny(ignored, { schema, name: part.name }) ||
      (names.size > 0 && namesOfPart(part).some((name) => names.has(name))) ||
      (version !== 2 && !isSayable(part, tables));
    for (const part of [...columns, ...change.parts[only].filter((each) => !recreated.has(each) && isOthers(each))])
      if (!changes.inherited.has(part)) others.add(part);
  }
  return others;
}

export function without(catalog: Catalog, parts: ReadonlySet<Part>): Catalog {
  const rest = <Item extends Part>(items: readonly Item[]): Item[] => items.filter((item) => !parts.has(item));
  const trimmed = (table: Table): Table => ({
    ...table,
    columns: rest(table.columns),
    constraints: rest(table.constraints),
    indexes: rest(table.indexes),
  });
  return {
    ...catalog,
    enums: rest(catalog.enums),
    domains: rest(catalog.domains),
    composites: rest(catalog.composites),
    sequences: rest(catalog.sequences),
    tables: catalog.tables.map(trimmed),
    objects: rest(catalog.objects),
  };
}
