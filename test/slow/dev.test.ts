import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { installPackages } from '../../scripts/lib/debian.mjs';
import { LOADABLE } from '../../src/database/embedded/extensions';
import { Listener } from '../../src/database/embedded/server';
import { CLI, cts, folderWith } from '../support/cli';
import { lines } from '../support/compile';
import { connectTo, startDev } from '../support/dev';

const schemaOf = (...rest: string[]) => lines('ctsVersion@ 2', 'naming@ snake_case', 'output@ kysely db.ts', ...rest);
const dev = (cwd: string, ...args: string[]) => startDev(process.execPath, [CLI, 'dev', '--port', '0', ...args], cwd);

test('a database lives through saves, mistakes, other clients and restarts', async () => {
  installPackages('postgresql-15');
  const cwd = folderWith({ 'schema.cts': schemaOf('Note> Id%, Text!', 'Note+ seeded') });
  const save = (...rest: string[]) => writeFileSync(join(cwd, 'schema.cts'), schemaOf(...rest));
  const types = () => readFileSync(join(cwd, 'db.ts'), 'utf8');
  let running = dev(cwd);
  const url = await running.url();
  let sql = await connectTo(url);
  const notes = () => sql({ name: 'notes', text: 'SELECT text FROM public.note ORDER BY id' });
  expect(await notes()).toEqual(['seeded']);
  execFileSync('psql', ['-X', url, '-c', 'COPY note (text) FROM STDIN'], { input: 'mine\n' });

  expect(cts(['dev', '--reset'], { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining(url) });

  // A new extension restarts PGlite under a client that has settings, a temporary table and an open transaction.
  await sql('CREATE TEMP TABLE note (); SET search_path = nowhere; SET default_transaction_read_only = on');
  await sql('BEGIN');
  save('extension@ citext', 'Note> Id%, Text!, Tag:citext', 'Note+ seeded, A', 'Note+ second');
  await running.printed(/migration waits for a client/);
  await sql('COMMIT');
  expect(await running.printed(/Up to date: migrated, added 1 record, changed 1 record, wrote db.ts/)).toContain(
    'temporary',
  );
  expect(await notes()).toEqual(['seeded', 'mine', 'second']);
  expect(await sql('SHOW search_path')).toEqual(['nowhere']);
  expect(types()).toContain('tag');

  save('Note> Id%, {Missing');
  expect(await running.printed(/keeps running/)).toContain('unknown-table');
  save('extension@ postgis', 'Note> Id%, Text!');
  expect(await running.printed(/keeps running/)).toContain('does not have the extension "postgis"');
  save('Note> Id%, Text!');
  const [, advice] = /cts (push .*)/.exec(await running.printed(/--reset/))!;
  expect(types()).toContain('tag');
  expect(cts([...advice.split(' '), '--yes'], { cwd }).status).toBe(0);
  save('Note> Id%, Text!');
  await running.printed(/Up to date: wrote db.ts/);
  expect(cts(['import', url]).stdout).not.toContain('cts_dev');

  await sql("RESET ALL; COMMIT; BEGIN READ WRITE; INSERT INTO note (text) VALUES ('last'); COMMIT");
  await sql("BEGIN; INSERT INTO note (text) VALUES ('never committed')");
  await running.stop('SIGKILL');
  save('Note> Id%, Text!', 'Note+ seeded');
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    running = dev(cwd);
    sql = await connectTo(await running.url());
    expect(await notes()).toEqual(['seeded', 'mine', 'second', 'last']);
    await sql('BEGIN');
    expect(await running.stop(signal)).toBe(0);
  }

  const node = (program: string) => dev(cwd, '--', process.execPath, '-e', program);
  running = node('console.log("url", process.env.DATABASE_URL); process.exit(7)');
  await running.printed(/^url postgres:\/\/postgres@127.0.0.1:\d+/m);
  expect(await running.exited).toBe(7);
  running = node('console.log("started"); setInterval(() => {}, 1000)');
  await running.printed(/^started/m);
  expect(await running.stop('SIGTERM')).toBe(143);
  running = dev(cwd, '--', 'no-such-command');
  await running.printed(/no such command/);
  expect(await running.exited).toBe(2);
  save('Other> Id%');
  running = node('');
  await running.printed(/command was not run/);
  expect(await running.exited).toBe(1);

  save(`extension@ ${LOADABLE.join(', ')}`, 'Note> Id%, Text!', 'Note+ seeded');
  sql = await connectTo(await dev(cwd, '--reset').url());
  expect(await notes()).toEqual(['seeded']);
  expect(await sql('SELECT count(*) - 1 FROM pg_extension')).toEqual([String(LOADABLE.length)]);
});

test('what a client has changed is noticed at a save and at a start, though neither reads the whole catalog', async () => {
  const source = schemaOf('Fare> Code, Price%^', 'Fare.sync@ true', 'Fare+ adult, 12');
  const cwd = folderWith({ 'schema.cts': source });
  let running = dev(cwd);
  let sql = await connectTo(await running.url());
  const restart = async () => {
    await running.stop('SIGKILL');
    running = dev(cwd);
    const summary = await running.printed(/Up to date.*\n/);
    sql = await connectTo(await running.url());
    return summary;
  };
  // The catalog is read ahead in this pause.
  await sleep(1000);
  await sql('ALTER TABLE fare DROP CONSTRAINT fare_price_key');
  writeFileSync(join(cwd, 'schema.cts'), `${source}\n`);
  await running.printed(/Up to date: migrated/);
  await sql('ALTER TABLE fare DROP CONSTRAINT fare_price_key');
  expect(await restart()).toContain('migrated');
  await sql('UPDATE fare SET price = 1');
  expect(await restart()).toContain('migrated');
  rmSync(join(cwd, 'db.ts'));
  expect(await restart()).toContain('Up to date: wrote db.ts.');
  expect(await sql('SELECT * FROM fare')).toEqual(['adult 12']);
});

test('a busy port, a wrong port and a wrong schema stop it before it makes a folder', async () => {
  const cwd = folderWith({ 'schema.cts': 'Note> Id%', 'wrong.cts': 'Note> {Missing' });
  const other = await Listener.on(0);
  onTestFinished(() => other.close());
  const run = (...args: string[]) => cts(['dev', ...args], { cwd });
  expect(run('--port', String(other.address.port))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/in use.*--port/),
  });
  expect(run('--port', '70000').status).toBe(2);
  expect(run('wrong.cts').status).toBe(1);
  expect(existsSync(join(cwd, '.cts-dev'))).toBe(false);
});

test.each([
  ['out', '../outside', 'out/new/db.ts'],
  ['db.ts', '../outside/missing.ts', 'db.ts'],
  ['db.ts', 'schema.cts', 'db.ts'],
])('an output does not follow the link %s to %s', (link, target, path) => {
  const parent = folderWith({ 'project/schema.cts': `ctsVersion@ 2\noutput@ zod ${path}\n` });
  const cwd = join(parent, 'project');
  mkdirSync(join(parent, 'outside'));
  symlinkSync(target, join(cwd, link));
  expect(cts(['generate'], { cwd })).toMatchObject({ status: 1, stderr: expect.stringContaining('invalid-output') });
});
