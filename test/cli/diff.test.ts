import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cts, folderWith } from '../support/cli';

function project() {
  const cwd = folderWith({ 'a.cts': 'T> Id%', 'b.cts': 'T> Id%, Note', 'earlier.sql': 'kept' });
  return {
    diff: (...args: string[]) => cts(['diff', ...args], { cwd }),
    read: (name: string) => readFileSync(join(cwd, name), 'utf8'),
  };
}

test('with no change, -o leaves an existing file alone and says so', () => {
  const { diff, read } = project();
  expect(diff('a.cts', 'a.cts', '-o', 'earlier.sql')).toEqual({
    status: 0,
    stdout: '',
    stderr: 'cts: The database needs no change. earlier.sql was left as it is.\n',
  });
  expect(read('earlier.sql')).toBe('kept');
});

test('with no change, -o makes a new file empty, and still refuses a directory', () => {
  const { diff, read } = project();
  expect(diff('a.cts', 'a.cts', '-o', 'new.sql').status).toBe(0);
  expect(read('new.sql')).toBe('');
  expect(diff('a.cts', 'a.cts', '-o', '.').status).toBe(2);
});

test('--exit-code tells a difference, and the migration is still written', () => {
  const { diff, read } = project();
  const plain = diff('a.cts', 'b.cts');
  expect(plain).toMatchObject({ status: 0, stdout: expect.stringContaining('ADD COLUMN') });
  expect(diff('a.cts', 'b.cts', '--exit-code')).toEqual({ ...plain, status: 1 });
  expect(diff('a.cts', 'b.cts', '--exit-code', '-o', 'earlier.sql').status).toBe(1);
  expect(read('earlier.sql')).toBe(plain.stdout);
  expect(diff('a.cts', 'a.cts', '--exit-code').status).toBe(0);
});
