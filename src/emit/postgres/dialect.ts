import type { Enum, Field, Table } from '../../schema/model';
import { portablePattern } from '../../schema/pattern/portable';
import { rangeConditions } from '../../catalog/lower/bounds';
import type { Dialect } from '../sql/dialect';
import type { TablePlan } from '../sql/plan';
import { postgresLiteral } from '../../catalog/postgres/literal';
import { quoteEnum, quoteRelation, quoteRelationAsText } from './quote';
import { quoteName, quoteText } from '../../sql/quote';
import { postgresType, SERIALS } from '../../catalog/postgres/types';

export const POSTGRES: Dialect = {
  namesKeysItself: true,
  inlineReferences: 'earlier and own',
  supportsDefaultInValues: true,
  checksTypes: false,
  quoteName,
  quoteTable: quoteRelation,
  literal: postgresLiteral,
  columnType,
  now: ({ type }) => (type.kind === 'date' ? 'CURRENT_DATE' : type.kind === 'time' ? 'LOCALTIME' : 'CURRENT_TIMESTAMP'),
  newUuid: 'gen_random_uuid()',
  conditions,
  createEnum,
  finishTable,
  afterInserts: advanceSequence,
};

function columnType(field: Field, { sequence }: TablePlan): string {
  if (!field.generated || field.type.kind !== 'integer') return postgresType(field);
  return sequence?.explicit ? `${postgresType(field)} DEFAULT ${nextValue(sequence.name)}` : SERIALS[field.type.bits];
}

export function nextValue(sequence: string): string {
  return `nextval(${quoteRelationAsText(sequence)})`;
}

function conditions(field: Field, column: string): string[] {
  const lengthFunction = field.array ? 'cardinality' : field.type.kind === 'binary' ? 'octet_length' : 'char_length';
  const found = rangeConditions(field, column, lengthFunction, postgresLiteral);
  if (field.pattern !== undefined) found.push(`${column} ~ ${quoteText(portablePattern(field.pattern))}`);
  return found;
}

/** `subject` is the kind of object and its quoted name. Without a description, the comment is removed. */
export function commentOn(subject: string, description: string | undefined): string {
  return `COMMENT ON ${subject} IS ${description === undefined ? 'NULL' : quoteText(description)};`;
}

function createEnum({ sqlName, values, description }: Enum): string {
  const statement = `CREATE TYPE ${quoteEnum(sqlName)} AS ENUM (${values.map(quoteText).join(', ')});`;
  return description === undefined
    ? statement
    : `${statement}\n${commentOn(`TYPE ${quoteEnum(sqlName)}`, description)}`;
}

function finishTable(statement: string, { table, sequence }: TablePlan): string {
  const name = quoteRelation(table.sqlName);
  const statements = [`${statement};`];
  const [key] = table.fields;
  if (sequence?.explicit && key) {
    // What a serial does, under a name of our choice.
    statements.unshift(`CREATE SEQUENCE ${quoteRelation(sequence.name)} AS ${postgresType(key)};`);
    statements.push(`ALTER SEQUENCE ${quoteRelation(sequence.name)} OWNED BY ${name}.${quoteName(key.sqlName)};`);
  }
  if (table.description !== undefined) statements.push(commentOn(`TABLE ${name}`, table.description));
  for (const { sqlName, description } of table.fields) {
    if (description !== undefined) statements.push(commentOn(`COLUMN ${name}.${quoteName(sqlName)}`, description));
  }
  return statements.join('\n');
}

function advanceSequence({ sqlName, fields: [key], records }: Table): string {
  if (!key?.generated || key.type.kind !== 'integer') return '';
  let highest = 0n;
  for (const [cell] of records) if (typeof cell === 'string' && BigInt(cell) > highest) highest = BigInt(cell);
  return highest > 0n
    ? `SELECT setval(pg_get_serial_sequence(${quoteRelationAsText(sqlName)}, ${quoteText(key.sqlName)}), ${highest});`
    : '';
}
