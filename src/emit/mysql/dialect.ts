import { isList, isNumeric } from '../../schema/inspect';
import type { Field, Schema, Value } from '../../schema/model';
import { portablePattern, type Spelling } from '../../schema/pattern/portable';
import { rangeConditions } from '../../catalog/lower/bounds';
import type { Dialect } from '../../catalog/dialect';
import { enumComment, jsonArray, plainText } from '../sql/stand-ins';
import { canHaveCheck, columnsIn, COMMENT_LENGTH, commentText, type Column } from './columns';
import { quoteName, quoteText } from './quote';

// ANSI_QUOTES lets raw SQL name a column as it does elsewhere; without it, "Price" would silently be a string.
const OPENING = `SET NAMES utf8mb4;
SET @cts_sql_mode = @@SESSION.sql_mode;
SET SESSION sql_mode = 'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO,ANSI_QUOTES,PIPES_AS_CONCAT';`;

/** In both MySQL's and MariaDB's engines, `$` would match before a last line break too. */
const PATTERN_SPELLING: Spelling = {
  endOfText: '\\z',
  invisible: (character) => `\\x{${character.charCodeAt(0).toString(16)}}`,
};

export function mysqlDialect(schema: Schema): Dialect {
  const columnOf = columnsIn(schema);
  return {
    supportsNamedKeys: false,
    // InnoDB checks each row as it goes in, so a row could not refer to a later one of its own table.
    inlineReferences: 'earlier',
    supportsDefaultInValues: true,
    needsNotNullOnKeys: true,
    checksTypes: true,
    quoteName,
    quoteTable: ({ name }) => quoteName(name),
    literal,
    fieldType: (field) => columnOf(field).type,
    afterPrimaryKey: ({ sequence }) => (sequence ? ' AUTO_INCREMENT' : ''),
    now,
    newUuid: '(UUID())',
    literalDefault: (text, field) => (columnOf(field).bytes === undefined ? `(${text})` : text),
    conditions: (field, column) => (canHaveCheck(field) ? conditions(field, column, columnOf(field)) : []),
    opening: OPENING,
    createEnum: enumComment,
    finishColumn: (definition, column) => definition + comment(column.comment, COMMENT_LENGTH.column),
    // A binary collation tells apart values that differ in letter case or accents, as Postgres does.
    finishTable: (statement, table) =>
      `${statement} ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin${comment(table.comment, COMMENT_LENGTH.table)};`,
    closing: 'SET SESSION sql_mode = @cts_sql_mode;',
  };
}

function literal(value: Value, { type }: Field): string {
  if (isList(value)) return quoteText(jsonArray(value, type));
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (type.kind === 'binary') return `X'${value}'`;
  return isNumeric(type) ? value : quoteText(plainText(value, type));
}

function now({ type }: Field): string {
  if (type.kind === 'timestamp') return 'CURRENT_TIMESTAMP(6)';
  return type.kind === 'date' ? '(CURRENT_DATE)' : type.kind === 'time' ? '(CURRENT_TIME(6))' : '(UTC_TIMESTAMP(6))';
}

function conditions(field: Field, column: string, { bytes }: Column): string[] {
  const { type, array, pattern } = field;
  const found = rangeConditions(
    field,
    column,
    array ? 'JSON_LENGTH' : type.kind === 'binary' ? 'OCTET_LENGTH' : 'CHAR_LENGTH',
    literal,
  );
  if (array) found.unshift(`JSON_TYPE(${column}) = 'ARRAY'`);
  else if (type.kind === 'text' && type.length !== undefined && bytes === undefined)
    found.push(`CHAR_LENGTH(${column}) <= ${type.length}`);
  if (pattern !== undefined) found.push(`${column} REGEXP ${quoteText(portablePattern(pattern, PATTERN_SPELLING))}`);
  return found;
}

function comment(description: string | undefined, length: number): string {
  return description === undefined ? '' : ` COMMENT ${quoteText(commentText(description, length))}`;
}
