import { PGlite } from '@electric-sql/pglite';

/** Drops every namespace, and makes `public` again. */
export const EMPTY_DATABASE = `DO $$ BEGIN
  EXECUTE (SELECT 'DROP SCHEMA ' || string_agg(quote_ident(nspname), ', ') || ' CASCADE' FROM pg_namespace WHERE nspname !~ '^(pg_|information_schema$)');
  CREATE SCHEMA public;
END $$;`;

let shared: PGlite | undefined;

/** The one in-process Postgres of this worker, emptied, with the scripts run on it. */
export async function databaseWith(...scripts: string[]) {
  shared ??= new PGlite();
  await shared.exec(`ROLLBACK; ${EMPTY_DATABASE} RESET ALL; SET TIME ZONE 'UTC'`);
  for (const script of scripts) await shared.exec(script);
  return shared;
}

/** A query's rows, each value as text or null. */
export async function rowsOf(database: PGlite, query: string) {
  const { rows } = await database.query<unknown[]>(query, [], { rowMode: 'array' });
  return rows.map((row) => row.map((value) => (value === null ? null : String(value))));
}
