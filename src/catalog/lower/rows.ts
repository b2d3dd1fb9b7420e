import { isValue } from '../../schema/inspect';
import type { Cell, Field, Table } from '../../schema/model';
import { ownValueOf } from '../../schema/values/native';
import type { Lowering } from '../dialect';
import type { Column, ColumnSequence, Rows } from '../model';

interface Slot {
  readonly field: Field;
  readonly column: Column;
  readonly index: number;
}

/** `columns` are those of the table's fields, in the same order. */
export function lowerRows({ fields, records }: Table, columns: readonly Column[], dialect: Lowering): Rows | undefined {
  if (records.length === 0) return undefined;
  const all = fields.flatMap((field, index) => {
    const column = columns[index];
    return column ? { field, column, index } : [];
  });
  // An INSERT needs a column, even if it only says DEFAULT.
  const slots = all.some(({ column }) => !column.computed) ? all.filter(({ column }) => !column.computed) : all;
  const lastValues = new Map<Column, string>();
  for (const slot of slots) {
    const { column } = slot;
    const last = column.sequence && lastValue(column.sequence, records, slot);
    if (last !== undefined) lastValues.set(column, last);
  }
  return {
    columns: slots.map(({ column }) => column),
    count: records.length,
    at: (record) => slots.map((slot) => cellSql(records[record]?.[slot.index] ?? null, slot, dialect)),
    lastValues,
  };
}

function cellSql(cell: Cell, { field, column }: Slot, dialect: Lowering): string {
  if (cell === null) return 'NULL';
  if (isValue(cell)) return dialect.literal(cell, field);
  return (dialect.supportsDefaultInValues ? undefined : column.default) ?? 'DEFAULT';
}

/** The furthest value that the records give, if the sequence would still come to it. */
function lastValue(sequence: ColumnSequence, records: Table['records'], { field, index }: Slot): string | undefined {
  const step = BigInt(sequence.increment ?? 1);
  const [near, far] = step > 0n ? [sequence.min ?? 1, sequence.max] : [sequence.max ?? -1, sequence.min];
  const isAtOrPast = (a: bigint, b: bigint): boolean => (step > 0n ? a >= b : a <= b);
  let next = BigInt(sequence.start ?? near);
  let furthest: bigint | undefined;
  for (const record of records) {
    const given = record[index];
    const cell = typeof given === 'string' ? (ownValueOf(given, field) ?? given) : given;
    if (typeof cell !== 'string') next += step;
    else if (/^-?\d+$/.test(cell)) {
      const value = BigInt(cell);
      const isInRange = far === undefined || isAtOrPast(BigInt(far), value);
      if (isInRange && (furthest === undefined || isAtOrPast(value, furthest))) furthest = value;
    }
  }
  return furthest !== undefined && isAtOrPast(furthest, next) ? String(furthest) : undefined;
}
