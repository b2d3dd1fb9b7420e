import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cts, folderWith, ROOT } from '../support/cli';

const SQL = `CREATE TABLE note (id bigserial PRIMARY KEY, body text);\nINSERT INTO note (body) VALUES ('hi');\n`;

test('reads stdin, and writes CTS to stdout', () => {
  expect(cts(['import', '-', '--data'], { input: SQL })).toEqual({
    status: 0,
    stdout: 'ctsVersion@ 2\nnaming@ snake_case\n\nNote> Id%, Body\n\nNote+ hi\n',
    stderr: '',
  });
});

test('lists every warning on stderr with its line, however many there are', () => {
  const calls = Array.from({ length: 150 }, (_, index) => `SELECT f${index}();\n`);
  const cwd = folderWith({ 'a.sql': SQL + calls.join('') });
  const { status, stdout, stderr } = cts(['import', 'a.sql', '-o', 'a.cts'], { cwd });
  expect([status, stdout]).toEqual([0, '']);
  expect(stderr).toContain('a.sql:152:1: warning[left-out]: The statement "SELECT f149()" is left out: it is not run.');
  expect(readFileSync(join(cwd, 'a.cts'), 'utf8')).toContain(
    '// Line 152: The statement "SELECT f149()" is left out: it is not run.',
  );
});

test('--no-names leaves out the names of constraints', () => {
  const input = 'CREATE TABLE note (id bigserial CONSTRAINT pk PRIMARY KEY);';
  expect(cts(['import', '-'], { input }).stdout).toContain('Note.primaryKey@ pk: Id');
  expect(cts(['import', '-', '--no-names'], { input }).stdout).not.toContain('pk');
});

test('after an error, exits with 1 and writes nothing', () => {
  const cwd = folderWith({ 'a.sql': 'CREATE TABLE (', 'a.cts': 'old' });
  const { status, stderr } = cts(['import', 'a.sql', '-o', 'a.cts'], { cwd });
  expect(status).toBe(1);
  expect(stderr).toContain('a.sql:1:14: error[sql-syntax]');
  expect(readFileSync(join(cwd, 'a.cts'), 'utf8')).toBe('old');
});

test.each([[[]], [['a.sql', 'b.sql']], [['missing.sql']], [['a.sql', '-o', 'a.sql']], [['a.sql', '--date']]])(
  'exits with 2 for %j',
  (args) => {
    const { status, stderr } = cts(['import', ...args], { cwd: folderWith({ 'a.sql': SQL }) });
    expect(status).toBe(2);
    expect(stderr).toMatch(/^cts: .*\n$/);
  },
);

test("the library's ES module loads Postgres's parser only on demand", () => {
  const bundle = readFileSync(join(ROOT, 'dist/compiler.mjs'), 'utf8');
  expect(bundle.includes('import("libpg-query")')).toBe(true);
  expect(bundle.includes('from "libpg-query"')).toBe(false);
});
