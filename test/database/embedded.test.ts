import { join } from 'node:path';
import pg from 'pg';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startDatabase, type EmbeddedDatabase } from '../../src/database';
import { Listener } from '../../src/database/embedded/server';
import { folderWith, ROOT } from '../support/cli';

let database: EmbeddedDatabase;
beforeAll(async () => void (database = await startDatabase({ schema: join(ROOT, 'examples/recipes.cts') })));
afterAll(() => database.close());

async function connect() {
  const client = new pg.Client(database.url);
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

const valueOf = async (client: pg.Client | pg.Pool, sql: string, values?: unknown[]) =>
  Object.values((await client.query(sql, values)).rows[0])[0];

test('it is seeded', async () => {
  expect(await valueOf(await connect(), 'SELECT count(*) FROM "Recipe"')).toBe('2');
});

test('the socket is bound to loopback', async () => {
  const listener = await Listener.on(0);
  expect(listener.address.address).toBe('127.0.0.1');
  await expect(Listener.on(listener.address.port)).rejects.toThrow('in use');
  await listener.close();
});

test('queries that queue behind transactions each get their own answer', async () => {
  const pool = new pg.Pool({ connectionString: database.url });
  onTestFinished(() => pool.end());
  const numbers = Array.from({ length: 60 }, (_, number) => number);
  const answers = numbers.map(async (number) => {
    const client = await pool.connect();
    if (number % 3 === 0) await client.query('BEGIN');
    const { rows } = await client.query(`SELECT $1::int + ${number} AS sum`, [number]);
    if (number % 3 === 0) await client.query('COMMIT');
    client.release();
    return rows[0].sum;
  });
  expect(await Promise.all(answers)).toEqual(numbers.map((number) => 2 * number));
});

test('each client has its own settings and prepared statements', async () => {
  const [a, b] = [await connect(), await connect()];
  await a.query("SET search_path = nowhere; SET app.tenant = '7'; SET ROLE pg_monitor");
  await a.query('SELECT set_config($1, $2, false)', ['app.user', '8']);
  const settings = `SELECT concat_ws(' ', current_setting('search_path'), current_user,
    nullif(current_setting('app.tenant', true), ''), nullif(current_setting('app.user', true), ''))`;
  for (let round = 0; round < 2; round++) {
    expect(await valueOf(b, settings)).toBe('public postgres');
    expect(await valueOf(a, settings)).toBe('nowhere pg_monitor 7 8');
    expect((await a.query({ name: 'same', text: 'SELECT 1 AS n' })).rows).toEqual([{ n: 1 }]);
    expect((await b.query({ name: 'same', text: 'SELECT 2 AS n' })).rows).toEqual([{ n: 2 }]);
  }
});

test('the transaction of a client that leaves is rolled back', async () => {
  const [leaving, staying] = [await connect(), await connect()];
  await leaving.query('BEGIN; DELETE FROM "Recipe"');
  const counted = valueOf(staying, 'SELECT count(*) FROM "Recipe"');
  await leaving.end();
  expect(await counted).toBe('2');
});

test('a COPY whose rows never come is an error, and the database lives on', async () => {
  const client = await connect();
  await expect(client.query('COPY "Cook" FROM STDIN')).rejects.toThrow('COPY from stdin failed');
  await expect(client.query('SELECT 1; COPY "Cook" FROM STDIN')).rejects.toThrow('query of its own');
  await expect(client.query('SELECT $1::int', ['x'])).rejects.toThrow('invalid input');
  expect(await valueOf(client, 'SELECT count(*) FROM "Cook"')).toBe('1');
});

test.each([
  ['A> Id%, {Missing', 'There is no table'],
  ['ctsVersion@ 2\nextension@ postgis', 'does not have the extension "postgis"'],
  ['ctsVersion@ 2\n| CREATE EXTENSION postgis;', 'does not have the extension "postgis"'],
])('%j is refused', async (source, words) => {
  const schema = join(folderWith({ 'a.cts': source }), 'a.cts');
  await expect(startDatabase({ schema })).rejects.toMatchObject({
    name: 'MigrationError',
    message: expect.stringContaining(words),
  });
});
