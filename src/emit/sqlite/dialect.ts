import type { Field, Schema, Value } from '../../schema/model';
import { behaviourOf, namesakeOf } from '../../schema/types/sql-type';
import { ANY_DECIMAL } from '../../schema/types/table';
import { isCounted, shapeOf, type Shape } from '../../schema/types/traits';
import { highestInteger } from '../../schema/values/numbers';
import { INDENT } from '../blocks';
import { rangeConditions } from '../../catalog/lower/bounds';
import type { Dialect } from '../../catalog/dialect';
import type { SqlObject, Table } from '../../catalog/model';
import type { DerivedNames } from '../../catalog/names';
import { updateTrigger } from '../sql/set-on-update';
import { enumComment, enumValuesIn, lineComments, standInLiteral } from '../sql/stand-ins';
import { foldCase, quoteName, quoteText } from './quote';

// Never INTEGER: as a key, that would be generated whether the schema says so or not.
const INTEGERS = { 16: 'SMALLINT', 32: 'INT', 64: 'BIGINT' } as const;

const randomHex = (bytes: number): string => `hex(randomblob(${bytes}))`;
export const NEW_UUID = `(lower(${randomHex(4)} || '-' || ${randomHex(2)} || '-4' || substr(${randomHex(2)}, 2) || '-8' || substr(${randomHex(2)}, 2) || '-' || ${randomHex(6)}))`;

export function sqliteDialect(schema: Schema): Dialect {
  const valuesOf = enumValuesIn(schema);
  return {
    supportsNamedKeys: false,
    inlineReferences: 'all',
    supportsDefaultInValues: false,
    needsNotNullOnKeys: true,
    checksTypes: true,
    quoteName,
    quoteTable: ({ name }) => quoteName(name),
    literal,
    fieldType: columnType,
    afterPrimaryKey: ({ sequence }) => (sequence ? ' AUTOINCREMENT' : ''),
    now,
    newUuid: NEW_UUID,
    conditions: (field, column) => [
      ...typeConditions(sqliteShapeOf(field), column, valuesOf(field)),
      ...rangeConditions(field, column, shapeOf(field).array ? 'json_array_length' : 'length', literal),
    ],
    setOnUpdate,
    opening: '-- SQLite enforces foreign keys only on connections that run this.\nPRAGMA foreign_keys = ON;',
    createEnum: enumComment,
    finishColumn: (definition, { comment }) => lineComments(comment, `\n${INDENT}`) + definition,
    finishTable: (statement, table) => `${lineComments(table.comment)}${statement};${firstNumber(table)}`,
    // Unlike BEGIN, a savepoint works inside a migration tool's transaction too.
    beforeRows: 'SAVEPOINT records;\nPRAGMA defer_foreign_keys = ON;',
    afterRows: 'RELEASE records;',
  };
}

export function literal(value: Value, field: Shape): string {
  return standInLiteral(value, field, quoteText, ['0', '1']);
}

function now({ type }: Field): string {
  const { kind } = behaviourOf(namesakeOf(type));
  return kind === 'date' ? 'CURRENT_DATE' : kind === 'time' ? 'CURRENT_TIME' : 'CURRENT_TIMESTAMP';
}

/** A name for the id that each row has, which no column hides. */
export function rowIdOf(columns: readonly string[]): string | undefined {
  return ['rowid', '_rowid_', 'oid'].find((id) => !columns.some((column) => foldCase(column) === id));
}

/** A trigger cannot change the new row, so it updates that again. Its condition ends the recursion, where that is turned on. */
function setOnUpdate(table: Table, fields: readonly Field[], names: DerivedNames): SqlObject[] {
  const name = quoteName(table.name);
  const id = rowIdOf(table.columns.map((column) => column.name));
  const stale = fields.map((field) => `NEW.${quoteName(field.sqlName)} IS NOT ${now(field)}`).join(' OR ');
  const changes = fields.map((field) => `${quoteName(field.sqlName)} = ${now(field)}`).join(', ');
  const update = `UPDATE ${name} SET ${changes} WHERE ${id} = NEW.${id};`;
  return updateTrigger(
    table,
    names,
    quoteName,
    `AFTER UPDATE ON ${name} FOR EACH ROW WHEN ${stale}\nBEGIN ${update} END`,
  );
}

function firstNumber({ name, columns, constraints: [key] }: Table): string {
  const [only, second] = key?.kind === 'primary key' ? key.elements : [];
  const start = second ? undefined : columns.find((column) => column.name === only?.column)?.sequence?.start;
  return start === undefined
    ? ''
    : `\nINSERT INTO sqlite_sequence (name, seq) VALUES (${quoteText(name)}, ${BigInt(start) - 1n});`;
}

/** `:"integer"` is SQLite's own type too, which has 64 bits, so it stays as it is. */
function sqliteShapeOf(field: Field): Shape {
  return field.type.kind === 'native' && /^integer$/i.test(field.type.name) ? field : shapeOf(field);
}

function columnType(field: Field): string {
  const { type, array } = sqliteShapeOf(field);
  if (array) return 'TEXT';
  switch (type.kind) {
    case 'integer':
      return isCounted(field) ? 'INTEGER' : INTEGERS[type.bits];
    case 'decimal':
      return type === ANY_DECIMAL ? 'NUMERIC' : `NUMERIC(${type.precision}, ${type.scale})`;
    case 'text':
      return type.length === undefined ? 'TEXT' : `VARCHAR(${type.length})`;
    case 'float':
      return 'REAL';
    case 'boolean':
      return 'BOOLEAN';
    case 'binary':
      return 'BLOB';
    case 'native':
      return type.name;
    default:
      return 'TEXT';
  }
}

/** What the type itself enforces in other databases. */
function typeConditions({ type, array }: Shape, column: string, values: readonly string[]): string[] {
  if (array) return [`json_type(${column}) = 'array'`];
  switch (type.kind) {
    case 'enum':
      return [`${column} IN (${values.map(quoteText).join(', ')})`];
    case 'boolean':
      return [`${column} IN (0, 1)`];
    case 'json':
      return [`(${column} IS NULL OR json_valid(${column}))`];
    case 'text':
      return type.length === undefined ? [] : [`length(${column}) <= ${type.length}`];
    case 'integer':
      return type.bits === 64
        ? []
        : [`${column} BETWEEN ${-highestInteger(type.bits) - 1n} AND ${highestInteger(type.bits)}`];
    default:
      return [];
  }
}
