import { POSTGRES } from '../../emit/postgres/dialect';
import { quoteName, quoteText } from '../../sql/quote';
import { postgresType } from '../../catalog/postgres/types';
import { defaultExpression } from '../../emit/sql/tables';
import type { ColumnChange } from '../changes/columns';
import type { TableChange } from '../changes/schema';
import { alterTable } from './alter-table';

/** Gives a table's columns their new types. */
export function convertColumns(change: TableChange): string[] {
  const converted = change.columns.filter(({ conversion }) => conversion);
  const helpers = converted.flatMap(({ conversion }) => conversion?.helper ?? []);
  const statements = [
    ...helpers.map(
      ({ name, query, returns }) =>
        `CREATE FUNCTION ${name}(anyelement) RETURNS ${returns} LANGUAGE sql STRICT AS ${quoteText(query)};`,
    ),
    ...alterTable(change.new, converted.flatMap(actionsFor)),
    ...helpers.map(({ name }) => `DROP FUNCTION ${name};`),
  ];
  // In CTS a time without a zone is UTC, wherever the migration runs.
  return converted.some(dependsOnZone)
    ? ["SET LOCAL TIME ZONE 'UTC';", ...statements, 'SET LOCAL TIME ZONE DEFAULT;']
    : statements;
}

/** Whether the old default is out of the way once the column is converted. */
export function losesDefault({ old, conversion }: ColumnChange): boolean {
  return conversion !== undefined && !conversion.widens && defaultExpression(old, POSTGRES) !== undefined;
}

function actionsFor(column: ColumnChange): string[] {
  const using = column.conversion?.using;
  return [
    ...(losesDefault(column) ? ['DROP DEFAULT'] : []),
    // The conversion may clear values.
    ...(column.old.required && !column.new.required ? ['DROP NOT NULL'] : []),
    `TYPE ${postgresType(column.new)}${using === undefined ? '' : ` USING ${using}`}`,
  ].map((action) => `ALTER COLUMN ${quoteName(column.new.sqlName)} ${action}`);
}

function dependsOnZone(column: ColumnChange): boolean {
  return [column.old, column.new].some(
    ({ type }) => type.kind === 'timestamptz' || (type.kind === 'native' && /tz\b|with +time/i.test(type.name)),
  );
}
