import type { Catalog, NamedPart, Table } from '../../catalog/model';
import { postgresChoice } from '../../catalog/names';
import { isConverted } from '../changes/columns';
import type { Changes, TableChange, TablePart } from '../changes/model';
import { expressionsOf, isUnique, listedColumns, namesOfPart, partsOf } from '../changes/table-parts';
import type { Both, Side } from '../pairs';
import { nameKey, type QualifiedName } from '../../sql/names';
import { isLeftOver } from '../spare-names';
import { change } from './sides';

export const namedParts = (table: Table): NamedPart[] => [
  ...partsOf(table),
  ...table.columns.flatMap(({ sequence }) => sequence ?? []),
];

/** A derived name that the file's own SQL uses, as in `nextval('task_id_seq')`, counts as stated. */
export function fixMentionedNames({ tables, objects }: Catalog): void {
  const texts = [
    ...objects.map(({ sql }) => sql),
    ...tables.flatMap(({ columns, settings = [] }) => [
      ...settings.map(({ set }) => set),
      ...columns.map((column) => column.default),
    ]),
  ];
  const words = new Set(texts.join(' ').match(/[^\s"'.,;()]+_(seq|p?key|idx|check|fkey|excl)\d*\b/gi));
  if (words.size === 0) return;
  for (const part of tables.flatMap(namedParts)) if (words.has(part.name)) change(part, { isNameDerived: undefined });
}

/** The constraints and indexes that are dropped only to be recreated, perhaps with other options. */
export function recreatedParts({ parts, columns }: TableChange): Both<TablePart>[] {
  if (parts.added.length === 0) return [];
  const renamed = new Map(columns.kept.map((each) => [each.old.name, each.new.name]));
  const converted = new Set(columns.kept.filter(isConverted).map((each) => each.new.name));
  const known = new Set(renamed.values());
  const outline = (part: TablePart, side: Side): string => {
    const inNewNames = (names: readonly string[]): (string | undefined)[] =>
      names.map((name) => (side === 'old' ? renamed.get(name) : known.has(name) ? name : undefined));
    const read = [...new Set(inNewNames(namesOfPart(part)))].filter((name) => name !== undefined).sort();
    // The SQL that reads a converted column is not compared, so only its columns can tell.
    const sql = read.some((name) => converted.has(name)) ? read : expressionsOf(part);
    const listed = part.kind === 'check' ? [] : inNewNames(listedColumns(part));
    return JSON.stringify([part.kind, isUnique(part), 'method' in part ? (part.method ?? '') : '', listed, sql]);
  };
  const free = new Set(parts.dropped);
  return parts.added.flatMap((part) => {
    const old =
      [...free].find(({ name }) => name === part.name && !part.isNameDerived) ??
      [...free].find((other) => outline(other, 'old') === outline(part, 'new'));
    return old && free.delete(old) ? { old, new: part } : [];
  });
}

/**
 * Gives each part whose name the file only derives the name that it has in the database, or else one that is free there.
 * `others` are the name keys of all that is left alone. Tells whether any has changed.
 */
export function adoptRealNames(changes: Changes, ourSide: Side, others: readonly string[]): boolean {
  const theirSide = ourSide === 'new' ? 'old' : 'new';
  const real = new Map<NamedPart, string>();
  const pairs: Both<NamedPart>[] = [
    ...changes.tables.kept.flatMap((table) => [...table.parts.kept, ...recreatedParts(table)]),
    ...changes.sequences.kept.map((pair) => ({ old: pair.old.part, new: pair.new.part })),
  ];
  for (const pair of pairs)
    if (isLeftOver(pair[theirSide])) change(pair[theirSide], { isNameDerived: true });
    else real.set(pair[ourSide], pair[theirSide].name);

  const catalog = changes.catalogs[ourSide];
  const parts = catalog.tables.flatMap((table) =>
    namedParts(table).flatMap((part) => (changes.inherited.has(part) ? [] : { table, part })),
  );
  const taken = new Set([...others, ...relationsOf(catalog).map(nameKey)]);
  for (const { table, part } of parts) if (!part.isNameDerived) taken.add(keyOf(table, part, part.name));
  const take = (table: Table, part: NamedPart, name: string | undefined): boolean =>
    name !== undefined && taken.size < taken.add(keyOf(table, part, name)).size;

  const derived = parts.filter(({ part }) => part.isNameDerived);
  const names = new Map(
    derived.flatMap(({ table, part }) => (take(table, part, real.get(part)) ? [[part, real.get(part)]] : [])),
  );
  for (const { table, part } of derived.filter((each) => !names.has(each.part))) {
    let name = part.name;
    const [, stem = name, suffix = ''] = /^(.*)_([^_]*?)\d*$/s.exec(name) ?? [];
    for (let number = 1; !take(table, part, name); number++)
      name = postgresChoice(stem, undefined, `${suffix}${number}`);
    names.set(part, name);
  }
  const renamed = derived.filter(({ part }) => names.get(part) !== part.name);
  const copies =
    renamed.length > 0
      ? catalog.tables.flatMap(({ partitionOf }) => partitionOf?.indexes?.map((copy) => ({ copy, partitionOf })) ?? [])
      : [];
  const updates = copies.map(({ copy, partitionOf }) => {
    const original = renamed.find(
      ({ table, part }) => part.name === copy.of && nameKey(table) === nameKey(partitionOf.parent),
    );
    return { copy, of: (original && names.get(original.part)) ?? copy.of };
  });
  for (const { copy, of } of updates) change(copy, { of });
  for (const { part } of renamed) change(part, { name: names.get(part) ?? part.name });
  return renamed.length > 0;
}

function relationsOf({ tables, sequences, composites, objects }: Catalog): QualifiedName[] {
  return [
    ...tables,
    ...sequences,
    ...composites,
    ...objects.flatMap(({ address }) => (address && /VIEW|TABLE|INDEX/.test(address.kind) ? address : [])),
  ];
}

/** A check or a foreign key needs only to differ from the others of its table. */
function keyOf({ schema, name: table }: Table, part: NamedPart, name: string): string {
  return nameKey({ schema, name: 'kind' in part && !('elements' in part) ? `${table}\0${name}` : name });
}

/** The keys of the names that a catalog takes. */
export function nameKeysOf(catalog: Catalog): string[] {
  const ofParts = catalog.tables.flatMap((table) => namedParts(table).map((part) => keyOf(table, part, part.name)));
  return [...relationsOf(catalog).map(nameKey), ...ofParts];
}
