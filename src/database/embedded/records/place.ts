import type { Table } from '../../../schema/model';
import type { Connection } from '../../connection';
import { isGenerated, type Keys } from './keys';
import type { Cells, Entry, Page } from './ledger';
import { isGiven, matchRecords, type Traits } from './match';
import { findRows, generate, reserve } from './queries';

/** `known` was given before. `present` has a row that something else made. `taken` has its key in another row. */
export type Placement =
  { readonly kind: 'known'; readonly entry: Entry } | { readonly kind: 'new' | 'present' | 'taken' };

export const placesOf = ({ fields }: Table, names: readonly string[]): number[] =>
  names.map((name) => fields.findIndex((field) => field.name === name));

/** Finds the row of each of a table's records, or a key for it, and tells `keys`. `placed` are the tables that are done. */
export async function placeRecords(
  connection: Connection,
  page: Page,
  keys: Keys,
  placed: ReadonlySet<Table>,
): Promise<Placement[]> {
  const { table, entries } = page;
  const records = keys.cellsOf(table);
  const generated = table.fields.flatMap((field, at) => (isGenerated(field) ? at : []));
  const traits = traitsOf(page, keys, placed);
  const placements = records.map((): Placement => ({ kind: table.sync ? 'present' : 'new' }));
  const unplaced = new Map(records.entries());
  const setKey = (index: number, at: number, real: string | undefined): void => {
    const [field, compiled] = [table.fields[at], records[index]?.[at]];
    if (field && compiled && real && isGiven(compiled) && isGiven(real)) keys.set(field, compiled, real);
  };
  const place = (index: number, placement: Placement, row: Cells): void => {
    placements[index] = placement;
    unplaced.delete(index);
    for (const at of generated) setKey(index, at, row[at]);
  };
  const having = (fields: readonly number[]): Map<number, Cells> =>
    new Map([...unplaced].filter(([, cells]) => fields.every((at) => isGiven(cells[at]))));
  const find = (unique: readonly number[], others: readonly number[] = []): Promise<Map<number, Cells>> =>
    findRows(connection, page, having(unique), { unique, others, wanted: generated });

  // The migration has made the rows of a synced table. Only their keys are needed, for the records that link to them.
  if (table.sync) {
    if (generated.length > 0)
      for (const [index, row] of await find(placesOf(table, table.sync.by))) place(index, { kind: 'present' }, row);
    return placements;
  }
  matchRecords(records, entries, traits).forEach(
    (entry, index) => entry && place(index, { kind: 'known', entry }, entry.cells),
  );
  if (unplaced.size === 0) return placements;

  // The very same row is there if cts push has seeded the database, or cts dev was killed just after it did.
  const key = placesOf(table, table.key);
  const keyOf = (cells: Cells = []): string => key.map((at) => cells[at]).join('\0');
  const known = new Set(entries.map(({ cells }) => keyOf(cells)));
  const others = traits.compared.filter((at) => records.every((cells) => cells[at] !== 'DEFAULT'));
  for (const [index, row] of key.length > 0 ? await find(key, others) : [])
    if (!known.has(keyOf(records[index]))) place(index, { kind: 'present' }, row);
  for (const unique of traits.uniques)
    for (const [index, row] of await find(unique)) place(index, { kind: 'taken' }, row);

  // A new record keeps the key that it has in a new database, if that one is free.
  for (const at of generated) {
    const [used, given] = [await find([at]), new Set(entries.map(({ cells }) => cells[at]))];
    const isTaken = ([index, cells]: [number, Cells]): boolean => used.has(index) || given.has(cells[at]);
    const needingKeys = [...having([at])];
    const free = needingKeys.filter((record) => !isTaken(record)).map(([, cells]) => cells[at]);
    await reserve(connection, page, at, free);
    for (const [index] of needingKeys.filter(isTaken)) setKey(index, at, await generate(connection, page, at));
  }
  return placements;
}

function traitsOf({ table, entries }: Page, keys: Keys, placed: ReadonlySet<Table>): Traits {
  const placedFields = new Set([...placed].flatMap(({ fields }) => fields));
  // A link within the table, or around a loop of tables, has no real value yet.
  const known = table.fields.flatMap((field, at) => {
    const source = keys.sourceOf(field);
    return !source || placedFields.has(source) || !keys.hasRecords(source) ? at : [];
  });
  const areKnown = (fields: readonly number[]): boolean =>
    fields.length > 0 && fields.every((at) => known.includes(at));
  const uniques = [
    table.key,
    ...table.uniques,
    ...table.fields.flatMap(({ name, unique }) => (unique ? [[name]] : [])),
  ];
  return {
    compared: known.filter((at) => entries.every(({ cells }) => cells[at] !== undefined)),
    uniques: uniques.map((names) => placesOf(table, names)).filter(areKnown),
    hasOwnKey: areKnown(placesOf(table, table.key)),
    blanks: keys.blanksOf(table),
  };
}
