import { countingOf } from '../../../schema/fields/identity';
import { isValue } from '../../../schema/inspect';
import type { Field, Table } from '../../../schema/model';
import { behaviourOf } from '../../../schema/types/sql-type';
import { show } from '../../../syntax/problem';
import type { TableContext } from './context';

/** The records, with the numbers that Postgres's sequences would give written out. */
export function adaptRecords(context: TableContext): Table['records'] {
  const { table } = context;
  const counters = table.fields.map(numbersOf);
  return table.records.map((cells, record) =>
    cells.map((cell, column) => {
      const field = table.fields[column];
      if (cell === null || isValue(cell) || !field || field.default || field.computed) return cell;
      const number = counters[column]?.next().value;
      if (number === undefined)
        context.refuse({ table, record, field }, `cannot fill ${show(field.name)} as Postgres does`, 'Give the value.');
      return number ?? cell;
    }),
  );
}

function* numbersOf({ type, identity }: Field): Generator<string, undefined> {
  const integer = behaviourOf(type);
  if (!identity || integer.kind !== 'integer') return;
  const { start, step, min, max } = countingOf(integer.bits, identity);
  for (let next = start; next >= min && next <= max; next += step) yield String(next);
}
