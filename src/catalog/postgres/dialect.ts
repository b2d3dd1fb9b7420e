import type { Field } from '../../schema/model';
import { portablePattern } from '../../schema/pattern/portable';
import { ignoresCase, isPadded, shapeOf } from '../../schema/types/traits';
import { quoteName, quoteQualified, quoteQualifiedAsText, quoteText } from '../../sql/quote';
import { commentOn, createEnum } from '../ddl/objects';
import { aroundColumn, typeWithSequence } from '../ddl/sequences';
import type { Dialect } from '../dialect';
import { rangeConditions } from '../lower/bounds';
import type { Table } from '../model';
import { postgresLiteral, postgresNow } from './literal';
import { setOnUpdate } from './set-on-update';
import { postgresType } from './types';

export const POSTGRES: Dialect = {
  supportsNamedKeys: true,
  supportsDefaultInValues: true,
  checksTypes: false,
  mergesTwinKeys: true,
  inlineReferences: 'earlier and own',
  quoteName,
  quoteTable: quoteQualified,
  literal: postgresLiteral,
  fieldType: (field, { version }) => postgresType(field, version === 2 ? 'TEXT' : 'VARCHAR'),
  now: postgresNow,
  newUuid: 'gen_random_uuid()',
  conditions,
  setOnUpdate,
  columnType: typeWithSequence,
  createEnum,
  finishTable,
  advanceSequence: (table, { name }, last) =>
    `SELECT setval(pg_get_serial_sequence(${quoteQualifiedAsText(table)}, ${quoteText(name)}), ${last});`,
};

function conditions(field: Field, column: string): string[] {
  const { type, array } = shapeOf(field);
  const lengthFunction = array ? 'cardinality' : type.kind === 'binary' ? 'octet_length' : 'char_length';
  const found = rangeConditions(field, column, lengthFunction, postgresLiteral);
  // A char(n) would be matched with its padding, and a citext in any letter case.
  const text = isPadded(field.type) || ignoresCase(field.type) ? `${column}::text` : column;
  if (field.pattern !== undefined) found.push(`${text} ~ ${quoteText(portablePattern(field.pattern))}`);
  return found;
}

function finishTable(statement: string, table: Table): string {
  let statements = `${statement};`;
  let comments = table.comment === undefined ? '' : `\n${commentOn(`TABLE ${quoteQualified(table)}`, table.comment)}`;
  for (const column of table.columns) {
    const sequence = aroundColumn(column, table);
    if (sequence) statements = `${sequence.before}\n${statements}\n${sequence.after}`;
    if (column.comment !== undefined)
      comments += `\n${commentOn(`COLUMN ${quoteQualified(table)}.${quoteName(column.name)}`, column.comment)}`;
  }
  return statements + comments;
}
