// The oldest version that is supported. `CTS_POSTGRES=14` runs the other suites on it.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { cts, folderWith } from '../support/cli';
import { HARBOUR, useServer } from '../support/live';
import { v2 } from '../support/push';
import { startPostgres } from '../support/servers';

test('a database of PostgreSQL 14 is imported by url, pushed and migrated, and then plans empty', async () => {
  const server = await startPostgres(14);
  onTestFinished(server.stop);
  // Not createDatabase: here "public" belongs to the superuser, as it does by default in this version.
  const [original, pushed, migrated] = ['original', 'pushed', 'migrated'].map((name) => {
    server.psql('postgres', `CREATE DATABASE ${name}`);
    const { host, port, user } = server.connection(name);
    return `postgres://${user}@${host}:${port}/${name}`;
  });
  server.psql('original', HARBOUR);
  const cwd = folderWith();
  const run = (...args: string[]) => {
    const { status, stdout, stderr } = cts(args, { cwd });
    expect(status, `${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  };

  run('import', original, '-o', 'schema.cts');
  run('diff', original, 'schema.cts', '--exit-code');
  run('push', '--db', pushed, '--yes');
  run('diff', pushed, original, '--exit-code');

  run('migrate', 'new', 'first');
  appendFileSync(join(cwd, 'schema.cts'), '\nnote> id%, body!^\n');
  run('migrate', 'new', 'second');
  run('migrate', 'up', '--db', migrated);
  run('diff', migrated, 'schema.cts', '--exit-code');
  expect(server.psql('migrated', "INSERT INTO note (body) VALUES ('a') RETURNING id")).toBe('1\n');
});

describe('a column that was computed with a function', () => {
  const databaseWith = useServer(14);
  const FUNCTION = '| create function f(x bigint) returns bigint immutable return x * 2;';
  const TABLE = 't> id%, a%, b%';

  test.each([
    ['in the same push', []],
    ['in a later push', [v2(FUNCTION, TABLE)]],
  ])('is not lost when the function is dropped %s', (_, between) => {
    const { url, psql } = databaseWith();
    const push = (input: string) => cts(['push', '-', '--db', url, '--yes'], { input });
    const other = '| create function g() returns int return 1;';
    expect(push(v2(FUNCTION, other, TABLE, 't.b.computed@ f(a)')).status).toBe(0);
    psql('INSERT INTO t (a) VALUES (4)');
    for (const source of between) expect(push(source).status).toBe(0);
    expect(push(v2(TABLE))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/<plan>:\d+: .*would also drop column b of table t/),
    });
    expect(psql('TABLE t')).toBe('1|4|8');
  });

  test('is not lost by a script that psql runs', () => {
    const { psql } = databaseWith();
    const cwd = folderWith({ 'old.cts': v2(FUNCTION, TABLE, 't.b.computed@ f(a)', 't+ 4'), 'new.cts': v2(TABLE) });
    psql(cts(['compile', 'old.cts'], { cwd }).stdout);
    const migration = cts(['diff', 'old.cts', 'new.cts'], { cwd }).stdout;
    expect(() => psql(migration)).toThrow('column "b" of relation "t" does not exist');
    expect(psql('TABLE t')).toBe('1|4|8');
  });
});
