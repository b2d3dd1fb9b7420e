import pg from 'pg';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { lines } from '../support/compile';
import { falseClaims } from '../support/conversion-claims';
import { expectConversions, SHAPES } from '../support/conversions';
import { expectMigrated, type Postgres } from '../support/migration';
import { EMPTY_DATABASE } from '../support/pglite';
import { FUZZ_RUNS, seeds } from '../support/random';
import { expectRandomMigrations } from '../support/random-migration';
import { POSTGRES_VERSIONS, startPostgres } from '../support/servers';
import { expectVariants, randomFamily, WALKS, WRITINGS } from '../support/variant-migrations';
import { CTS_FAMILIES, withoutGrants } from '../support/variants';
import { familiesFor } from '../support/versions';

describe.for(POSTGRES_VERSIONS)('on PostgreSQL %i, as a user who is no superuser', (version) => {
  let server: Awaited<ReturnType<typeof startPostgres>>;
  let client: pg.Client;
  /** Statement by statement. */
  let throughPsql: Postgres;
  /** In one batch, and much faster. */
  let postgres: Postgres;

  beforeAll(async () => {
    server = await startPostgres(version);
    const database = server.createDatabase();
    const psql = async (script: string) => server.psql(database, script);
    throughPsql = {
      run: psql,
      load: (script) => psql(`${EMPTY_DATABASE}\n${script}`),
      read: async (query) => (await psql(query)).split('\n').slice(0, -1),
    };
    client = new pg.Client({ ...server.connection(database), options: '-c jit=off' });
    await client.connect();
    const run = (script: string) => client.query(script).finally(() => client.query('ROLLBACK'));
    postgres = {
      run,
      load: (script) => run(EMPTY_DATABASE).then(() => run(script)),
      read: async (text) => (await client.query({ text, rowMode: 'array' })).rows.map(([value]) => value),
    };
  });

  afterAll(async () => {
    await client?.end();
    await server?.stop();
  });

  test(
    'a randomly edited schema migrates to the catalog of a fresh one, and keeps its rows and their parents',
    async () => {
      const runs = seeds(150);
      let rows = 0;
      for (const seed of runs)
        rows += await expectRandomMigrations(seed + version * 100_000, seed % 5 === 0 ? throughPsql : postgres);
      expect(rows).toBeGreaterThan(runs.length);
    },
    900_000 * Math.max(1, FUZZ_RUNS),
  );

  test.each(SHAPES)('every type%s converts to every type%s', (...shapes) => expectConversions(postgres, shapes));

  test('each warning says what happens to the values', async () => expect(await falseClaims(postgres)).toEqual([]));

  test('an enum value can be added and used in one migration', async () => {
    const old = lines('S? b', 'T> Id%, ~S, Note', 'T+ , a');
    for (const next of [
      lines('S? a, b', 'T> Id%, ~S!=a, Note'),
      lines('S? a, b', 'T> Id%, ~S, Note~S'),
      lines('S? a, b', 'T> Id%, ~S, Note', `T.check@ "S" <> 'a'`),
    ])
      await expectMigrated(throughPsql, old, next, { allowDataLoss: true });
  });

  const families = familiesFor(version);

  test.for([...families, ...CTS_FAMILIES, ...seeds(20).map((seed) => randomFamily(seed + version * 1000))])(
    '$name goes from each variant to every other',
    (family) => expectVariants(postgres, family, WRITINGS['as SQL lines'], WALKS.everyPair),
  );

  // With a warning, an import leaves out a domain whose default calls a function that returns the domain,
  // and the name of a NOT NULL.
  const importable = families
    .filter(({ name }) => name !== 'things that need each other')
    .map((family) => ({ ...family, variants: family.variants.filter((sql) => !/CONSTRAINT \w+ NOT NULL/.test(sql)) }));

  test.for(importable.map(withoutGrants))('$name does so between two imports', (family) =>
    expectVariants(postgres, family, WRITINGS.imported, WALKS.everyPair),
  );
});
