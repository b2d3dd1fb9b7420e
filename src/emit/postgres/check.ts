import { describeType, isList } from '../../schema/inspect';
import type { Cell, Field, FieldType, Schema, Table } from '../../schema/model';
import { isUnordered, shapeOf } from '../../schema/types/traits';
import { byteLength } from '../../syntax/bytes';
import { show, type Severity } from '../../syntax/problem';
import { indexedFieldSets, partlyIndexedFieldSets } from '../sql/indexed';
import type { Report } from '../target';

// A B-tree entry and a row must each fit in a share of an 8 kB page.
const INDEX_ENTRY_BYTES = 2696;
const ROW_BYTES = 8160;
/** A longer value moves out of its row when the row would not fit. */
const MOST_KEPT_IN_ROW = 24;

/** Refuses indexes that Postgres cannot make, and records that are too large for an index or for a page, going by their size without compression. */
export function checkPostgres({ tables }: Schema, report: Report): void {
  for (const table of tables) {
    // Version 2 has checked this with its constraints.
    if (!table.constraints && table.fields.some(({ type }) => isUnordered(type))) checkIndexedTypes(table, report);
    if (table.records.length === 0) continue;
    for (const fields of indexedFieldSets(table)) checkIndexEntries(table, fields, report, 'error');
    // Only Postgres can tell which records these hold.
    for (const fields of partlyIndexedFieldSets(table)) checkIndexEntries(table, fields, report, 'warning');
    if (table.fields.length * (MOST_KEPT_IN_ROW + 8) > ROW_BYTES) checkRows(table, report);
  }
}

function checkIndexedTypes(table: Table, report: Report): void {
  for (const field of new Set(indexedFieldSets(table).flat())) {
    if (!isUnordered(field.type) || shapeOf(field).array) continue;
    const message = `Postgres cannot sort values of ${describeType(field.type)}, so ${show(field.name)} cannot be in a key or a plain index.`;
    report.error('unsupported', field, message, 'Take it out of the key, unique constraint or index.');
  }
}

function checkIndexEntries(table: Table, fields: readonly Field[], report: Report, severity: Severity): void {
  const [field] = fields;
  if (!field || fields.every(({ type, array }) => !array && FIXED_BYTES[type.kind])) return;
  const columns = fields.map((part) => ({ part, index: table.fields.indexOf(part) }));
  table.records.forEach((cells, record) => {
    const bytes = columns.reduce(
      (sum, { part, index }) => Math.ceil(sum / 8) * 8 + sizeOf(cells[index] ?? null, part.type),
      0,
    );
    if (bytes <= INDEX_ENTRY_BYTES) return;
    const message = `This value of ${show(field.name)} is too long for a key or an index, where Postgres has room for about 2,700 bytes.`;
    report[severity]('unsupported', { table, record, field }, message, 'Shorten it, or do not index the field.');
  });
}

function checkRows(table: Table, report: Report): void {
  table.records.forEach((cells, record) => {
    const header = 24 + (cells.includes(null) ? Math.ceil(cells.length / 64) * 8 : 0);
    const bytes = table.fields.reduce((offset, { type, array }, index) => {
      const size = sizeOf(cells[index] ?? null, type);
      if (size === 0) return offset;
      const alignment = Math.min(size, 8);
      // A short value of varying length has a header of one byte, not four.
      return !array && FIXED_BYTES[type.kind]
        ? Math.ceil(offset / alignment) * alignment + size
        : offset + Math.min(size - 3, MOST_KEPT_IN_ROW);
    }, header);
    if (bytes > ROW_BYTES)
      report.error(
        'unsupported',
        { table, record },
        'This record has too many values for one Postgres row of 8 kB.',
        'Split the table.',
      );
  });
}

const FIXED_BYTES: Partial<Record<FieldType['kind'], number>> = {
  integer: 8,
  float: 8,
  boolean: 1,
  date: 4,
  time: 8,
  timestamp: 8,
  timestamptz: 8,
  uuid: 16,
  enum: 4,
};

function sizeOf(cell: Cell, type: FieldType): number {
  if (cell === null) return 0;
  if (isList(cell)) return cell.reduce((sum: number, item) => sum + Math.ceil(sizeOf(item, type) / 4) * 4, 24);
  const fixed = type.kind === 'integer' ? type.bits / 8 : FIXED_BYTES[type.kind];
  if (fixed !== undefined || typeof cell !== 'string') return fixed ?? MOST_KEPT_IN_ROW;
  if (type.kind === 'binary') return 4 + cell.length / 2;
  if (type.kind === 'decimal') return 10 + Math.ceil(cell.length / 2);
  // JSONB spends about a dozen bytes on each item.
  return 4 + byteLength(cell) + (type.kind === 'json' ? 12 * cell.split(/[,:[{]/).length : 0);
}
