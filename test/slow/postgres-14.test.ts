// The oldest version that is supported. `CTS_POSTGRES=14` runs the other suites on it.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { cts, folderWith } from '../support/cli';
import { HARBOUR } from '../support/live';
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
