// A push beside other sessions and other roles.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { plan, push } from '../../src/database';
import { connect } from '../../src/database/connect';
import { pushSchema } from '../../src/database/push';
import { analyzeSource } from '../../src/schema/source';
import { CLI, cts, folderWith } from '../support/cli';
import { blocks } from '../support/docs';
import { HARBOUR, useServer } from '../support/live';
import { pusher, v2 } from '../support/push';
import { POSTGRES_VERSIONS } from '../support/servers';
import { WRITINGS } from '../support/variant-migrations';

const fileWith = (source: string) => join(folderWith({ 'schema.cts': source }), 'schema.cts');

async function session(url: string) {
  const connection = await connect(url);
  onTestFinished(() => connection.close());
  return connection;
}

describe.each(POSTGRES_VERSIONS)('PostgreSQL %i', (version) => {
  const databaseWith = useServer(version);
  beforeAll(
    () => void databaseWith().psql('CREATE USER reader; CREATE ROLE keeper; GRANT keeper TO plain', 'postgres'),
  );

  test('planning changes nothing, and takes no lock that a writer would wait for', async () => {
    const database = databaseWith(`${HARBOUR} GRANT SELECT ON ship TO reader;`);
    const before = database.dump();
    // A lock that would block this writer has to wait for it, and then runs into the timeout.
    const writer = await session(database.url);
    await writer.run('BEGIN; LOCK ship, tide, signal, ferry, all_ferries, "Port Office".berth IN ROW EXCLUSIVE MODE');
    const source = WRITINGS['as SQL lines'](
      `${HARBOUR.replace(/^ALTER INDEX .* RENAME .*/m, '')} GRANT SELECT ON ship TO reader;`,
    );
    const { plan, attempt } = pusher(await session(`${database.url}?options=-c%20statement_timeout%3D25s`));
    expect(await plan(source)).toEqual({ sql: '', notes: [] });
    const { sql, outcome } = await attempt(
      source
        .replace("kind LIKE 'c%'", 'false')
        .replace('CREATE TABLE nothing ();', 'ALTER TABLE ship ADD UNIQUE (built);'),
      false,
    );
    expect([sql, outcome]).toEqual(['', 'refused']);
    await writer.run('ROLLBACK');
    expect(database.dump()).toBe(before);
  });

  test('a role that may only connect can check for drift', async () => {
    const database = databaseWith();
    const schema = fileWith(v2('T> Id%, A=x', "T.check@ A <> ''", "| create view v as select a || 'b' from t;"));
    await push(database.url, { schema });
    const url = `${database.url.replace('plain', 'reader')}?options=-c%20default_transaction_read_only%3Don`;
    expect(await plan(url, { schema })).toEqual({ output: '', diagnostics: [] });
    database.psql('CREATE INDEX by_hand ON t (a)');
    expect(cts(['diff', url, schema, '--exit-code'])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('DROP INDEX "by_hand";'),
    });
  });

  test('what is made again keeps its owner and its grants', async () => {
    const database = databaseWith();
    const source = (type: string, values: string, key: string) =>
      v2(
        `Size? ${values}`,
        `T> Id%, A:${type}, ~Size`,
        'Log> -, Id:bigserial, Day:date',
        `Log.partitionBy@ ${key} (Day)`,
        '| create view v as select id, a from t; create materialized view m as select a from t;',
        `| create function f(${type}) returns int security definer return 1;`,
      );
    const { push } = pusher(await session(database.url));
    await push(source('int', 's, m', 'list'));
    database.psql(`
      GRANT CREATE ON SCHEMA public TO keeper; ALTER VIEW v OWNER TO keeper; GRANT SELECT ON v TO reader WITH GRANT OPTION; GRANT UPDATE (a) ON v TO reader;
      REVOKE ALL ON FUNCTION f FROM PUBLIC; REVOKE USAGE ON TYPE size FROM PUBLIC; GRANT INSERT (day), SELECT ON log TO reader; GRANT USAGE ON log_id_seq TO reader;
      ALTER DEFAULT PRIVILEGES GRANT DELETE ON TABLES TO reader`);
    const access = () =>
      database.psql(`
        SELECT name, owner::regrole, grantee::regrole, privilege_type, is_grantable FROM (
          SELECT relname, relowner, coalesce(relacl, acldefault('r', relowner)) FROM pg_class WHERE oid > 16383 AND relkind IN ('v', 'm', 'p', 'S')
          UNION ALL SELECT attname, 0, attacl FROM pg_attribute WHERE attrelid > 16383
          UNION ALL SELECT proname, proowner, proacl FROM pg_proc WHERE oid > 16383
          UNION ALL SELECT typname, typowner, typacl FROM pg_type WHERE oid > 16383) t (name, owner, list), aclexplode(list) ORDER BY 1, 2, 3, 4`);
    const before = access();
    const { sql } = await push(source('bigint', 'm, s', 'range'));
    for (const drop of ['VIEW', 'MATERIALIZED VIEW', 'FUNCTION', 'TYPE', 'TABLE'])
      expect(sql).toContain(`DROP ${drop}`);
    expect(access()).toBe(before);
  });

  test("extensions stay, wherever they are, and a role's own namespace gets nothing", async () => {
    const database = databaseWith(`
      CREATE SCHEMA plain; CREATE SCHEMA extensions; CREATE EXTENSION citext SCHEMA extensions; CREATE EXTENSION pg_trgm SCHEMA extensions;
      CREATE EXTENSION hstore; DO $$BEGIN EXECUTE format('ALTER DATABASE %I SET search_path = "$user", public, extensions', current_database()); END$$`);
    const { push } = pusher(await session(database.url));
    await push(
      v2(
        'extension@ citext, pg_trgm',
        'T> Id%, A:citext=x, B',
        "T.check@ A <> ''",
        'T.index@ B gin_trgm_ops using gin',
        '| create function f(a citext) returns int return 1;',
      ),
    );
    expect(
      database.psql("SELECT count(*) FROM pg_extension; SELECT schemaname FROM pg_tables WHERE tablename = 't'"),
    ).toBe('4\npublic');
  });

  test('four pushes at once apply a plan once', async () => {
    const database = databaseWith(
      "CREATE TABLE t (id bigserial PRIMARY KEY, a text, b text); INSERT INTO t VALUES (1, 'a', 'b')",
    );
    const schema = fileWith(v2('T> Id%, A, B, C', 'T.B.was@ A', 'T.C.was@ B'));
    const results = await Promise.all([1, 2, 3, 4].map(() => push(database.url, { schema })));
    expect(results.filter(({ output }) => output !== '')).toHaveLength(1);
    expect(database.psql('SELECT a, b, c FROM t')).toBe('|a|b');
  });

  test('a plan that is outdated by the time of the answer is not applied', async () => {
    const database = databaseWith('CREATE TABLE t (id bigserial PRIMARY KEY)');
    const confirm = async () => database.psql('ALTER TABLE t ADD late text') === '';
    const settings = { allowsLoss: true, isOnline: false, show: () => undefined, confirm };
    expect(await pushSchema(await session(database.url), await analyzeSource(v2('T> Id%, A')), settings)).toBe(
      'outdated',
    );
    expect(database.psql("SELECT attname FROM pg_attribute WHERE attrelid = 't'::regclass AND attnum > 1")).toBe(
      'late',
    );
  });

  test('a push replaces the invalid index that a failed build has left', async () => {
    const database = databaseWith(
      'CREATE TABLE t (id bigserial PRIMARY KEY, a bigint); INSERT INTO t (a) VALUES (1), (1)',
    );
    expect(() => database.psql('CREATE UNIQUE INDEX CONCURRENTLY t_a_idx ON t (a)')).toThrow();
    const schema = fileWith(v2('T> Id%, A%', 'T.uniqueIndex@ A'));
    await expect(push(database.url, { schema })).rejects.toMatchObject({
      name: 'MigrationError',
      diagnostics: [{ code: 'blocking-rows', line: 4 }],
    });
    database.psql('DELETE FROM t WHERE id = 2');
    await push(database.url, { schema, online: true });
    expect(database.psql("SELECT indisvalid FROM pg_index WHERE indrelid = 't'::regclass")).toBe('t\nt');
  });

  test('a lost connection leaves the database as it was', () => {
    const database = databaseWith('CREATE TABLE t (id bigserial PRIMARY KEY)');
    const schema = fileWith(
      v2(
        'T> Id%, A',
        '| create materialized view m as select pg_terminate_backend(pg_backend_pid()), pg_sleep(5) is null;',
      ),
    );
    const before = database.dump();
    const { status, stderr } = cts(['push', schema, '--db', database.url, '--yes']);
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/^cts: The connection to .* was lost: .* It was at <plan>:\d+\.\n$/m),
    ]);
    expect(database.dump()).toBe(before);
  });

  test('the example of the docs is real', () => {
    const [[script], [source], [output]] = ['sql', 'cts', 'text'].map((language) =>
      blocks('docs/database.md', language),
    );
    const cwd = folderWith({ 'schema.cts': source });
    expect(cts(['push', '--db', databaseWith(script).url], { cwd })).toEqual({ status: 1, stdout: '', stderr: output });
  });

  test('a push asks on a terminal, and elsewhere needs --yes', () => {
    const { url, psql } = databaseWith();
    const args = ['push', fileWith(v2('T> Id%')), '--db', url];
    const onTerminal = (input: string) =>
      spawnSync('script', ['-qec', [process.execPath, CLI, ...args].join(' '), '/dev/null'], {
        input,
        encoding: 'utf8',
      });
    expect(cts(args, { input: 'y\n' })).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('CREATE TABLE'),
      stderr: expect.stringContaining('pass --yes'),
    });
    expect(onTerminal('\n')).toMatchObject({ status: 1, stdout: expect.stringContaining('[y/N]') });
    expect(psql("SELECT to_regclass('t')")).toBe('');
    expect(onTerminal('y\n').status).toBe(0);
    expect(psql("SELECT to_regclass('t')")).toBe('t');
  });
});
