import { spawn } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CLI, cts, folderWith } from '../support/cli';
import { lines } from '../support/compile';
import { blocks } from '../support/docs';

const v2 = (...parts: string[]) => lines('ctsVersion@ 2', ...parts);
const SHOP = {
  '.git': '',
  'db/shop.cts': v2('include@ parts/sales.cts', 'Buyer> Id%, Tags[], Note'),
  'db/parts/sales.cts': v2('include@ ../shop.cts, lines.cts', 'Sale> Id%, {Buyer'),
  'db/parts/lines.cts': 'Line> Id%, {Sale, {Buyer\n',
};
const BROKEN = { ...SHOP, 'db/parts/lines.cts': 'Line> Id%\nBuyer> Id%\n' };
const placesIn = (stderr: string) => stderr.match(/^\S+(?=: error)/gm)?.map((place) => place.replaceAll('\\', '/'));

test("the manual's example compiles", () => {
  const examples = [...blocks('docs/files.md', 'cts'), ...blocks('docs/files.md', 'sql')];
  const cwd = folderWith(Object.fromEntries(examples.map((text) => [text.split(/\s/)[1], text])));
  expect(cts(['compile', 'schema.cts'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/CREATE TABLE "?loan[^]*CREATE VIEW overdue/),
    stderr: '',
  });
});

test('a diagnostic and its note each show their own file', () => {
  const { status, stderr } = cts(['compile', 'db/shop.cts'], { cwd: folderWith(BROKEN) });
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /^db.shop\.cts:3:1: error.*\n {2}3 \| Buyer> Id%, Tags[^]*\(db.parts.lines\.cts:2:1\)\n {2}2 \| Buyer> Id%\n/,
  );
});

test('a missing file and a folder are errors at their places', () => {
  const cwd = folderWith({ 'a.cts': v2('include@ none.cts, parts'), 'parts/b.cts': '' });
  expect(cts(['compile', 'a.cts'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^a\.cts:2:10: .*no such file[^]*\na\.cts:2:20: .*a directory/),
  });
});

test('stdin cannot include', () => {
  const cwd = join(folderWith(SHOP), 'db');
  expect(cts(['diff', '-', 'shop.cts'], { cwd, input: SHOP['db/shop.cts'] })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^<stdin>:2:10: error\[cannot-include\].*stdin/),
  });
});

test.each([[['compile', 'db/shop.cts']], [['diff', '-', 'db/shop.cts']]])('%j does not overwrite a part', (args) => {
  const cwd = folderWith(SHOP);
  expect(cts([...args, '-o', 'db/parts/lines.cts'], { cwd, input: '' }).status).toBe(2);
  expect(readFileSync(join(cwd, 'db/parts/lines.cts'), 'utf8')).toBe(SHOP['db/parts/lines.cts']);
});

describe('check', () => {
  test('finds the schema of a part', () => {
    const cwd = join(folderWith(SHOP), 'db/parts');
    expect(cts(['check', 'lines.cts'], { cwd })).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  test('reports a schema once, and a file outside it alone', () => {
    const cwd = folderWith({ ...BROKEN, 'db/other.cts': 'T> {Buyer' });
    const { stderr } = cts(['check', 'db/shop.cts', 'db/parts/lines.cts', 'db/other.cts', 'db/parts/sales.cts'], {
      cwd,
    });
    expect(placesIn(stderr)).toEqual(['db/shop.cts:3:1', 'db/other.cts:1:5']);
  });

  test('needs a first file in another folder to be named', () => {
    const cwd = folderWith({
      '.git': '',
      'app/a.cts': v2('include@ ../lib/b.cts', 'A> Id%'),
      'lib/b.cts': 'B> Id%, {A',
    });
    expect(cts(['check', 'lib/b.cts'], { cwd }).status).toBe(1);
    expect(cts(['check', 'lib/b.cts', 'app/a.cts'], { cwd }).status).toBe(0);
  });

  test('takes a shared part in each of its schemas, and names its file in JSON', () => {
    const cwd = folderWith({
      '.git': '',
      'a.cts': v2('include@ c.cts', 'A> Id%'),
      'b.cts': v2('include@ c.cts'),
      'c.cts': 'C> Id%, {A',
    });
    const found = JSON.parse(cts(['check', 'c.cts', '--format', 'json'], { cwd }).stdout);
    expect(found).toMatchObject([{ file: 'c.cts', code: 'unknown-table' }]);
  });
});

test('fmt knows from the whole schema which spaces in a part are data', () => {
  const files = {
    '.git': '',
    'a.cts': v2('include@ b.cts,c.sql', 'T>Id%,Tags[],Note'),
    'b.cts': 'T+[a,b],[ c ] d',
    'c.sql': '  x=1\n\n\n',
  };
  const cwd = folderWith(files);
  expect(cts(['fmt', 'b.cts', 'c.sql'], { cwd })).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(['a.cts', 'b.cts', 'c.sql'].map((name) => readFileSync(join(cwd, name), 'utf8'))).toEqual([
    files['a.cts'],
    'T+ [a, b], [ c ] d\n',
    files['c.sql'],
  ]);
});

test('--watch follows the includes as they change', async () => {
  const cwd = folderWith({ 'a.cts': v2('include@ b.cts'), 'b.cts': 'B> Id%' });
  const watcher = spawn(process.execPath, [CLI, 'compile', 'a.cts', '-o', 'a.sql', '--watch'], { cwd });
  onTestFinished(() => void watcher.kill());
  let log = '';
  watcher.stderr.on('data', (chunk) => (log += chunk));
  const after = async (change: () => void, message: RegExp) => {
    log = '';
    change();
    await expect.poll(() => log, { timeout: 60_000 }).toMatch(message);
    return readFileSync(join(cwd, 'a.sql'), 'utf8');
  };
  expect(await after(() => {}, /Compiled/)).toContain('"B"');
  await after(() => writeFileSync(join(cwd, 'b.cts'), 'include@ c.cts'), /no such file[^]*Watching/);
  expect(await after(() => writeFileSync(join(cwd, 'c.cts'), 'C> Id%'), /Compiled/)).toContain('"C"');
  await after(() => rmSync(join(cwd, 'c.cts')), /no such file/);
});
