import type { Subject } from '../../schema/locate';
import { isList, isNumeric, isTemporal, isValue } from '../../schema/inspect';
import type { Field, Table, Value } from '../../schema/model';
import { behaviourOf, isForeign, namesakeOf } from '../../schema/types/sql-type';
import { ignoresCase, isCounted, shapeOf } from '../../schema/types/traits';
import { show } from '../../syntax/problem';
import type { Report } from '../target';
import { standInValue } from './stand-ins';

type Visit = (value: Value, subject: Subject) => void;

/** What the shared checks need to know of a database. */
export interface Limits {
  readonly database: string;
  /** Matches the names of its own types. */
  readonly nativeTypes: RegExp;
  /** Whether it might take a text that CTS cannot read for a value of a date, a time or a number. */
  readonly mayRead: (text: string) => boolean;
  /** Whether it counts up a serial or an identity by itself. */
  readonly numbers: (field: Field, table: Table) => boolean;
}

/** Visits a field's default and its value in each record, as values of the shape that it behaves as. */
export function forEachValue(table: Table, field: Field, visit: Visit): void {
  forEachGivenValue(table, field, (given, subject) => {
    const value = standInValue(given, field);
    if (value !== undefined) visit(value, subject);
  });
}

function forEachGivenValue(table: Table, field: Field, visit: Visit): void {
  const fallback = field.default?.kind === 'value' ? field.default.value : undefined;
  if (fallback !== undefined) visit(fallback, field);
  const column = table.fields.indexOf(field);
  table.records.forEach((cells, record) => {
    const cell = cells[column] ?? null;
    if (cell !== fallback && isValue(cell)) visit(cell, { table, record, field });
  });
}

/** What neither SQLite nor MySQL can hold. */
export function checkSharedLimits(table: Table, limits: Limits, report: Report): void {
  const { database, nativeTypes } = limits;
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
    const { name } = field;
    const { type, array } = shapeOf(field);
    if (isForeign(field.type)) checkForeignField(table, field, limits, report);
    else if (field.type.kind === 'native') checkNativeField(table, field, limits, report);
    if (isCounted(field) && !limits.numbers(field, table)) {
      const message = `${database} numbers only one field of a table, usually its key, so inserts must give ${show(name)}.`;
      report.warning('unsupported', field, message, 'Make it the key, or number it in the application.');
    }
    if (array) {
      report.warning(
        'unsupported',
        field,
        `${database} has no arrays, so ${show(name)} holds JSON, whose items it does not check.`,
        'Use a child table to have them checked.',
      );
    } else if (type.kind === 'native' && !nativeTypes.test(type.name) && !isForeign(type)) {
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

/** Refuses only what the database is sure to refuse. */
function checkForeignField(table: Table, field: Field, limits: Limits, report: Report): void {
  const namesake = behaviourOf(namesakeOf(field.type));
  const hint = 'Write it as CTS does for the type without quotes.';
  if (field.array || !(isNumeric(namesake) || isTemporal(namesake) || namesake.kind === 'boolean')) return;
  forEachGivenValue(table, field, (value, subject) => {
    if (!limits.mayRead(String(value)))
      report.error('unsupported', subject, `${limits.database} cannot read ${show(String(value))}.`, hint);
  });
}

function checkNativeField(table: Table, field: Field, { database, mayRead }: Limits, report: Report): void {
  const name = show(field.name);
  if (ignoresCase(field.type)) {
    const message = `${database} has no citext, so letter case counts in ${name}.`;
    report.warning('unsupported', field, message, 'Store it in lower case.');
  }
  forEachGivenValue(table, field, (value, subject) => {
    if (isList(value) || standInValue(value, field) !== undefined) return;
    const text = String(value);
    const hint = 'Write it as CTS does for the type without quotes.';
    if (!shapeOf(field).array && mayRead(text))
      report.warning(
        'unsupported',
        subject,
        `${show(text)} is passed on as it is, and ${database} may read it otherwise than Postgres.`,
        hint,
      );
    else report.error('unsupported', subject, `${database} cannot store ${show(text)} in ${name}.`, hint);
  });
}
