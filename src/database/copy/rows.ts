import { postgresInput } from '../../catalog/postgres/literal';
import { isValue } from '../../schema/inspect';
import type { Cell, Field, Table } from '../../schema/model';

const CHUNK_CHARACTERS = 60_000;
const SPECIAL = /[\\\t\n\r]/;
const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

const isLeftToDatabase = (cell: Cell = null): boolean => cell !== null && !isValue(cell);

/**
 * The indexes of the fields that the records fill. Undefined if a COPY cannot load them: before PostgreSQL 16, it has
 * no way to say DEFAULT for only some rows.
 */
export function copiedFields({ fields, records }: Table): number[] | undefined {
  const defaults = fields.map((_, index) => isLeftToDatabase(records[0]?.[index]));
  const areAlike = records.every((record) => defaults.every((is, index) => isLeftToDatabase(record[index]) === is));
  const given = fields.flatMap(({ computed }, index) => (defaults[index] || computed ? [] : index));
  return areAlike && given.length > 0 ? given : undefined;
}

/** These fields of the records in COPY's text format, a line a record. */
export function* copyText({ fields, records }: Table, indexes: readonly number[]): Generator<string> {
  const slots = fields.flatMap((field, index) =>
    indexes.includes(index) ? { field, index, end: index === indexes.at(-1) ? '\n' : '\t' } : [],
  );
  let chunk = '';
  for (const record of records) {
    for (const { field, index, end } of slots) chunk += cellText(record[index] ?? null, field) + end;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk !== '') yield chunk;
}

function cellText(cell: Cell, field: Field): string {
  if (!isValue(cell)) return '\\N';
  const text = postgresInput(cell, field);
  return SPECIAL.test(text) ? text.replace(new RegExp(SPECIAL, 'g'), (character) => ESCAPES[character] ?? '') : text;
}
