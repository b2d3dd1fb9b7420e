import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { cts, folderWith } from '../support/cli';

// A run that is quadratic, or that keeps too much, is stopped by these caps, which are far above what any needs.
const CAPS = { timeout: 120_000, env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=1500' } };
const MEBI = 1024 * 1024;

const times = (count: number, make: (index: number) => string, separator = '\n') =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);
const fields = (count: number) => times(count, (index) => `F${index}`, ', ');
const compile = (source: string | Uint8Array, ...args: string[]) =>
  cts(['compile', 'a.cts', '-o', 'out', ...args], { cwd: folderWith({ 'a.cts': source }), ...CAPS });

test.each<[string, () => string]>([
  ['a chain of 10,000 tables', () => times(10_000, (index) => `T${index}> Id%, {T${Math.min(index + 1, 9999)}`)],
  [
    'a chain of 10,000 keys and their records',
    () =>
      `${times(10_000, (index) => `T${index}> Id{T${index + 1}\nT${index}+ [r${index + 1}]|r${index}`)}\nT10000> Id%\nT10000+ |r10000`,
  ],
  [
    'a cycle of 10,000 tables and their records',
    () =>
      times(
        10_000,
        (index) => `T${index}> Id%, {T${(index + 1) % 10_000}!\nT${index}+ [r${(index + 1) % 10_000}]|r${index}`,
      ),
  ],
  ['100,000 records under one capture name', () => `T> Id%, ~T\n${'T+ [a]|a\n'.repeat(100_000)}`],
  ['a record of 100,000 commas', () => `T> Id%, A\nT+ a${','.repeat(100_000)}`],
  ['a list of 100,000 items', () => `T> Id%, A%[]\nT+ [${times(100_000, String, ', ')}]`],
  ['an enum of 50,000 values over as many lines', () => `E? ${times(50_000, (index) => `v${index}`, ',\n  ')}`],
  [
    '100,000 annotations on one table',
    () => `T> Id%, A\n${times(100_000, (index) => `T.note${index}@ 1\nT.A.note${index}@ 1`)}`,
  ],
  ['100,000 indented lines', () => times(100_000, (index) => `  E${index}? a`)],
  [
    'patterns that make a backtracking matcher hang',
    () => `T> Id%, A\nT.A.pattern@ ^(a*)*(a|aa)+$|b$\nT+ ${'a'.repeat(MEBI - 10)}b`,
  ],
  [
    'a megabyte of spaces inside values',
    () => `T> Id%, A^, B:json\nT.description@ a${' '.repeat(900_000)}b\nT+ , 1${' '.repeat(900_000)}`,
  ],
])('%s compiles', (_, make) => {
  for (const to of ['postgres', 'mysql', 'zod', 'mermaid']) expect(compile(make(), '--to', to).status, to).toBe(0);
});

test.each<[string, () => string | Uint8Array, RegExp]>([
  ['100,000 broken lines', () => 'what is this\n'.repeat(100_000), /99,900 more/],
  [
    '10,000 misspelt names',
    () => times(10_000, (index) => `Customer${index}> Id%, {Custmer${index}`),
    /Did you mean "Customer99"/,
  ],
  ['a loop of 10,000 keys', () => times(10_000, (index) => `T${index}> {T${(index + 1) % 10_000}`), /reference-loop/],
  [
    'a chain of 10,000 derived names',
    () => `${times(10_000, (index) => `T${index}> {T${index + 1}`)}\nT10000> Id%`,
    /name-too-long/,
  ],
  ...[',', '[', '{', '(', '"a,', '\\"', 'a+', '...', 'a>,', 'a:b(,'].flatMap((piece) =>
    ['T> ', 'T> Id%, A%\nT+ x', 'T?', 'T& "', 'T.a@ '].map((start): [string, () => string, RegExp] => [
      `${JSON.stringify(start)} and 100,000 of ${piece}`,
      () => `?\n${start}${piece.repeat(100_000)}`,
      /error\[/,
    ]),
  ),
  ['binary junk', () => randomBytes(4 * MEBI), /error\[/],
  ['binary junk without zeros', () => randomBytes(4 * MEBI).map((byte) => byte || 1), /error\[/],
  ['a file past 64 MiB', () => Buffer.alloc(64 * MEBI + 1, '\n'), /error\[limit\].*64 MiB/],
  ['64 MiB of line ends', () => Buffer.alloc(64 * MEBI, '\n'), /error\[limit\].*lines/],
  ['64 MiB of commas', () => `T> Id%\n${`T+${','.repeat(1021)}\n`.repeat(65_000)}`, /error\[limit\]/],
  ['a million broken lines', () => '?\n'.repeat(1_000_000), /error\[limit\]/],
  ['a line past 1 MiB', () => `T> Id%\n${'x'.repeat(MEBI + 1)}`, /:2:1: error\[limit\].*1 MiB/],
  ['an endless declaration', () => `E? ${' a,\n'.repeat(1_000_000)}`, /error\[limit\].*2 MiB/],
  [
    'groups that double 60 times',
    () => `G0= A\n${times(60, (index) => `G${index + 1}= ...G${index}, ...G${index}`)}\nT> Id%, ...G60`,
    /too-many-fields/,
  ],
  [
    'groups 10,000 deep',
    () => `${times(10_000, (index) => `G${index}= ...G${index + 1}`)}\nG10000= A`,
    /error\[limit\].*64 deep/,
  ],
  [
    'a wide group in 10,000 tables',
    () => `G= ${fields(1500)}\n${times(10_000, (index) => `T${index}> Id%, ...G`)}`,
    /error\[limit\].*expand/,
  ],
  ['empty records of a wide table', () => `T> Id%, ${fields(1500)}\n${'T+\n'.repeat(100_000)}`, /error\[limit\]/],
  [
    'a long default in many records',
    () => `T> Id%, A=${'x'.repeat(500_000)}\n${'T+\n'.repeat(100_000)}`,
    /error\[limit\]/,
  ],
  ['JSON 100,000 deep', () => `a@ ${'['.repeat(100_000)}${']'.repeat(100_000)}`, /error\[limit\]/],
  [
    'a pattern with a vast number of states',
    () =>
      `T> Id%, A\nT.A.pattern@ a[ab]{200}c\n${times(20, () => `T+ ${Buffer.from(randomBytes(500_000).map((byte) => 97 + (byte & 1)))}`)}`,
    /error\[limit\]/,
  ],
])('%s is refused, clearly and briefly', (_, make, message) => {
  const { status, stderr } = compile(make());
  expect(status).toBe(1);
  expect(stderr).toMatch(message);
  expect(stderr.length).toBeLessThan(200_000);
});

test('an endless input is refused', () => {
  expect(cts(['compile', '/dev/zero'], CAPS)).toMatchObject({ status: 1, stderr: expect.stringContaining('64 MiB') });
});

test('an output too large for a string is refused', () => {
  const values = times(10_000, (index) => `${'v'.repeat(55)}${index}`, ', ');
  const source = `E? ${values}\n${times(1000, (index) => `T${index}> Id%, ~E`)}`;
  expect(compile(source, '--to', 'sqlite')).toMatchObject({ status: 1, stderr: expect.stringContaining('512 MiB') });
});
