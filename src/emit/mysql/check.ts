import type { Field, Named, Schema, Table } from '../../schema/model';
import { nestsTooDeep } from '../../schema/values/json';
import { isList } from '../../schema/inspect';
import { show } from '../../syntax/problem';
import { forEachCollision } from '../collisions';
import { checkSharedLimits, forEachValue } from '../sql/shared-checks';
import { jsonArray } from '../sql/stand-ins';
import type { Report } from '../target';
import { checkIndexes, checkRowSize } from './check-sizes';
import { canHaveCheck, columnsIn, COMMENT_LENGTH, commentText } from './columns';

const NATIVE_TYPES =
  /^((tiny|small|medium|long|big)?(int|text|blob)|integer|(var)?(char|binary)|character|decimal|numeric|float|double|real|bit|bool|boolean|date|datetime|timestamp|time|year|json|geometry|point|linestring|polygon)\b/i;
const INNODB_COLUMNS = /^(DB_ROW_ID|DB_TRX_ID|DB_ROLL_PTR|FTS_DOC_ID)$/i;
const DECIMAL = { precision: 65, scale: 30 } as const;
const JSON_DEPTH = 31;
/** A table's file is named after it, with five characters for each that is not a plain letter. */
const LONGEST_FILE_NAME = 240;

const lowerCase = ({ sqlName }: Named): string[] => [sqlName.toLowerCase()];

export function checkMysql(schema: Schema, report: Report): void {
  const columnOf = columnsIn(schema);
  for (const enumeration of schema.enums) {
    const value = enumeration.values.find((text) => text.endsWith(' '));
    if (value)
      report.error(
        'unsupported',
        { enum: enumeration, value },
        `MySQL would drop the space at the end of ${show(value)}.`,
        'Remove it.',
      );
  }
  forEachCollision(schema.tables, lowerCase, (table, first) => {
    report.error(
      'name-collision',
      table,
      `On Windows and macOS, MySQL takes ${show(table.sqlName)} and ${show(first.sqlName)} for the same table.`,
      'Rename one of them.',
    );
  });
  for (const table of schema.tables) {
    checkNames(table, report);
    checkSharedLimits(table, 'MySQL', NATIVE_TYPES, report);
    checkIndexes(table, columnOf, report);
    checkRowSize(table, columnOf, report);
    checkDescription(table, COMMENT_LENGTH.table, report);
    for (const field of table.fields) checkField(table, field, report);
  }
}

function checkNames(table: Table, report: Report): void {
  forEachCollision(table.fields, lowerCase, (field, first) => {
    report.error(
      'name-collision',
      field,
      `MySQL takes ${show(field.sqlName)} and ${show(first.sqlName)} for the same name.`,
      'Rename one of them.',
    );
  });
  for (const part of [table, ...table.fields]) {
    const { sqlName } = part;
    const isReserved =
      part === table
        ? sqlName.startsWith('#mysql50#') || sqlName.replace(/\W/g, '@0000').length > LONGEST_FILE_NAME
        : INNODB_COLUMNS.test(sqlName);
    if (isReserved || /[\u{10000}-\u{10FFFF}]| $/u.test(sqlName)) {
      report.error(
        'unsupported',
        part,
        `MySQL cannot have the name ${show(sqlName)}.`,
        'Choose another, with no emoji in it and no space at its end.',
      );
    }
  }
}

function checkDescription(owner: Table | Field, length: number, report: Report): void {
  if (owner.description === undefined || commentText(owner.description, length) === owner.description) return;
  report.warning(
    'unsupported',
    { owner, annotation: 'description' },
    `MySQL keeps ${length} characters of this comment, and no emoji or control characters.`,
    'Shorten or simplify it.',
  );
}

function checkField(table: Table, field: Field, report: Report): void {
  const { type } = field;
  checkDescription(field, COMMENT_LENGTH.column, report);
  if (type.kind === 'decimal' && !field.array && (type.precision > DECIMAL.precision || type.scale > DECIMAL.scale)) {
    report.error(
      'unsupported',
      field,
      `A MySQL decimal has at most ${DECIMAL.precision} digits, ${DECIMAL.scale} of them after the point.`,
      'Use a smaller :decimal(p,s).',
    );
  }
  for (const annotation of ['minLength', 'maxLength', 'min', 'max', 'pattern'] as const) {
    if (field[annotation] === undefined || canHaveCheck(field)) continue;
    const message = `MySQL cannot check a field that it generates or updates by itself, so it does not enforce ${annotation}@.`;
    report.warning('unsupported', { owner: field, annotation }, message, 'Check it in the application.');
  }
  if (type.kind !== 'json') return;
  forEachValue(table, field, (value, subject) => {
    if (nestsTooDeep(isList(value) ? jsonArray(value, type) : String(value), JSON_DEPTH)) {
      report.error(
        'unsupported',
        subject,
        `MariaDB refuses JSON that nests more than ${JSON_DEPTH} deep.`,
        'Flatten it.',
      );
    }
  });
}
