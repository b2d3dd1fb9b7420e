import type { Field, Named, Schema, Table } from '../../schema/model';
import { shapeOf } from '../../schema/types/traits';
import { highestInteger } from '../../schema/values/numbers';
import { show } from '../../syntax/problem';
import { forEachCollision } from '../collisions';
import { adapt } from '../sql/adapt';
import { checkSharedLimits, forEachValue } from '../sql/shared-checks';
import type { Report } from '../target';
import { SQLITE } from './abilities';
import { rowIdOf } from './dialect';
import { foldCase } from './quote';

const EXACT_DIGITS = 15;

export function checkSqlite(whole: Schema, wholeReport: Report): void {
  const { schema, report } = adapt(whole, SQLITE, wholeReport);
  const { tables, version } = schema;
  checkLetterCase(tables, report);
  for (const table of tables) {
    if (table.external) continue;
    // In version 2, the names of a table's indexes start with its own and an underscore.
    if (/^sqlite_/i.test(version === 2 ? `${table.sqlName}_` : table.sqlName))
      report.error('unsupported', table, 'SQLite reserves names that start with sqlite_.', 'Choose another name.');
    checkLetterCase(table.fields, report);
    checkSharedLimits(table, SQLITE, report);
    for (const field of table.fields) checkField(table, field, report);
  }
}

function checkLetterCase(parts: readonly (Table | Field)[], report: Report): void {
  const folded = ({ sqlName }: Named): string[] => [foldCase(sqlName)];
  forEachCollision(parts, folded, (part, first) => {
    report.error(
      'name-collision',
      part,
      `SQLite treats ${show(part.sqlName)} and ${show(first.sqlName)} as the same name.`,
      part.sqlName === first.sqlName
        ? 'SQLite has no namespaces. Give one of them a different sqlName@.'
        : 'Rename one of them.',
    );
  });
}

function checkField(table: Table, field: Field, report: Report): void {
  const { type, array } = shapeOf(field);
  if (field.setOnUpdate && !rowIdOf(table.fields.map(({ sqlName }) => sqlName))) {
    const message =
      'SQLite finds the updated row by rowid, _rowid_ or oid, but this table has fields with all three names.';
    report.error('unsupported', { owner: field, annotation: 'onUpdate' }, message, 'Rename one of them.');
  }
  if (field.pattern !== undefined) {
    report.warning(
      'unsupported',
      { owner: field, annotation: 'pattern' },
      'SQLite has no regular expressions, so it does not enforce this pattern.',
      'Check it in the application; the zod target does.',
    );
  }
  if (type.kind === 'native' && !array && /\.|\[|\(.*[a-z]|\)./i.test(type.name)) {
    report.error('unsupported', field, `SQLite cannot read ${show(type.name)} as a type.`, 'Use a CTS type.');
  }
  if (type.kind !== 'decimal' || array || type.precision <= EXACT_DIGITS) return;
  forEachValue(table, field, (value, subject) => {
    if (isExact(String(value))) return;
    const message = `SQLite would round ${show(String(value))}: it keeps ${EXACT_DIGITS} digits of a number with decimals.`;
    report.error('unsupported', subject, message, 'Store it as text, or as an integer of cents.');
  });
}

function isExact(number: string): boolean {
  if (!number.includes('.')) return BigInt(number.replace('-', '')) <= highestInteger(64);
  return number.replace(/^[-0.]+|\./g, '').length <= EXACT_DIGITS && Math.abs(Number(number)) > 1e-300;
}
