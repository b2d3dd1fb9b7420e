import type { Column, EnumType, Table } from '../../catalog/model';
import type { Changes } from '../../migrate/changes/model';
import type { Loss } from '../../migrate/step';
import type { Analysis } from '../../schema/resolve';
import { quoteName, quotePath } from '../../sql/quote';
import type { Connection } from '../connection';
import { planAgainst } from '../plan';

/** Whether all that the migration to a schema could lose is empty. What cannot be looked into counts as a loss. */
export async function losesNothing(connection: Connection, analysis: Analysis): Promise<boolean> {
  const { plan } = await planAgainst(connection, analysis, { allowsLoss: true });
  if (!plan) return false;
  for (const finding of plan.findings)
    if (finding.kind === 'data-loss' && !(await isEmpty(connection, finding, plan.changes))) return false;
  return true;
}

async function isEmpty(connection: Connection, { origin, value }: Loss, { tables, enums }: Changes): Promise<boolean> {
  const holdsNothing = async (table: Table, column?: Column): Promise<boolean> => {
    const condition = column ? `num_nonnulls(${quoteName(column.name)}) > 0` : 'true';
    return (await connection.query(`SELECT 1 FROM ${quotePath(table)} WHERE ${condition} LIMIT 1`)).length === 0;
  };
  if (origin === undefined) return false;
  const type = enums.kept.find(({ old }) => old.origin === origin)?.old;
  if (type && value !== undefined) return isUnused(connection, type, value);
  const dropped = tables.dropped.find((table) => table.origin === origin);
  if (dropped) return holdsNothing(dropped);
  for (const { old, columns } of tables.kept) {
    const column =
      columns.dropped.find((each) => each.origin === origin) ??
      columns.kept.find((pair) => pair.new.origin === origin)?.old;
    if (column) return holdsNothing(old, column);
  }
  return false;
}

/** A query for each column of an enum, and NULL for a domain, a range or a composite type that could hide a value. */
const USES = `
  WITH types AS (SELECT unnest(ARRAY[oid, typarray]) AS id FROM pg_type WHERE oid = $1::regtype)
  SELECT CASE relkind WHEN 'r' THEN format('SELECT 1 FROM %s WHERE %L = ANY (ARRAY[%I]::text[]) LIMIT 1', attrelid::regclass, $2::text, attname) END AS query
  FROM types JOIN pg_attribute ON atttypid = id JOIN pg_class c ON c.oid = attrelid WHERE relkind IN ('r', 'c')
  UNION ALL SELECT NULL FROM types JOIN pg_depend ON (classid, refclassid, refobjid, deptype) = ('pg_type'::regclass, 'pg_type'::regclass, id, 'n')`;

async function isUnused(connection: Connection, type: EnumType, value: string): Promise<boolean> {
  for (const { query } of await connection.query(USES, [quotePath(type), value]))
    if (!query || (await connection.query(query)).length > 0) return false;
  return true;
}
