// PostgreSQL 14 drops a column without a word when a function, an operator or a type that computes it is dropped.
// It does so even after DROP EXPRESSION, when the column holds data of its own. Later versions do not.
import type { Connection } from '../connection';
import { SQL_STATE, StatementError } from '../errors';

const DROP_OF_OBJECT = /^DROP\s+(?!TABLE\b|INDEX\b)(?![^]*\bCASCADE\W*$)/i;

const DEPENDENT_COLUMNS = `SELECT DISTINCT pg_catalog.pg_describe_object(classid, objid, objsubid) AS name
  FROM pg_catalog.pg_depend
  WHERE classid = 'pg_catalog.pg_class'::pg_catalog.regclass AND objsubid > 0 AND deptype = 'a'`;

/** Runs a statement in a transaction on PostgreSQL 14, and throws if it dropped a column that it does not name. */
export async function keepingColumns(connection: Connection, sql: string, run: () => Promise<unknown>): Promise<void> {
  const columns = async (): Promise<unknown[]> => (await connection.query(DEPENDENT_COLUMNS)).map(({ name }) => name);
  const before = DROP_OF_OBJECT.test(sql) ? await columns() : [];
  await run();
  if (before.length === 0) return;
  const after = new Set(await columns());
  const lost = before.find((name) => !after.has(name));
  if (typeof lost !== 'string') return;
  throw new StatementError({
    code: SQL_STATE.hasDependents,
    message: `PostgreSQL 14 would also drop ${lost}, which is or was computed with this object`,
    detail: 'Keep the object, or first drop that column in a change of its own.',
  });
}
