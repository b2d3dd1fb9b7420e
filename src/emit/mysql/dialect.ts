import { isWholeKey } from '../../schema/inspect';
import type { Field, Schema, Value } from '../../schema/model';
import { portablePattern, type Spelling } from '../../schema/pattern/portable';
import { rangeConditions } from '../../catalog/lower/bounds';
import type { Dialect } from '../../catalog/dialect';
import { behaviourOf, namesakeOf } from '../../schema/types/sql-type';
import { secondDecimalsOf, shapeOf, type Shape } from '../../schema/types/traits';
import type { SqlObject, Table } from '../../catalog/model';
import type { DerivedNames } from '../../catalog/names';
import { updateTrigger } from '../sql/set-on-update';
import { enumComment, standInLiteral } from '../sql/stand-ins';
import { canHaveCheck, uncheckableFieldIn } from './checkable';
import { columnsIn, COMMENT_LENGTH, commentText, numberedFieldOf, type Column } from './columns';
import { quoteName, quoteText } from './quote';

// ANSI_QUOTES lets raw SQL name a column as it does elsewhere; without it, "Price" would silently be a string.
const OPENING = `SET NAMES utf8mb4;
SET @cts_sql_mode = @@SESSION.sql_mode;
SET SESSION sql_mode = 'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO,ANSI_QUOTES,PIPES_AS_CONCAT';`;

/** In both MySQL's and MariaDB's engines, `$` would match before a last line break too. */
const PATTERN_SPELLING: Spelling = {
  endOfText: '\\z',
  // To MySQL's engine, ICU, [:a:] is a property, and a && or -- in a set is an operator.
  specialInSet: /[-[\\\]^:&]/,
  invisible: (character) => `\\x{${character.charCodeAt(0).toString(16)}}`,
};

export const NEW_UUID = '(UUID())';

export function mysqlDialect(schema: Schema): Dialect {
  const columnOf = columnsIn(schema);
  const numberedBesideKeys = new Set<unknown>(
    schema.tables.flatMap((table) => {
      const field = numberedFieldOf(table);
      return field && !isWholeKey(field, table) ? field : [];
    }),
  );
  const uncheckable = new Set(
    schema.tables.flatMap((table) => table.fields.filter((field) => !canHaveCheck(field, table))),
  );
  const numbered = new Set<unknown>(schema.tables.map(numberedFieldOf));
  const firstNumber = ({ columns }: Table): string => {
    const start = columns.find(({ origin }) => numbered.has(origin))?.sequence?.start;
    return start === undefined ? '' : ` AUTO_INCREMENT=${start}`;
  };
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
    newUuid: NEW_UUID,
    literalDefault: (text, field) => (columnOf(field).bytes === undefined ? `(${text})` : text),
    conditions: (field, column) => (uncheckable.has(field) ? [] : conditions(field, column, columnOf(field))),
    canCheck: (sql, table) => schema.version === 2 || !uncheckableFieldIn(sql, table),
    setOnUpdate,
    opening: OPENING,
    createEnum: enumComment,
    finishColumn: (definition, column) => {
      const described = definition + comment(column.comment, COMMENT_LENGTH.column);
      // MySQL numbers only a column that starts an index.
      return numberedBesideKeys.has(column.origin)
        ? `${described} AUTO_INCREMENT, KEY (${quoteName(column.name)})`
        : described;
    },
    // A binary collation tells apart values that differ in letter case or accents, as Postgres does.
    finishTable: (statement, table) =>
      `${statement} ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin${firstNumber(table)}${comment(table.comment, COMMENT_LENGTH.table)};`,
    closing: 'SET SESSION sql_mode = @cts_sql_mode;',
  };
}

export function literal(value: Value, field: Shape): string {
  return standInLiteral(value, field, quoteText, ['FALSE', 'TRUE']);
}

function now(field: Field): string {
  const type = namesakeOf(field.type);
  const decimals = secondDecimalsOf(type);
  const { kind } = behaviourOf(type);
  if (kind === 'timestamp') return `CURRENT_TIMESTAMP(${decimals})`;
  if (kind === 'date') return '(CURRENT_DATE)';
  const name = kind === 'time' ? 'CURRENT_TIME' : kind === 'timestamptz' ? 'UTC_TIMESTAMP' : 'CURRENT_TIMESTAMP';
  return `(${name}(${decimals}))`;
}

/** ON UPDATE CURRENT_TIMESTAMP would not do: it has no UTC, date or time, and gives way to a value in the update. */
function setOnUpdate(table: Table, fields: readonly Field[], names: DerivedNames): SqlObject[] {
  const changes = fields.map((field) => `NEW.${quoteName(field.sqlName)} = ${now(field)}`).join(', ');
  return updateTrigger(
    table,
    names,
    quoteName,
    `BEFORE UPDATE ON ${quoteName(table.name)} FOR EACH ROW SET ${changes}`,
  );
}

export function matches(sql: string, pattern: string): string {
  return `${sql} REGEXP ${quoteText(portablePattern(pattern, PATTERN_SPELLING))}`;
}

function conditions(field: Field, column: string, { bytes }: Column): string[] {
  const { type, array } = shapeOf(field);
  const found = rangeConditions(
    field,
    column,
    array ? 'JSON_LENGTH' : type.kind === 'binary' ? 'OCTET_LENGTH' : 'CHAR_LENGTH',
    literal,
  );
  if (array) found.unshift(`JSON_TYPE(${column}) = 'ARRAY'`);
  else if (type.kind === 'text' && type.length !== undefined && bytes === undefined)
    found.push(`CHAR_LENGTH(${column}) <= ${type.length}`);
  // An empty pattern matches every text, and is an error to MySQL.
  if (field.pattern) found.push(matches(column, field.pattern));
  return found;
}

function comment(description: string | undefined, length: number): string {
  return description === undefined ? '' : ` COMMENT ${quoteText(commentText(description, length))}`;
}
