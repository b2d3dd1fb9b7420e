import type { Field, FieldType, Named, Schema, Table } from '../../schema/model';
import { ANY_DECIMAL } from '../../schema/types/table';
import { shapeOf } from '../../schema/types/traits';
import { nestsTooDeep, roundedNumberIn } from '../../schema/values/json';
import { isList, isNumeric } from '../../schema/inspect';
import { InvalidValue } from '../../schema/values/invalid-value';
import { parseDecimal } from '../../schema/values/numbers';
import { show } from '../../syntax/problem';
import { forEachCollision } from '../collisions';
import { adapt } from '../sql/adapt';
import { checkSharedLimits, forEachValue } from '../sql/shared-checks';
import { jsonArray } from '../sql/stand-ins';
import type { Report } from '../target';
import { MYSQL } from './abilities';
import { checkIndexes, checkRowSize } from './check-sizes';
import { canHaveCheck, uncheckableFieldIn } from './checkable';
import { columnsIn, COMMENT_LENGTH, commentText, digitsOf, LARGEST_DECIMAL } from './columns';
import { isPossibleName } from './quote';

const INNODB_COLUMNS = /^(DB_ROW_ID|DB_TRX_ID|DB_ROLL_PTR|FTS_DOC_ID)$/i;
const JSON_DEPTH = 31;
/** A table's file is named after it, with five characters for each that is not a plain letter. */
const LONGEST_FILE_NAME = 240;

const lowerCase = ({ sqlName }: Named): string[] => [sqlName.toLowerCase()];

export function checkMysql(whole: Schema, wholeReport: Report): void {
  const { schema, report } = adapt(whole, MYSQL, wholeReport);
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
    if (table.sqlName === first.sqlName) {
      const message = `MySQL has no namespaces, so ${show(table.name)} and ${show(first.name)} would be one table.`;
      return report.error('name-collision', table, message, 'Give one another sqlName@.');
    }
    report.error(
      'name-collision',
      table,
      `On Windows and macOS, MySQL takes ${show(table.sqlName)} and ${show(first.sqlName)} for the same table.`,
      'Rename one of them.',
    );
  });
  for (const table of schema.tables) {
    if (table.external) continue;
    checkNames(table, report);
    checkSharedLimits(table, MYSQL, report);
    checkIndexes(table, columnOf, report);
    checkRowSize(table, columnOf, report);
    checkDescription(table, COMMENT_LENGTH.table, report);
    for (const field of table.fields) checkField(table, field, report);
    for (const text of table.checks) checkCondition(table, text, report);
  }
}

function checkCondition(table: Table, text: string, report: Report): void {
  const field = uncheckableFieldIn(text, table);
  if (!field) return;
  report.warning(
    'unsupported',
    { owner: table, annotation: 'check', text },
    `MySQL cannot check ${show(field.name)}, which it generates or changes by itself, so this check@ is left out.`,
    field.reference
      ? 'Give that reference onUpdate@ restrict and onDelete@ restrict, or check it in the application.'
      : 'Check it in the application.',
  );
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
    if (isReserved || !isPossibleName(sqlName)) {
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
  const { type, array } = shapeOf(field);
  checkDescription(field, COMMENT_LENGTH.column, report);
  for (const annotation of ['minLength', 'maxLength', 'min', 'max', 'pattern'] as const) {
    if (field[annotation] === undefined || canHaveCheck(field, table)) continue;
    const message = `MySQL cannot check a field that it generates or changes by itself, so it does not enforce ${annotation}@.`;
    report.warning('unsupported', { owner: field, annotation }, message, 'Check it in the application.');
  }
  if (type.kind === 'json' || (array && isNumeric(type))) checkJson(table, field, type, report);
  else if (type.kind === 'decimal') checkDecimal(table, field, type, report);
}

function checkDecimal(table: Table, field: Field, type: Extract<FieldType, { kind: 'decimal' }>, report: Report): void {
  const { precision, scale } = digitsOf(type);
  const limit = `A MySQL decimal has at most ${LARGEST_DECIMAL.precision} digits, ${LARGEST_DECIMAL.scale} of them after the point`;
  if (precision > LARGEST_DECIMAL.precision || scale > LARGEST_DECIMAL.scale)
    report.error('unsupported', field, `${limit}.`, 'Use a smaller :decimal(p,s).');
  if (type !== ANY_DECIMAL) return;
  forEachValue(table, field, (value, subject) => {
    if (parseDecimal(String(value), precision, scale) instanceof InvalidValue)
      report.error(
        'unsupported',
        subject,
        `${limit}, and ${show(String(value))} does not fit.`,
        'Choose its digits with :decimal(p,s).',
      );
  });
}

function checkJson(table: Table, field: Field, type: FieldType, report: Report): void {
  forEachValue(table, field, (value, subject) => {
    const json = isList(value) ? jsonArray(value, type) : String(value);
    if (nestsTooDeep(json, JSON_DEPTH))
      report.error(
        'unsupported',
        subject,
        `MariaDB refuses JSON that nests more than ${JSON_DEPTH} deep.`,
        'Flatten it.',
      );
    // Only a warning, since MariaDB keeps JSON as text.
    const number = roundedNumberIn(json);
    if (number !== undefined) {
      const message = `MySQL may round ${show(number)}: it keeps numbers inside JSON as doubles.`;
      report.warning('unsupported', subject, message, 'Make it a string, or a field of its own.');
    }
  });
}
