import { createHash } from 'node:crypto';
import { version } from '../../../package.json';
import { qualifiedName } from '../../catalog/lower/context';
import type { Analysis } from '../../schema/resolve';
import type { Connection } from '../connection';

/** The system tables that describe the schema, and those of the tables `$1` that exist. */
const TABLES = `
  SELECT oid::regclass AS name FROM pg_class
  WHERE relnamespace = 'pg_catalog'::regnamespace AND relkind = 'r' AND relname !~ '^pg_(statistic$|largeobject)'
  UNION ALL SELECT to_regclass(format('%I.%I', schema, name)) FROM json_to_recordset($1) t (schema text, name text)`;

/**
 * A text that changes with all that a plan depends on: this program, the schema's files, the database's catalog and the
 * rows of synced tables. It is much quicker to get than a plan.
 */
export async function stampOf(connection: Connection, { schema, scope }: Analysis): Promise<string> {
  const synced = schema.tables.filter(({ sync }) => sync).map(qualifiedName);
  const tables = await connection.query(TABLES, [JSON.stringify(synced)]);
  // Each new or changed row has the id of a new transaction.
  const rows = tables.flatMap(({ name }) => (name ? `SELECT xmin FROM ${name}` : []));
  const state = await connection.query(`SELECT count(*), sum(hashxid(xmin)) FROM (${rows.join(' UNION ALL ')}) rows`);
  const texts = scope.files.map(({ document }) => document.text);
  return createHash('sha256')
    .update(JSON.stringify([version, state, texts]))
    .digest('hex');
}
