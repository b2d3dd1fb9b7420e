import { qualifiedName } from '../../catalog/lower/context';
import type { Catalog, SqlObject, Table } from '../../catalog/model';
import { matchesAny } from '../../schema/ignored';
import type { Schema } from '../../schema/model';
import { nameKey, PUBLIC, type QualifiedName } from '../../sql/names';
import { compareCatalogs } from '../changes/compare';
import { parentsOf } from '../changes/families';
import type { Changes } from '../changes/model';
import { familyOf, makesObject } from '../changes/objects';
import type { Comparison } from '../comparison';
import { partsOfOthers, without } from '../existing/others';
import { change, pairTables } from '../existing/sides';
import { limitToVersion1 } from '../existing/version-1';
import { byName, indexBy } from '../pairs';
import type { HistoryState } from './state';

// A person may have added anything to the files. What the schema leaves to others stays, as it does in a push.

/** What the history has built, without the tables and objects of others. */
export function ownPart({ catalog, outline, owned }: HistoryState, schema: Schema, wanted: Catalog): Catalog {
  const { enums, domains, composites, sequences, tables, objects } = wanted;
  const declared = new Set([...enums, ...domains, ...composites, ...sequences, ...tables].map(nameKey));
  const made = new Set(objects.flatMap(({ address }) => (address ? familyOf(address) : [])));
  const externals = [...outline.tables, ...schema.tables].filter(({ external }) => external).map(qualifiedName);
  const external = new Set(externals.map(nameKey));
  const namespaces = new Set([PUBLIC, ...owned.namespaces, ...wanted.namespaces.map(byName)]);
  const extensions = new Set([...owned.extensions, ...wanted.extensions.map(byName)]);
  const isOwn = (name: QualifiedName): boolean =>
    declared.has(nameKey(name)) ||
    (namespaces.has(name.schema) && !external.has(nameKey(name)) && !matchesAny(schema.ignored ?? [], name));
  const byKey = indexBy(catalog.tables, nameKey);
  const isOwnTable = (table: Table | undefined): boolean =>
    !table ||
    declared.has(nameKey(table)) ||
    (isOwn(table) && parentsOf(table).every((parent) => isOwnTable(byKey.get(nameKey(parent)))));
  // The history has a trigger or an index on a table that it does not make only because the schema had it.
  const isOwnObject = (object: SqlObject): boolean => {
    const { address } = object;
    if (!address || !makesObject(object) || made.has(familyOf(address))) return true;
    const host = address.on && byKey.get(nameKey(address.on));
    return address.on
      ? isOwnTable(host) && !matchesAny(schema.ignored ?? [], address)
      : address.kind === 'INDEX' || isOwn(address);
  };
  // A namespace stays while it has someone else's table.
  const shared = new Set(
    [...externals, ...catalog.tables.filter((table) => !isOwnTable(table))].map((table) => table.schema),
  );
  for (const { name } of wanted.namespaces) shared.delete(name);
  return {
    namespaces: catalog.namespaces.filter(({ name }) => namespaces.has(name) && !shared.has(name)),
    extensions: catalog.extensions.filter(({ name }) => extensions.has(name)),
    enums: catalog.enums.filter(isOwn),
    domains: catalog.domains.filter(isOwn),
    composites: catalog.composites.filter(isOwn),
    sequences: catalog.sequences.filter(
      (each) => isOwn(each) && isOwnTable(each.ownedBy && byKey.get(nameKey(each.ownedBy.table))),
    ),
    tables: catalog.tables.filter(isOwnTable),
    objects: catalog.objects.filter(isOwnObject),
    synced: catalog.synced,
  };
}

/** Without what a version 1 file cannot say. Its catalog, `ours`, gets the options that it cannot state. */
export function asVersion1(history: Catalog, ours: Catalog, { hints }: Comparison): Catalog {
  const copyOf = (table: Table): Table => ({ ...table, constraints: table.constraints.map((part) => ({ ...part })) });
  const theirs = { ...history, tables: history.tables.map(copyOf) };
  const sequences = ours.tables.flatMap(({ columns }) =>
    columns.map((column) => ({ column, derived: column.sequence })),
  );
  const limited = limitToVersion1(theirs, pairTables({ ours, theirs }, hints));
  // Unlike a server, a history knows which names were derived, and lets those follow a rename.
  for (const { column, derived } of sequences)
    if (derived && column.sequence) change(column.sequence, { name: derived.name, isNameDerived: true });
  return limited;
}

/** Leaves out the columns, constraints and indexes of others, which only a comparison can find. */
export function compareOwn(
  history: Catalog,
  wanted: Catalog,
  schema: Schema,
  comparison: Comparison,
  { owned }: HistoryState,
): Changes {
  const changes = compareCatalogs({ old: history, new: wanted }, comparison);
  const others = partsOfOthers(changes, 'old', schema);
  // A unique field of version 1 may have been a unique index in a baseline. It goes when the field stops being unique.
  for (const part of schema.version === 2 ? [] : changes.tables.kept.flatMap(({ parts }) => parts.dropped))
    if (owned.parts.has(part.name)) others.delete(part);
  return others.size === 0 ? changes : compareCatalogs({ old: without(history, others), new: wanted }, comparison);
}
