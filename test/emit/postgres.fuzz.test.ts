import type { PGlite } from '@electric-sql/pglite';
import { test } from 'vitest';
import { databaseWith, rowsOf } from '../support/pglite';
import { seeds } from '../support/random';
import { expectRoundTrip, postgresRowsQuery } from '../support/round-trip';

test('random schemas run on Postgres and give every value back', async () => {
  let database: PGlite;
  for (const seed of seeds(150)) {
    await expectRoundTrip(seed, {
      target: 'postgres',
      load: async (script) => (database = await databaseWith(script)),
      read: async (table) => (await rowsOf(database, postgresRowsQuery(table))).map(([row]) => JSON.parse(row!)),
    });
  }
}, 0);
