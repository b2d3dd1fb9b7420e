import { typeClause } from '../../catalog/ddl/types';
import { quoteName, quoteText } from '../../sql/quote';
import { isRetyped } from '../changes/columns';
import type { ColumnChange, TableChange } from '../changes/model';
import { hazardsOfConversion } from '../review/conversions';
import type { Context } from './context';
import { alterTable, support, work, type Action, type Draft } from './task';

/** Gives some of a table's columns their new types. */
export function convertColumns(change: TableChange, columns: readonly ColumnChange[], context: Context): Draft[] {
  const converted = columns.filter(({ conversion }) => conversion);
  const actions = converted.flatMap((column) => {
    const rewrite = column.conversion?.keepsRows ? [] : [work('rewrite', change.new)];
    return retype(column, column.conversion?.using, [
      ...rewrite,
      ...hazardsOfConversion(change, column, context.changes),
    ]);
  });
  return withHelpers(converted, alterTable(change.new, actions));
}

/** Puts what the conversions of these columns need around the steps that run them. */
export function withHelpers(columns: readonly ColumnChange[], steps: readonly Draft[]): Draft[] {
  const helpers = columns.flatMap(({ conversion }) => conversion?.helper ?? []);
  const all = [
    ...helpers.map(({ name, query, returns }) =>
      support(`CREATE FUNCTION ${name}(anyelement) RETURNS ${returns} LANGUAGE sql STRICT AS ${quoteText(query)};`),
    ),
    ...steps,
    ...helpers.map(({ name }) => support(`DROP FUNCTION ${name};`)),
  ];
  // In CTS a time without a zone is UTC, wherever the migration runs.
  return columns.some(({ conversion }) => conversion?.needsUtc)
    ? [support("SET LOCAL TIME ZONE 'UTC';"), ...all, support('SET LOCAL TIME ZONE DEFAULT;')]
    : all;
}

/** Whether the old default is out of the way once the column is converted. */
export function losesDefault(column: ColumnChange): boolean {
  return isRetyped(column) && column.old.default !== undefined;
}

export function retype(
  column: ColumnChange,
  using: string | undefined,
  hazards: NonNullable<Action['hazards']>,
): Action[] {
  const action = (sql: string): Action => ({
    sql: `ALTER COLUMN ${quoteName(column.new.name)} ${sql}`,
    part: column.new,
  });
  return [
    ...(losesDefault(column) ? [action('DROP DEFAULT')] : []),
    // The conversion may clear values.
    ...(column.old.notNull && !column.new.notNull ? [action('DROP NOT NULL')] : []),
    { ...action(`TYPE ${typeClause(column.new)}${using === undefined ? '' : ` USING ${using}`}`), hazards },
  ];
}
