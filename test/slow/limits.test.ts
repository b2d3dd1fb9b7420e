import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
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

type Files = Record<string, string>;

const V2 = 'ctsVersion@ 2\n';
const run = (files: Files, ...args: string[]) => cts(args, { cwd: folderWith(files), ...CAPS });
const filesOf = (count: number, make: (index: number) => [string, string]): Files =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => make(index)));

const chainOf = (count: number): Files =>
  filesOf(count, (index) => [
    index === 0 ? 'a.cts' : `f${index}.cts`,
    `${V2}T${index}> Id%\n${index + 1 < count ? `include@ f${index + 1}.cts` : ''}`,
  ]);
const withCsv = (members: string, csv: string, more = ''): Files => ({
  'a.cts': `${V2}T> ${members}\nT.records@ t.csv\n${more}`,
  't.csv': csv,
});
const withCheck = (expression: string): Files => ({ 'a.cts': `${V2}T> Id%, N%\nT.check@ ${expression}\nT+ 1` });
const withSql = (sql: string): Files => ({ 'a.cts': `${V2}include@ a.sql`, 'a.sql': sql });
const longList = (name: string, length: number) => `CREATE VIEW ${name} AS SELECT 1 IN (\n${'1,'.repeat(length)}1);\n`;

/** Expressions that are so many levels deep. */
const DEEP: Record<string, (levels: number) => string> = {
  operators: (levels) => `N${' + N'.repeat(levels - 1)} > 0`,
  calls: (levels) => `${'abs('.repeat(levels - 1)}N${')'.repeat(levels - 1)} > 0`,
  cases: (levels) => `${'case when true then '.repeat(levels)}true${' end'.repeat(levels)}`,
  casts: (levels) => `N${'::int'.repeat(levels - 1)} > 0`,
};
const subqueries = (levels: number) => `SELECT ${'(SELECT '.repeat(levels)}1${')'.repeat(levels)}`;

describe('version 2', () => {
  test.each<[string, () => Files]>([
    ['a chain of 10,000 files', () => chainOf(10_000)],
    ['a CSV file of 1,999,990 rows', () => withCsv('Id%, N%', `N\n${times(1_999_990, String)}`, 'T.check@ N >= 0')],
    [
      'a CSV file of 1,600 columns',
      () => withCsv(`-, ${fields(1600)}`, `${fields(1600)}\n${`a${','.repeat(1599)}\n`.repeat(6000)}`),
    ],
    ['a CSV cell of 63 MiB', () => withCsv('Id%, A', `A\n"${`${'x'.repeat(MEBI - 2)}\n`.repeat(63)}"`)],
    [
      'a check of 1 MiB on 20,000 records',
      () => withCsv('Id%, N%', `N\n${'2\n'.repeat(20_000)}`, `T.check@ N in (${'1,'.repeat(500_000)}2)`),
    ],
    ['SQL of 4,000,000 words and signs', () => withSql(times(4, (index) => longList(`v${index}`, 499_000)))],
    [
      'a chain of 10,000 views',
      () =>
        withSql(
          times(
            10_000,
            (index) => `CREATE VIEW v${index} AS SELECT ${index < 9999 ? `* FROM v${index + 1}` : '1 AS a'};`,
          ),
        ),
    ],
  ])('%s compiles', (_, make) => {
    expect(run(make(), 'compile', 'a.cts', '-o', 'out')).toMatchObject({ status: 0, stderr: '' });
  });

  test('the deepest SQL compiles, and is migrated and imported', () => {
    const checks = [DEEP.operators(1000), DEEP.casts(1000), DEEP.calls(300), DEEP.cases(300)];
    const files = {
      'a.cts': `${withCheck(checks.join('\nT.check@ '))['a.cts']}\n| CREATE VIEW v AS ${subqueries(300)}`,
      'old.cts': `${V2}T> Id%, N%\n| CREATE VIEW v AS ${subqueries(299)}`,
    };
    const { status, stdout } = run(files, 'compile', 'a.cts');
    expect(status).toBe(0);
    expect(run(files, 'diff', 'old.cts', 'a.cts').status).toBe(0);
    expect(run({ 'a.sql': stdout }, 'import', 'a.sql', '--data')).toMatchObject({ status: 0, stderr: '' });
    expect(run(files, 'compile', 'a.cts', '--to', 'sqlite').stderr).toMatch(/^a.cts:3:1: \w+\[unsupported\]/);
  });

  test.each<[string, () => Files, RegExp]>([
    ['a chain of 10,001 files', () => chainOf(10_001), /^f9999.cts:3:10: error\[limit\].*10,000 files/],
    [
      'files of more than 64 MiB together',
      () => ({
        ...withCsv('Id%, A', `${'x'.repeat(999)}\n`.repeat(40_000), 'include@ a.sql'),
        'a.sql': `--${'x'.repeat(997)}\n`.repeat(40_000),
      }),
      /^a.cts:4:10: error\[limit\].*64 MiB/,
    ],
    [
      'a CSV file of 2,000,000 rows',
      () => withCsv('Id%, N%', `N\n${'1\n'.repeat(2_000_000)}`),
      /^t.csv:\d+:1: error\[limit\].*lines/,
    ],
    ['a CSV header of 100,000 columns', () => withCsv('Id%, F0', `${fields(100_000)}\n1`), /^t.csv:1:\d+: error/],
    [
      'a CSV line past 1 MiB',
      () => withCsv('Id%, A', `A\n${'x'.repeat(MEBI + 1)}`),
      /^t.csv:2:1: error\[limit\].*1 MiB/,
    ],
    [
      'a CSV quote that never closes',
      () => withCsv('Id%, A', `A\n"${'x\n'.repeat(1_000_000)}`),
      /^t.csv:2:1: error\[invalid-csv\]/,
    ],
    [
      '200,000 rows that break a check',
      () => withCsv('Id%, N%', `N\n${'0\n'.repeat(200_000)}`, 'T.check@ N > 0'),
      /^t.csv:2:1: error\[constraint\]/,
    ],
    ['1,000 CASEs in one another', () => withCheck(DEEP.cases(1000)), /^a.cts:3:10: error.*nested too deeply/],
    ...Object.entries(DEEP).map(([name, make]): [string, () => Files, RegExp] => [
      `${name} 1,001 levels deep`,
      () => withCheck(make(1001)),
      /^a.cts:3:10: error\[limit\].*1,000 levels/,
    ]),
    [
      'a statement of 16 MiB',
      () => withSql(`CREATE VIEW v AS SELECT 1 IN (${`${'1,'.repeat(500_000)}\n`.repeat(16)}1)`),
      /^a.sql:1:1: error\[limit\].*1 MiB/,
    ],
    [
      'more SQL than 4,000,000 words and signs',
      () => withSql(times(9, (index) => longList(`v${index}`, 499_000), '')),
      /^a.sql:9:1: error\[limit\].*4,000,000/,
    ],
    [
      "twenty statements that would overflow the parser's stack",
      () =>
        withSql(
          `${times(20, (index) => `CREATE VIEW v${index} AS SELECT 1${' UNION SELECT 1'.repeat(30_000)};`)}\nCREATE VIEW fine AS SELECT 1`,
        ),
      /^(?![^]*a.sql:21)a.sql:1:1: error\[limit\].*1,000 levels/,
    ],
  ])('%s is refused at its place', (_, make, message) => {
    const { status, stderr } = run(make(), 'compile', 'a.cts');
    expect(stderr.slice(0, 100_000)).toMatch(message);
    expect([status, stderr.length < 200_000]).toEqual([1, true]);
  });
});

describe('import and the history', () => {
  const TABLE = 'CREATE TABLE t (id bigint PRIMARY KEY, a text);\n';
  const importing = (sql: string) => run({ 'a.sql': sql }, 'import', 'a.sql', '--data', '-o', 'a.cts');

  test.each<[string, () => string]>([
    [
      '60 MiB of rows',
      () => `${TABLE}COPY t FROM stdin;\n${times(300_000, (index) => `${index}\t${'x'.repeat(200)}`)}\n\\.\n`,
    ],
    [
      'one INSERT of 4 MiB',
      () => `${TABLE}INSERT INTO t VALUES ${times(300_000, (index) => `(${index},'a')`, ',\n')};`,
    ],
  ])('a dump with %s is imported', (_, make) => {
    expect(importing(make())).toMatchObject({ status: 0, stderr: '' });
  });

  test.each<[string, () => string, RegExp]>([
    [
      '30,000,000 rows',
      () => `CREATE TABLE t (a int); COPY t FROM stdin;\n${'1\n'.repeat(30_000_000)}\\.\n`,
      /^a.sql:2000002:1: error\[limit\]/,
    ],
    [
      '200,000 tables',
      () => times(200_000, (index) => `CREATE TABLE t${index} (a int);`),
      /^a.sql:100001:1: error\[limit\]/,
    ],
    ['more than 64 MiB', () => `--${'x'.repeat(1021)}\n`.repeat(65_537), /^a.sql:1:1: error\[limit\].*64 MiB/],
    [
      'a check 100,000 levels deep',
      () => `${TABLE}ALTER TABLE t ADD CHECK (id${' + id'.repeat(100_000)} > 0);`,
      /^a.sql:2:1: error/,
    ],
    [
      'a check 3,000 levels deep',
      () => `${TABLE}ALTER TABLE t ADD CHECK (id${' + id'.repeat(3000)} > 0);`,
      /^a.sql:2:1: error/,
    ],
    [
      'one INSERT of 8,000,000 values',
      () => `${TABLE}INSERT INTO t VALUES ${'(1,1),\n'.repeat(4_000_000)}(1,1);`,
      /^a.sql:2:1: error.*too large/m,
    ],
  ])('a dump with %s is refused at its place', (_, make, message) => {
    const { status, stderr } = importing(make());
    expect(stderr.slice(0, 1000)).toMatch(message);
    expect(status).toBe(1);
  });

  test('a history of 5,000 migrations gets its next one', () => {
    const history = filesOf(5000, (index) => [
      `migrations/${String(index + 1).padStart(4, '0')}_step.up.sql`,
      index === 0 ? TABLE : index % 2 ? 'ALTER TABLE t ADD b text;' : 'ALTER TABLE t DROP b;',
    ]);
    const files = { ...history, 'schema.cts': `${V2}t> id%, a, b, c\nt.id.generated@ false` };
    expect(run(files, 'migrate', 'new', 'next')).toMatchObject({ status: 0 });
  });
});
