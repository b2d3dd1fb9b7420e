import { afterAll, beforeAll, expect, test } from 'vitest';
import { lines } from '../support/compile';
import { expectConversions, SHAPES } from '../support/conversions';
import { expectMigrated, type Postgres } from '../support/migration';
import { FUZZ_RUNS, seeds } from '../support/random';
import { expectRandomMigrations } from '../support/random-migration';
import { startPostgres } from '../support/servers';

// Through psql, so statement by statement, and as a user who is no superuser.

let server: Awaited<ReturnType<typeof startPostgres>>;
let postgres: Postgres;

beforeAll(async () => {
  server = await startPostgres();
  const database = server.createDatabase();
  const run = async (script: string) => server.psql(database, script);
  postgres = {
    run,
    load: (script) => run(`DROP SCHEMA public CASCADE; CREATE SCHEMA public;\n${script}`),
    read: async (query) => (await run(query)).split('\n').slice(0, -1),
  };
});

afterAll(() => server?.stop());

test(
  'a randomly edited schema migrates to the catalog of a fresh one, and keeps its rows',
  async () => {
    const runs = seeds(100);
    let rows = 0;
    for (const seed of runs) rows += await expectRandomMigrations(seed + 500_000, postgres);
    expect(rows).toBeGreaterThan(runs.length);
  },
  900_000 * Math.max(1, FUZZ_RUNS),
);

test.each(SHAPES)('every type%s converts to every type%s', (...shapes) => expectConversions(postgres, shapes));

test('an enum value can be added and used in one migration', async () => {
  const old = lines('S? b', 'T> Id%, ~S, Note', 'T+ , a');
  for (const next of [
    lines('S? a, b', 'T> Id%, ~S!=a, Note'),
    lines('S? a, b', 'T> Id%, ~S, Note~S'),
    lines('S? a, b', 'T> Id%, ~S, Note', `T.check@ "S" <> 'a'`),
  ])
    await expectMigrated(postgres, old, next, { allowDataLoss: true });
});
