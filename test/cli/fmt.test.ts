import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cts, folderWith } from '../support/cli';

const [MESSY, TIDY] = ['Café>Id%,Prix$=€5\r\n', 'Café> Id%, Prix$=€5\r\n'];
const ENCODINGS = {
  'utf-8': (text) => Buffer.from(text),
  'utf-8-marked': (text) => Buffer.from(`\uFEFF${text}`),
  'utf-16le': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'utf-16be': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'windows-1252': (text) => Buffer.from(text.replace('€', '\x80'), 'latin1'),
};

test('files are formatted in place, each in its own encoding', () => {
  const cwd = folderWith(Object.fromEntries(Object.entries(ENCODINGS).map(([name, bytes]) => [name, bytes(MESSY)])));
  expect(cts(['fmt', ...Object.keys(ENCODINGS)], { cwd })).toEqual({ status: 0, stdout: '', stderr: '' });
  for (const [name, bytes] of Object.entries(ENCODINGS)) expect(readFileSync(join(cwd, name))).toEqual(bytes(TIDY));
});

test('a file in Shift JIS loses no half of a character', () => {
  const bytes = (table) => Buffer.from(`${table}\nA+ \x82\xA0, \x83\x7C x\n`, 'latin1');
  const cwd = folderWith({ 'a.cts': bytes('A>B,C') });
  cts(['fmt', 'a.cts'], { cwd });
  expect(readFileSync(join(cwd, 'a.cts'))).toEqual(bytes('A> B, C'));
});

test('--check lists what would change and writes nothing, and a tidy file is never rewritten', () => {
  const cwd = folderWith({ 'messy.cts': MESSY, 'tidy.cts': TIDY });
  expect(cts(['fmt', '--check', 'messy.cts', 'tidy.cts'], { cwd })).toMatchObject({ status: 1, stdout: 'messy.cts\n' });
  expect(readFileSync(join(cwd, 'messy.cts'), 'utf8')).toBe(MESSY);
  expect(cts(['fmt', '--check', 'tidy.cts'], { cwd })).toMatchObject({ status: 0, stdout: '' });
  const { ino } = statSync(join(cwd, 'tidy.cts'));
  cts(['fmt', 'tidy.cts'], { cwd });
  expect(statSync(join(cwd, 'tidy.cts')).ino).toBe(ino);
});

test('stdin goes to stdout, and a broken line is named and kept', () => {
  expect(cts(['fmt', '-'], { input: TIDY }).stdout).toBe(TIDY);
  expect(cts(['fmt', '-'], { input: 'A>N\n what ,now\n' })).toEqual({
    status: 0,
    stdout: 'A> N\n what ,now\n',
    stderr: 'cts: Skipped 1 declaration with a syntax error in <stdin>. See cts check.\n',
  });
});

test('what is not CTS text is refused, and the other files are still formatted', () => {
  const files = { 'ts.cts': 'export const a = 1;\n\n\n', 'wide.cts': Buffer.from(MESSY, 'utf16le'), 'a.cts': MESSY };
  const cwd = folderWith(files);
  const { status, stderr } = cts(['fmt', ...Object.keys(files)], { cwd });
  expect(status).toBe(1);
  expect(stderr).toMatch(/error\[typescript-file\].*error\[encoding\].*hint: Save it as UTF-8\.\n$/s);
  expect(Object.keys(files).map((name) => readFileSync(join(cwd, name)))).toEqual(
    [files['ts.cts'], files['wide.cts'], TIDY].map((content) => Buffer.from(content)),
  );
});

test('wrong usage and a missing file exit with 2', () => {
  expect(cts(['fmt']).status).toBe(2);
  expect(cts(['fmt', 'none.cts'])).toMatchObject({ status: 2, stderr: expect.stringContaining('no such file') });
});
