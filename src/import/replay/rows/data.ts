import { nameKey } from '../../../sql/names';
import type { Data, Row, TableRows } from '../../rows';
import type { Database } from '../database-state';
import { columnNamed, familyOf, type TableState } from '../state';

export function dataOf(database: Database): Data {
  const tables = new Map<string, TableRows>();
  for (const table of database.tables().filter(({ bound }) => bound === undefined)) {
    const members = table.partitionBy === undefined ? [table] : familyOf(table);
    const rows = members.flatMap((member) => (member === table ? table.records : rowsAs(table, member)));
    const unapplied = members.flatMap(({ unappliedAt }) => unappliedAt ?? []);
    const slots = new Map(table.columns.map(({ name, slot }) => [name, slot]));
    if (rows.length > 0)
      tables.set(nameKey(table), {
        slots,
        rows,
        unappliedAt: unapplied.length > 0 ? Math.max(...unapplied) : undefined,
      });
  }
  const sequences = [...database.members].filter((member) => member.kind === 'sequence');
  return { tables, nextValues: new Map(sequences.map((sequence) => [nameKey(sequence), sequence.next])) };
}

/** A partition's rows, with their cells in the slots of its table. */
function rowsAs(table: TableState, partition: TableState): Row[] {
  const slots: (number | undefined)[] = [];
  for (const { name, slot } of partition.records.length > 0 ? table.columns : [])
    slots[slot] = columnNamed(partition, name)?.slot;
  return partition.records.map(({ span, cells }) => ({ span, cells: slots.map((slot) => cells[slot ?? -1] ?? null) }));
}
