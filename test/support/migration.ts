import { expect } from 'vitest';
import { diff, type DiffOptions } from '../../src';
import { Script } from '../../src/sql/script';
import { CATALOG_QUERY } from './catalog';
import { outputOf } from './compile';
import { databaseWith, rowsOf } from './pglite';

/** As little of a Postgres as the tests of migrations need. */
export interface Postgres {
  /** Empties the database, and runs a script on it. */
  load(script: string): Promise<unknown>;
  /** Rejects at the first error, and leaves no transaction open. */
  run(script: string): Promise<unknown>;
  /** The one column of a query. */
  read(query: string): Promise<string[]>;
}

function* statementsOf(text: string) {
  const script = new Script(text);
  for (let piece = script.next(); piece; piece = script.next()) yield piece.sql;
}

export async function inProcessPostgres(mode: 'one batch' | 'statement by statement' = 'one batch'): Promise<Postgres> {
  const database = await databaseWith();
  return {
    load: (script) => databaseWith(script),
    async run(script) {
      try {
        for (const part of mode === 'one batch' ? [script] : statementsOf(script)) await database.exec(part);
      } finally {
        await database.exec('ROLLBACK');
      }
    },
    read: async (query) => (await rowsOf(database, query)).map(([value]) => value!),
  };
}

/** A migration that must be written without errors. */
export async function migrationOf(old: string, next: string, options?: DiffOptions) {
  const { output, diagnostics } = await diff(old, next, options);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return output!;
}

/** Each diagnostic as `source:line code`, with `(warning)` after a warning. */
export async function diffFindings(old: string, next: string, options?: DiffOptions) {
  const { diagnostics } = await diff(old, next, options);
  return diagnostics.map(
    ({ source, line, code, severity }) => `${source}:${line} ${code}${severity === 'warning' ? ' (warning)' : ''}`,
  );
}

export async function catalogOf(postgres: Postgres, source: string) {
  await postgres.load(await outputOf(source, { data: false }));
  return postgres.read(CATALOG_QUERY);
}

/** Loads the old schema with its records, migrates it, and expects the catalog of the new one. */
export async function expectMigrated(postgres: Postgres, old: string, next: string, options?: DiffOptions) {
  const expected = await catalogOf(postgres, next);
  await postgres.load(await outputOf(old));
  await postgres.run(await migrationOf(old, next, options));
  expect(await postgres.read(CATALOG_QUERY)).toEqual(expected);
}
