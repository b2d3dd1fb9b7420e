import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cts, EXAMPLES, folderWith } from '../support/cli';

const FILES = { 'a.cts': 'T> Id%\n', 'b.cts': 'T> Id%, Note\n', 'bad.cts': 'T> Id%, {Nope\n', 'out.sql': 'kept' };
const ADDITION = 'BEGIN;\n\nALTER TABLE "T" ADD COLUMN "Note" VARCHAR NULL;\n\nCOMMIT;\n';
const run = (args: string[], input = '', cwd = folderWith(FILES)) => cts(['diff', ...args], { cwd, input });

test('either schema can come from stdin', () => {
  expect(run(['-', 'b.cts'], FILES['a.cts'])).toEqual({ status: 0, stdout: ADDITION, stderr: '' });
  expect(run(['a.cts', '-'], FILES['b.cts'])).toEqual({ status: 0, stdout: ADDITION, stderr: '' });
});

test('the same schema twice gives no SQL', () => {
  expect(run([EXAMPLES[0], EXAMPLES[0]])).toEqual({
    status: 0,
    stdout: '',
    stderr: 'cts: The database needs no change.\n',
  });
});

test('a loss is refused, and -o is left alone until it is allowed', () => {
  const cwd = folderWith(FILES);
  const refused = run(['b.cts', 'a.cts', '-o', 'out.sql'], '', cwd);
  expect(refused).toMatchObject({ status: 1, stdout: '' });
  expect(refused.stderr).toMatch(/^b\.cts:1:9: error\[data-loss\][^]*--allow-data-loss\.\n$/);
  expect(readFileSync(join(cwd, 'out.sql'), 'utf8')).toBe('kept');
  const allowed = run(['b.cts', 'a.cts', '-o', 'out.sql', '--allow-data-loss'], '', cwd);
  expect(allowed).toMatchObject({ status: 0, stdout: '', stderr: expect.stringContaining('warning[data-loss]') });
  expect(readFileSync(join(cwd, 'out.sql'), 'utf8')).toContain('DROP COLUMN "Note"');
});

test('each error stands under its own file, however many the other has', () => {
  const { status, stderr } = run(['-', 'bad.cts'], Array.from({ length: 150 }, (_, n) => `T${n}> {Nope\n`).join(''));
  expect(status).toBe(1);
  expect(stderr).toMatch(/^<stdin>:1:\d+: error[^]*^bad\.cts:1:10: error\[unknown-table\]/m);
});

test.each([
  [['a.cts'], 'two files'],
  [['a.cts', 'b.cts', 'bad.cts'], 'two files'],
  [['-', '-'], 'stdin'],
  [['a.cts', 'none.cts'], 'Cannot read none.cts'],
  [['a.cts', 'b.cts', '-o', 'b.cts'], 'will not be overwritten'],
  [['a.cts', 'b.cts', '--allow-dataloss'], '--allow-data-loss'],
])('%j is wrong usage', (args, message) => {
  expect(run(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});
