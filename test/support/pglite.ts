import { PGlite } from '@electric-sql/pglite';

let shared: PGlite | undefined;

/** The one in-process Postgres of this worker, emptied, with the scripts run on it. */
export async function databaseWith(...scripts: string[]) {
  shared ??= new PGlite();
  await shared.exec("ROLLBACK; DROP SCHEMA public CASCADE; CREATE SCHEMA public; RESET ALL; SET TIME ZONE 'UTC'");
  for (const script of scripts) await shared.exec(script);
  return shared;
}

/** A query's rows, each value as text or null. */
export async function rowsOf(database: PGlite, query: string) {
  const { rows } = await database.query<unknown[]>(query, [], { rowMode: 'array' });
  return rows.map((row) => row.map((value) => (value === null ? null : String(value))));
}
