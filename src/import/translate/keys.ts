import { isRequired, type Column, type Constraint, type DumpTable, type Row } from '../database';
import type { Namer } from './names';

/** The primary key; else a column that counts up, which only a key can do in CTS; else unique columns without NULLs. */
export function keyOf({ constraints, columns }: DumpTable, rows: readonly Row[]): Constraint | undefined {
  const primary = constraints.find(({ kind }) => kind === 'primary key');
  if (primary) return primary;
  const uniques = constraints.filter(
    (index) => index.kind === 'unique' && !index.obstacle && index.columns.every(isRequired),
  );
  const counter = [...columns.values()].find(
    (column) =>
      column.sequence &&
      isRequired(column) &&
      new Set(rows.map(({ cells }) => cells[column.slot])).size === rows.length,
  );
  if (!counter) return uniques[0];
  const implied = { name: '', isNamed: false, span: counter.span, columns: [counter], extras: new Set<string>() };
  return uniques.find((index) => index.columns.every((column) => column === counter)) ?? { kind: 'unique', ...implied };
}

/** A column for a table that has nothing to make a key of. */
export function addedKey({ name: tableName, columns, span, slots }: DumpTable, namer: Namer): Column {
  const isLowerCase = !/\p{Lu}/u.test([tableName, ...columns.keys()].join());
  const [short, long] = isLowerCase ? ['id', 'row_id'] : ['Id', 'RowId'];
  const stem = [...columns.keys()].some((name) => name.toLowerCase() === 'id') ? long : short;
  let name = stem;
  for (let number = 2; !namer.isFree(name); number++) name = stem + number;
  return { name, span, slot: slots, type: { name: 'int8', modifiers: [], array: false }, required: true };
}
