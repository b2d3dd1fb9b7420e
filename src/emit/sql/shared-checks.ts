import type { Subject } from '../../schema/locate';
import { isList, isValue } from '../../schema/inspect';
import type { Field, Table, Value } from '../../schema/model';
import { show } from '../../syntax/problem';
import type { Report } from '../target';

/** Visits a field's default and its value in each record. */
export function forEachValue(table: Table, field: Field, visit: (value: Value, subject: Subject) => void): void {
  const fallback = field.default?.kind === 'value' ? field.default.value : undefined;
  if (fallback !== undefined) visit(fallback, field);
  const column = table.fields.indexOf(field);
  table.records.forEach((cells, record) => {
    const cell = cells[column] ?? null;
    if (cell !== fallback && isValue(cell)) visit(cell, { table, record, field });
  });
}

/** What neither SQLite nor MySQL can hold. `nativeTypes` matches the names of the database's own types. */
export function checkSharedLimits(table: Table, database: string, nativeTypes: RegExp, report: Report): void {
  for (const part of [table, ...table.fields]) {
    if (/\p{Cc}/u.test(part.sqlName))
      report.error(
        'unsupported',
        part,
        `A name in a script for ${database} cannot hold a control character.`,
        'Remove it.',
      );
  }
  for (const field of table.fields) {
    const { name, type } = field;
    if (field.array) {
      report.warning(
        'unsupported',
        field,
        `${database} has no arrays, so ${show(name)} holds JSON, whose items it does not check.`,
        'Use a child table to have them checked.',
      );
    } else if (type.kind === 'native' && !nativeTypes.test(type.name)) {
      report.warning(
        'unsupported',
        field,
        `${show(type.name)} is not a known type of ${database}, and is passed on as it is.`,
        'Use a CTS type for a schema that serves several databases.',
      );
    } else if (type.kind === 'json' && field.reference) {
      report.error(
        'unsupported',
        field,
        `${database} cannot compare JSON, so ${show(name)} cannot be a reference.`,
        'Refer to another field.',
      );
    }
    if (type.kind !== 'float') continue;
    forEachValue(table, field, (value, subject) => {
      const word = (isList(value) ? value : [value]).find((item) => !Number.isFinite(Number(item)));
      if (word)
        report.error(
          'unsupported',
          subject,
          `${database} cannot store ${word} here.`,
          'Use a finite number, or leave the value out.',
        );
    });
  }
}
