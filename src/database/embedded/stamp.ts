// Cheap ways to tell that a database has not changed, so that it need not be read again.
import { createHash } from 'node:crypto';
import { version } from '../../../package.json';
import { qualifiedName } from '../../catalog/lower/context';
import type { Analysis } from '../../schema/resolve';
import type { QualifiedName } from '../../sql/names';
import type { Connection } from '../connection';

/** The system tables that describe the schema, and those of the tables `$1` that exist. */
const TABLES = `
  SELECT oid::regclass AS name FROM pg_class
  WHERE relnamespace = 'pg_catalog'::regnamespace AND relkind = 'r' AND relname !~ '^pg_(statistic$|largeobject)'
  UNION ALL SELECT to_regclass(format('%I.%I', schema, name)) FROM json_to_recordset($1) t (schema text, name text)`;

/** A text that changes with the catalog as the session sees it, and with the rows of these tables. */
export async function catalogStamp(connection: Connection, others: readonly QualifiedName[] = []): Promise<string> {
  const tables = await connection.query(TABLES, [JSON.stringify(others)]);
  // Each new or changed row has the id of a new transaction.
  const rows = tables.flatMap(({ name }) => (name ? `SELECT xmin FROM ${name}` : []));
  const sums = await connection.query(
    `SELECT current_user, current_schemas(false), count(*), sum(hashxid(xmin)) FROM (${rows.join(' UNION ALL ')}) rows`,
  );
  return JSON.stringify(sums);
}

/** A text that changes with all that a plan depends on: this program, the schema's files, the catalog and synced rows. */
export async function planStamp(connection: Connection, { schema, scope }: Analysis): Promise<string> {
  const state = await catalogStamp(connection, schema.tables.filter(({ sync }) => sync).map(qualifiedName));
  const texts = scope.files.map(({ text }) => text);
  return createHash('sha256')
    .update(JSON.stringify([version, state, texts]))
    .digest('hex');
}

/** A text that changes with each transaction that writes anything. */
export async function writeStamp(connection: Connection): Promise<string> {
  return JSON.stringify(await connection.query('SELECT pg_current_snapshot()'));
}
