import type { Field, Table } from '../../schema/model';
import { characterCount } from '../../schema/text';
import { behaviourOf } from '../../schema/types/sql-type';
import { shapeOf } from '../../schema/types/traits';
import { withoutTrailingSpaces } from '../../schema/values/postgres-input';
import { byteLength } from '../../syntax/bytes';
import { count, show } from '../../syntax/problem';
import { forEachCollision } from '../collisions';
import { indexedFieldSets, referringFieldSets, uniqueFieldSets } from '../sql/indexed';
import { forEachValue } from '../sql/shared-checks';
import type { Report } from '../target';
import { KEY_LENGTH, largeKindOf, type Column } from './columns';

type ColumnOf = (field: Field) => Column;

// InnoDB's limits, with its default pages and row format.
const INDEX = { bytes: 3072, fields: 16, inTable: 64 } as const;
const ROW = { fields: 1017, bytes: 65_535, bytesInPage: 8126 } as const;

export function checkIndexes(table: Table, columnOf: ColumnOf, report: Report): void {
  const indexes = indexedFieldSets(table);
  // It makes an index for each foreign key that has none.
  const isIndexed = (fields: readonly Field[]): boolean =>
    indexes.some((index) => fields.every((field, place) => index[place] === field));
  const sets = [...indexes, ...referringFieldSets(table).filter((fields) => !isIndexed(fields))];
  if (sets.length > INDEX.inTable)
    report.error(
      'unsupported',
      table,
      `MySQL allows ${INDEX.inTable} keys, indexes and references in a table.`,
      'Split the table.',
    );
  for (const fields of sets) {
    const last = fields.at(-1) ?? table;
    const unindexable = fields.find((field) => columnOf(field).bytes === undefined);
    if (unindexable) {
      report.error(
        'unsupported',
        unindexable,
        `MySQL cannot index ${show(unindexable.name)}, which it stores as JSON.`,
        'Take it out of the key, unique constraint or index.',
      );
    } else if (
      fields.length > INDEX.fields ||
      fields.reduce((sum, field) => sum + (columnOf(field).bytes ?? 0), 0) > INDEX.bytes
    ) {
      const message = `This key or index is too large for MySQL, which allows ${INDEX.fields} fields and ${INDEX.bytes / 4} characters.`;
      report.error('unsupported', last, message, 'Give its text fields shorter lengths with :text(n).');
    }
  }
  for (const field of new Set(sets.flat())) checkKeyLength(table, field, report);
  for (const fields of uniqueFieldSets(table)) checkTrailingSpaces(table, fields, report);
}

function checkKeyLength(table: Table, field: Field, report: Report): void {
  const { type, array } = shapeOf(field);
  const isUnbounded = type.kind === 'binary' || (type.kind === 'text' && type.length === undefined);
  const kind = isUnbounded ? type.kind : largeKindOf(type);
  if (array || !kind) return;
  // A reference only follows its target, which is where the length is chosen.
  if (field.reference) return;
  const limit = count(KEY_LENGTH, kind === 'text' ? 'character' : 'byte');
  const hint = kind === 'text' ? 'Choose its length with :text(n).' : 'Index a hash of it, if that is too little.';
  report.warning(
    'unsupported',
    field,
    `MySQL needs a length to index ${show(field.name)}, so it holds at most ${limit}.`,
    hint,
  );
  forEachValue(table, field, (value, subject) => {
    const text = String(value);
    const length = kind === 'text' ? characterCount(text) : isUnbounded ? text.length / 2 : byteLength(text);
    if (length > KEY_LENGTH)
      report.error(
        'unsupported',
        subject,
        `This value is longer than the ${limit} that ${show(field.name)} holds in MySQL.`,
        hint,
      );
  });
}

function checkTrailingSpaces(table: Table, fields: readonly Field[], report: Report): void {
  const field = fields.find(({ type }) => behaviourOf(type).kind === 'text');
  if (!field) return;
  const columns = fields.map((part) => table.fields.indexOf(part));
  const identity = (record: number): string[] => {
    const cells = columns.map((column) => table.records[record]?.[column]);
    const trimmed = cells.map((cell) => (typeof cell === 'string' ? withoutTrailingSpaces(cell) : cell));
    return cells.some((cell) => typeof cell === 'object') ? [] : [JSON.stringify(trimmed)];
  };
  forEachCollision([...table.records.keys()], identity, (record) => {
    report.error(
      'unsupported',
      { table, record, field },
      'MySQL ignores spaces at the end of text, so it takes this for a repeat of an earlier record.',
      'Make them differ in more than that.',
    );
  });
}

export function checkRowSize(table: Table, columnOf: ColumnOf, report: Report): void {
  let bytes = Math.ceil(table.fields.length / 8);
  let bytesInPage = bytes + 20;
  for (const field of table.fields) {
    const size = columnOf(field).bytes;
    bytes += (size ?? 10) + 2;
    // A column that can pass 255 bytes moves out of the page when it has to, but up to 40 bytes of it stay.
    bytesInPage += size === undefined || size > 255 ? 41 : size + 1;
  }
  if (table.fields.length > ROW.fields || bytes > ROW.bytes || bytesInPage > ROW.bytesInPage) {
    report.error(
      'unsupported',
      table,
      `A row of ${show(table.name)} could be too large for MySQL.`,
      'Split the table, or take the length off its longest text fields.',
    );
  }
}
