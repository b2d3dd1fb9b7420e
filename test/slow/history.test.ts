import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connect, withConnection } from '../../src/database/connect';
import type { Connection } from '../../src/database/connection';
import { ConnectionError } from '../../src/database/errors';
import { pushSchema } from '../../src/database/push';
import { analyzeSource } from '../../src/schema/source';
import { CLI, cts, folderWith } from '../support/cli';
import { outputOf } from '../support/compile';
import { columnOf, expectFamily, expectHistory, factsOf, Folder } from '../support/history';
import { useServer } from '../support/live';
import { ONLINE_CHANGES } from '../support/online';
import { POSTGRES_VERSIONS } from '../support/servers';
import { CTS_FAMILIES } from '../support/variants';
import { familiesFor } from '../support/versions';
import { v2 } from '../support/version-2';

const OLD = v2('naming@ snake_case', 'Shop> Id%', 'Sale> Id%, ShopId%, Code, Amount%, Note', 'Sale.index@ Note');
const NEW = v2(
  'naming@ snake_case',
  'Shop> Id%',
  'Sale> Id%, {Shop, Code!^, Amount%!=0, Note, Tag',
  'Sale.index@ Tag',
  'Sale.check@ Amount >= 0',
);
const sales = (count: number) => `INSERT INTO shop VALUES (1);
  INSERT INTO sale (shop_id, code, amount) SELECT 1, n, nullif(n % 100, 0) FROM generate_series(1, ${count}) n;`;

/** A table with rows, and then a migration with every kind of stage. */
async function salesHistory(rows: number) {
  const first = new Folder();
  await first.add(OLD);
  first.write(sales(rows));
  const whole = first.branch();
  await whole.add(NEW, { online: true });
  return { first, whole };
}

const onDisk = (folder: Folder) => folderWith(Object.fromEntries(folder.files));

function start(...args: string[]) {
  const child = spawn(process.execPath, [CLI, ...args], { stdio: ['ignore', 'ignore', 'pipe'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  return { child, ended: once(child, 'close').then(([status]) => ({ status, stderr })), said: () => stderr };
}

async function session(url: string) {
  const connection = await connect(url);
  onTestFinished(() => connection.close());
  return connection;
}

async function until(condition: () => unknown) {
  while (!(await condition())) await sleep(20);
}

const waitingIn = (connection: Connection, pattern: string) => async () =>
  (
    await columnOf(
      connection,
      `SELECT pid FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND query ~ '${pattern}'`,
    )
  )[0];

/** A connection that is lost when so many calls have changed something, before their caller hears of the last. */
function losing(connection: Connection, calls: number): Connection {
  const counted =
    (call: (...args: never[]) => Promise<unknown>) =>
    async (...args: never[]) => {
      const result = await call(...args);
      if (!/^(COMMIT|CREATE|DROP|ALTER|INSERT|UPDATE|DELETE)/.test(args[0]) || --calls > 0) return result;
      await connection.close();
      throw new ConnectionError('Lost.');
    };
  return { ...connection, query: counted(connection.query), run: counted(connection.run) } as Connection;
}

describe.each(POSTGRES_VERSIONS)('a history on PostgreSQL %i', (version) => {
  const database = useServer(version);

  test('four runners at once apply it once, though one builds indexes concurrently while the others wait', async () => {
    const { url, psql } = database();
    const { whole } = await salesHistory(20_000);
    const args = ['--db', url, '--dir', onDisk(whole)];
    const gate = await session(url);
    await gate.run('SELECT pg_advisory_lock(7166479760748013426)');
    const runners = [1, 2, 3, 4].map(() => start('migrate', 'up', ...args));
    await until(() => runners.every(({ said }) => said().includes('Waiting')));
    await gate.close();
    const results = await Promise.all(runners.map(({ ended }) => ended));
    expect(results).toMatchObject(Array(4).fill({ status: 0 }));
    expect(results.flatMap(({ stderr }) => stderr.match(/Applying|Trying again/g) ?? [])).toEqual(
      Array(3).fill('Applying'),
    );
    expect(psql('SELECT count(*) FROM sale UNION ALL SELECT count(*) FROM cts_migrations')).toBe('20000\n3');
    expect(cts(['migrate', 'status', ...args]).status).toBe(0);
  });

  test('a connection that is lost after any statement leaves a history that is true, and the next run finishes', async () => {
    const { url } = database();
    const { first, whole } = await salesHistory(200);
    const observer = await session(url);
    await first.up(observer);
    const before = await factsOf(observer);
    await whole.up(observer);
    const ends = { up: await factsOf(observer), down: before };
    const seen = new Set();
    for (let calls = 1, finished = 0; finished < 2; calls++) {
      finished = 0;
      for (const direction of ['down', 'up'] as const) {
        const lose = (connection: Connection) => whole[direction](losing(connection, calls));
        await withConnection(url, lose).then(
          () => finished++,
          (failure) => expect(failure).toBeInstanceOf(ConnectionError),
        );
        const state = (await whole.states(observer))[2];
        seen.add(`${direction} ${state}`);
        if (state !== 'half-applied')
          expect(await factsOf(observer)).toEqual(state === 'applied' ? ends.up : ends.down);
        if (state === (direction === 'up' ? 'applied' : 'pending')) continue;
        await whole[direction](observer);
        expect(await factsOf(observer), `${direction}, lost after ${calls} calls`).toEqual(ends[direction]);
      }
    }
    expect([...seen]).toEqual(expect.arrayContaining(['up half-applied', 'down half-applied']));
  });

  test.each([2, 1])(
    'an online push of version %i that is stopped after any statement can be run again',
    async (language) => {
      const inLanguage = (source: string) =>
        language === 2 ? source : source.replace('ctsVersion@ 2', '').replace(/^Sale.check@.*/m, 'Sale.Amount.min@ 0');
      const [old, next] = await Promise.all([OLD, NEW].map((source) => outputOf(inLanguage(source))));
      const analysis = await analyzeSource(inLanguage(NEW), undefined, {});
      const push = (connection: Connection) =>
        pushSchema(connection, analysis, { allowsLoss: false, isOnline: true, show() {} });
      const { url } = database(next);
      const observer = await session(url);
      const expected = await factsOf(observer);
      for (let calls = 1, isFinished = false; !isFinished; calls++) {
        await observer.run(`DROP TABLE sale, shop; ${old} ${sales(200)}`);
        await withConnection(url, (connection) => push(losing(connection, calls))).then(
          () => (isFinished = true),
          (failure) => expect(failure).toBeInstanceOf(ConnectionError),
        );
        await push(observer);
        expect(await factsOf(observer), `lost after ${calls} calls`).toEqual(expected);
      }
    },
  );

  test.each(['killed', 'cut off'])(
    'a runner that is %s in the middle of a statement is recovered from',
    async (how) => {
      const { url, psql } = database();
      const { first, whole } = await salesHistory(200);
      const args = ['--db', url, '--dir', onDisk(whole)];
      const [observer, writer] = [await session(url), await session(url)];
      await first.up(observer);
      const stopIn = async (statement: string, obstacle: string) => {
        await writer.run(`BEGIN; ${obstacle}`);
        const { child, ended } = start('migrate', 'up', ...args);
        let pid;
        await until(async () => (pid = await waitingIn(observer, statement)()));
        if (how === 'killed') child.kill('SIGKILL');
        else await observer.query(`SELECT pg_terminate_backend(${pid})`);
        const { status, stderr } = await ended;
        if (how !== 'killed')
          expect([status, stderr]).toEqual([2, expect.stringMatching(/was lost.* It was at .*\.up\.sql:\d+\.\n$/)]);
        await until(async () => !(await waitingIn(observer, statement)()));
        await writer.run('ROLLBACK');
      };
      await stopIn('^CREATE.*CONCURRENTLY', "UPDATE sale SET note = 'a' WHERE id = 1");
      expect(psql('SELECT count(*) FROM pg_index WHERE NOT indisvalid')).toBe('1');
      expect(cts(['migrate', 'status', ...args])).toMatchObject({
        status: 1,
        stdout: expect.stringContaining('half-applied'),
      });
      await stopIn('FOREIGN KEY', 'LOCK shop IN ROW EXCLUSIVE MODE');
      expect(psql("SELECT count(*) FROM pg_attribute WHERE attname = 'tag'")).toBe('0');
      expect(cts(['migrate', 'up', ...args]).status).toBe(0);
      const fresh = database(await outputOf(NEW));
      expect(await factsOf(observer)).toEqual(await withConnection(fresh.url, factsOf));
    },
  );

  test('an ALTER that waits for a lock lets readers pass, and gives up with its place or goes on', async () => {
    const { url } = database();
    const folder = new Folder();
    await folder.add(OLD);
    const [holder, reader] = [await session(url), await session(url)];
    await folder.up(holder);
    await folder.add(`${OLD}Shop.description@ a\n`.replace('Shop> Id%', 'Shop> Id%, Name'));
    const args = ['migrate', 'up', '--db', url, '--dir', onDisk(folder)];
    await holder.run('BEGIN; TABLE shop');
    const failing = start(...args);
    await until(waitingIn(reader, '^ALTER'));
    // The holder is still there, so this returns only because the ALTER steps out of the queue.
    expect(await columnOf(reader, 'SELECT count(*) FROM shop')).toEqual(['0']);
    expect(await failing.ended).toEqual({ status: 1, stderr: expect.stringMatching(/\.up\.sql:6: .*lock timeout/) });
    const patient = start(...args);
    await until(() => patient.said().includes('Trying again'));
    await holder.run('COMMIT');
    expect((await patient.ended).status).toBe(0);
  });

  test('an online migration of a million rows runs beside a writer, and no write fails', async () => {
    const { url, psql } = database();
    const { first, whole } = await salesHistory(1_000_000);
    const writer = await session(url);
    await first.up(writer);
    const { child, ended } = start('migrate', 'up', '--db', url, '--dir', onDisk(whole));
    const beside = new Set();
    let writes = 0;
    const active =
      "SELECT substring(query from 'INDEX CONCURRENTLY|VALIDATE') FROM pg_stat_activity WHERE state = 'active' AND wait_event_type IS DISTINCT FROM 'Lock' AND pid <> pg_backend_pid()";
    for (; child.exitCode === null; writes++) {
      const before = await columnOf(writer, active);
      await writer.run(`BEGIN; INSERT INTO shop VALUES (${writes + 2});
        INSERT INTO sale (shop_id, code, amount) VALUES (1, 'w${writes}', 1);
        UPDATE sale SET note = 'n' WHERE id = ${100 * (writes + 1)}; COMMIT`);
      for (const work of await columnOf(writer, active)) if (before.includes(work)) beside.add(work);
      await sleep(5);
    }
    expect(await ended).toMatchObject({ status: 0 });
    expect([...beside]).toEqual(expect.arrayContaining(['INDEX CONCURRENTLY', 'VALIDATE']));
    expect(psql('SELECT count(*) FROM sale')).toBe(String(1_000_000 + writes));
    expect(await factsOf(writer)).toEqual(await withConnection(database(await outputOf(NEW)).url, factsOf));
  });

  test('each kind of online change goes up and down', async () => {
    const connection = await session(database().url);
    for (const { old, next, rows } of ONLINE_CHANGES) {
      const versions = await Promise.all(
        [old, next].map(async (source) => ({ source, script: await outputOf(source) })),
      );
      await expectHistory(connection, versions, true, rows);
    }
  });

  test.for([...familiesFor(version), ...CTS_FAMILIES])(
    '$name goes online through all its variants, and back',
    async (family) => expectFamily(await session(database().url), family, true),
  );

  test('a role that may not make the history gets one line', async () => {
    const { url, psql } = database();
    psql('REVOKE CREATE ON SCHEMA public FROM pg_database_owner');
    const { first } = await salesHistory(1);
    expect(cts(['migrate', 'up', '--db', url, '--dir', onDisk(first)])).toMatchObject({
      status: 1,
      stderr: 'cts: The role lacks a privilege: permission denied for schema public.\n',
    });
  });
});
