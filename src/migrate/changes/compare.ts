import type { Catalog, Column, Part } from '../../catalog/model';
import { isSameName } from '../../sql/names';
import type { Comparison } from '../comparison';
import { Types } from '../convert/column-type';
import { byName, mapBoth, sortAlike, type Both, type Sorted } from '../pairs';
import { ColumnComparer, isConverted } from './columns';
import { compareDomains } from './domains';
import { compareExtensions } from './extensions';
import { withInherited } from './families';
import { matchCatalogs } from './match';
import type { Changes, ColumnChange, PlacedSequence, TableChange } from './model';
import { compareObjects, keyOfObject, type Alteration, type Impact } from './objects';
import { compareParts, type PartContext } from './parts';
import { findCarries } from './references';
import { compareSequences } from './sequences';
import { shapeTables } from './tables';
import { relationKey, TypeChanges } from './types';

export function compareCatalogs(declared: Both<Catalog>, comparison: Comparison): Changes {
  const { hints, spell } = comparison;
  const inherited = new Set<Part>();
  const catalogs = mapBoth(declared, (catalog) => ({ ...catalog, tables: withInherited(catalog.tables, inherited) }));
  const match = matchCatalogs(catalogs, hints);
  const types = mapBoth(catalogs, (catalog) => new Types(catalog));
  const typeChanges = new TypeChanges(catalogs, types, match, spell);
  const pairs = match.tables.sort(mapBoth(catalogs, ({ tables }) => tables));

  const comparer = new ColumnComparer(typeChanges, spell);
  const columns = new Map<Column, ColumnChange>();
  for (const table of pairs.kept)
    for (const pair of match.columns.among(table.new.columns)) columns.set(pair.new, comparer.compare(pair));
  for (const [column, carry] of findCarries(pairs.kept, match, columns, spell)) {
    const change = columns.get(column);
    if (change)
      columns.set(column, { ...change, conversion: undefined, carry, changesDefault: column.default !== undefined });
  }

  // A dropped function takes computed columns with it, those take views, and a view may take more functions.
  const changedObjects = new Set<string>();
  const context: PartContext = { match, spell, inherited, changedTypes: comparer.changedTypes, changedObjects };
  for (;;) {
    const tables = { ...pairs, kept: compareParts(shapeTables(pairs.kept, columns, context), context) };
    const sequences = compareSequences(catalogs, match, tables.kept);
    const objects = compareObjects(catalogs, impactOf(typeChanges, tables, sequences), spell);
    const known = changedObjects.size;
    const redefined = objects.kept.filter(({ isRedefined }) => isRedefined).flatMap(({ old }) => keyOfObject(old));
    if (catalogs.old.objects.length > 0) for (const key of [...objects.removed, ...redefined]) changedObjects.add(key);
    if (changedObjects.size > known) continue;
    return {
      comparison,
      catalogs,
      match,
      types,
      namespaces: sortAlike(
        mapBoth(catalogs, ({ namespaces }) => namespaces),
        byName,
      ),
      extensions: compareExtensions(catalogs),
      enums: typeChanges.enums,
      domains: { ...typeChanges.domains, kept: typeChanges.domains.kept.map((each) => compareDomains(each, context)) },
      composites: typeChanges.composites,
      sequences,
      tables,
      objects,
      inherited,
    };
  }
}

function impactOf(types: TypeChanges, tables: Changes['tables'], sequences: Sorted<PlacedSequence>): Impact {
  const isMoved = (pair: Both<PlacedSequence | TableChange['old']>): boolean => !isSameName(pair.old, pair.new);
  const onlyRelabelled = new Set<unknown>(
    types.enums.kept.filter((change) => !change.rebuilt && isSameName(change.old, change.new)).map(({ old }) => old),
  );
  const gone = [
    ...types.invalidated.filter((type) => !onlyRelabelled.has(type)),
    ...tables.dropped,
    ...sequences.dropped,
    ...[...tables.kept.filter((change) => change.isReplaced || isMoved(change)), ...sequences.kept.filter(isMoved)].map(
      ({ old }) => old,
    ),
  ];
  const altered = new Map<string, Alteration>();
  for (const { old, columns, parts } of tables.kept) {
    const changed = columns.kept.filter((change) => isConverted(change) || change.old.name !== change.new.name);
    altered.set(relationKey(old), {
      columns: new Set([...columns.dropped, ...changed.map((change) => change.old)].map(byName)),
      gainsColumns: columns.added.length > 0,
      losesKey: parts.dropped.some(({ kind }) => kind === 'primary key'),
    });
  }
  const lostAttributes = new Set(types.composites.kept.flatMap(({ attributes }) => attributes.dropped.map(byName)));
  for (const { old, attributes } of types.composites.kept)
    altered.set(relationKey(old), {
      columns: lostAttributes,
      gainsColumns: attributes.added.length > 0,
      losesKey: false,
    });
  return {
    gone: new Set(gone.map(relationKey)),
    removed: new Set(sequences.dropped.map(relationKey)),
    altered,
    renamedValues: new Set(types.enums.kept.flatMap(({ renamed }) => [...renamed.keys()])),
  };
}
