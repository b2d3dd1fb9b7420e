import { TEXT } from '../../schema/fields/written-type';
import type { Named } from '../../schema/model';
import { show } from '../../syntax/problem';
import { isRequired, type Constraint, type DumpTable } from '../database';
import { changed, leftOut, type Notes } from '../notes';
import { familyOf } from '../read/create-table';
import { describeConstraint } from './constraints';
import type { SourcedRow, TableDraft, Translation } from './draft';
import { addedKey, keyOf } from './keys';
import { Namer } from './names';

/** A table with its rows and its fields' names, the key first. */
export function draftTable(
  translation: Translation,
  source: DumpTable,
  named: Named,
  isSnakeCase: boolean,
): TableDraft {
  const note = (span: DumpTable['span'], message: string): void =>
    translation.notes.add(changed(span, message), source);
  for (const remark of source.remarks) translation.notes.add(remark, source);
  const columns = [...source.columns.values()];
  const rows = rowsOf(translation, source);
  const key = keyOf(source, rows);
  const namer = new Namer(isSnakeCase);
  const names = new Map(columns.map((column) => [column, namer.claim(column.name)]));
  const keyColumns = key?.columns ?? [addedKey(source, namer)];
  const table: TableDraft = {
    source,
    model: { ...named, fields: [], key: [], uniques: [], indexes: [], checks: [], records: [] },
    fields: new Map(),
    key,
    rows,
  };
  for (const column of new Set([...keyColumns, ...columns])) {
    const model = {
      ...(names.get(column) ?? namer.claim(column.name)),
      ...(column.description && { description: column.description }),
      type: TEXT,
      array: false,
      required: isRequired(column),
      unique: false,
      generated: !names.has(column),
    };
    table.fields.set(column, { column, table, model, cells: [] });
    if (model.sqlName !== column.name)
      note(column.span, `${show(column.name)} is renamed to ${show(model.sqlName)}: CTS keeps names in Unicode NFC.`);
  }
  table.model.fields = [...table.fields.values()].map(({ model }) => model);
  table.model.key = table.model.fields.slice(0, new Set(keyColumns).size).map(({ name }) => name);

  const listed = keyColumns.map(({ name }) => show(name)).join(', ');
  if (!key) note(source.span, `${show(source.name)} has no primary key, so it gets the generated key ${listed}.`);
  else if (key.kind === 'unique')
    note(key.span, `${show(source.name)} has no primary key, so ${listed} becomes its key.`);
  if (key?.columns.some((column, index) => column !== columns[index]))
    note(key.span, `The columns of ${show(source.name)} change their order: the key ${listed} comes first.`);
  return table;
}

/** The table's own rows, and those of its partitions. */
function rowsOf({ notes, refusals }: Translation, table: DumpTable): SourcedRow[] {
  const rows: SourcedRow[] = [];
  for (const member of familyOf(table)) {
    if (member !== table && !member.partitionOf) continue;
    if (member !== table) reportPartition(notes, member, table);
    const slots: (number | undefined)[] = [];
    for (const { name, slot } of table.columns.values()) slots[slot] = member.columns.get(name)?.slot;
    for (const original of member.rows) {
      const refusal = refusals.parts.get(original);
      if (refusal !== undefined) {
        notes.add(leftOut(original.span, `This row of ${show(table.name)}`, refusal), table);
        continue;
      }
      const cells = member === table ? original.cells : slots.map((slot) => original.cells[slot ?? -1] ?? null);
      rows.push({ span: original.span, cells, original });
    }
  }
  return rows;
}

function reportPartition(notes: Notes, partition: DumpTable, table: DumpTable): void {
  notes.add(
    leftOut(partition.span, `The partition ${show(partition.name)}`, `its rows belong to ${show(table.name)}`),
    table,
  );
  const shapeOf = ({ kind, columns }: Constraint): string => JSON.stringify([kind, columns.map(({ name }) => name)]);
  const shared = new Set(table.constraints.map(shapeOf));
  for (const constraint of partition.constraints) {
    if (!shared.has(shapeOf(constraint)))
      notes.add(leftOut(constraint.span, describeConstraint(constraint), 'only a partition has it'), table);
  }
}
