import { expect, test } from 'vitest';
import { findingsOf, outputOf } from '../support/compile';

const many = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index)).join(', ');

test.each<[to: 'sqlite' | 'mysql', what: string, source: string, findings: string[]]>([
  ['sqlite', 'tables that differ in case', 'User> Id%\nUSER> Id%', ['2 name-collision']],
  ['sqlite', 'fields that differ in case', 'T> Id%, a, A', ['1 name-collision']],
  ['sqlite', 'its own prefix', 'sqlite_stat> Id%', ['1 unsupported']],
  ['sqlite', 'a pattern', 'T> Id%, A\nT.A.pattern@ x', ['2 unsupported (warning)']],
  ['sqlite', 'an array', 'T> Id%, A[]', ['1 unsupported (warning)']],
  [
    'sqlite',
    'a decimal that it would round',
    'T> Id%, A$\nT+ 123456789012345.6789\nT+ 12345678901.2345',
    ['2 unsupported'],
  ],
  ['sqlite', 'NaN', 'T> Id%, A:float\nT+ NaN', ['2 unsupported']],
  ['sqlite', "another database's type", 'T> Id%, A:"inet", B:"char(3)"', ['1 unsupported (warning)']],
  ['sqlite', 'a control character in a name', 'T> Id%, "a\\nb"', ['1 unsupported']],
  ['sqlite', 'a value that only Postgres reads', 'T> Id%, A:"date"\nT+ infinity', ['2 unsupported (warning)']],
  ['sqlite', 'a serial beside the key', 'T> Id%, A:serial', ['1 unsupported (warning)']],
  ['mysql', 'a second serial', 'T> Code:text(2), A:serial\nU> Id%, A:serial', ['2 unsupported (warning)']],
  [
    'mysql',
    'values that only Postgres reads',
    'T> Id%, A:"date", B:"real", C:"int[]"\nT+ infinity\nT+ , inf\nT+ , , {NULL}',
    ['1 unsupported (warning)', '2 unsupported', '3 unsupported', '4 unsupported'],
  ],
  [
    'mysql',
    "Postgres's types",
    'T> Id%, A:bit varying(8)\nU> Id%, A:"time with time zone"\nV> Id%, A:"citext"',
    ['1 unsupported (warning)', '2 unsupported (warning)', '3 unsupported (warning)'],
  ],
  [
    'mysql',
    'a numeric that it cannot hold',
    'T> Id%, A:"numeric"\nT+ 1e-31\nT+ 1e34\nT+ 1e35',
    ['2 unsupported', '4 unsupported'],
  ],
  ['mysql', 'an index on native JSON', 'T> Id%, A:"jsonb"^', ['1 unsupported']],
  [
    'mysql',
    'numbers in JSON',
    'T> Id%, A:json\nT+ [0.1]\nT+ {"a": 0.12345678901234567890}\nT+ {"a": "1e400"}\nT+ 1e400',
    ['3 unsupported (warning)', '5 unsupported (warning)'],
  ],
  [
    'mysql',
    'numbers in an array',
    'T> Id%, A$[]\nT+ [123456789012345.6789]',
    ['1 unsupported (warning)', '2 unsupported (warning)'],
  ],
  [
    'mysql',
    'a check@ on what it changes itself',
    `A> Id%\nB> Id%, {A, Kept~A!, Length\nB.check@ "AId" > 0\nB.check@ id > 0\nB.check@ "Kept" > 0 or "Length" <> 'Id'`,
    ['3 unsupported (warning)', '4 unsupported (warning)'],
  ],
  ['mysql', 'tables that differ in case', 'User> Id%\nUSER> Id%', ['2 name-collision']],
  ['mysql', 'fields that differ in case', 'T> Id%, é, É', ['1 name-collision']],
  [
    'mysql',
    'names that it cannot have',
    'T> Id%, "🙂"\nU> Id%, "a "\nV> Id%, db_row_id',
    ['1 unsupported', '2 unsupported', '3 unsupported'],
  ],
  ['mysql', 'a space after an enum value', 'E? a,\n  "b "', ['2 unsupported']],
  ['mysql', 'a text key', `T> Code\nT+ ${'x'.repeat(256)}`, ['1 unsupported (warning)', '2 unsupported']],
  ['mysql', 'a text key with a length', 'T> Code:text(768)\nU> Code:text(769)', ['2 unsupported']],
  ['mysql', 'keys that differ in trailing spaces', 'T> Code:text(9)\nT+ a\nT+ A\nT+ "a "', ['4 unsupported']],
  ['mysql', 'an index on JSON', 'T> Id%, A:json^', ['1 unsupported']],
  ['mysql', 'a wide decimal', 'T> Id%, A:decimal(66,2)', ['1 unsupported']],
  ['mysql', 'a wide row', `T> Id%, ${many(5, (index) => `A${index}:text(4000)`)}`, ['1 unsupported']],
  [
    'mysql',
    'a check on what it changes itself',
    'A> Id%\nB> Id%, {A\nA.Id.min@ 1\nB.AId.max@ 9',
    ['3 unsupported (warning)', '4 unsupported (warning)'],
  ],
  ['mysql', 'a long comment', `T> Id%\nT.Id.description@ ${'x'.repeat(1025)}`, ['2 unsupported (warning)']],
  ['mysql', 'deep JSON', `T> Id%, A:json\nT+ "${'['.repeat(32)}${']'.repeat(32)}"`, ['2 unsupported']],
])('%s: %s', async (to, _, source, findings) => {
  expect(await findingsOf(source, { to })).toEqual(findings);
  expect(await findingsOf(source)).toEqual([]);
});

test('a value that a target cannot hold does not matter without the records', async () => {
  expect(await findingsOf('T> Id%, A:float, B[]\nT+ NaN', { to: 'sqlite', data: false })).toEqual([
    '1 unsupported (warning)',
  ]);
});

test("patterns are spelt for MySQL's engine, which MariaDB does not have", async () => {
  const script = await outputOf('T> Id%, A, B\nT.A.pattern@ [:a:][a&&b]\nT.B.pattern@ ""', { to: 'mysql' });
  expect(script.match(/REGEXP '.*'/g)).toEqual([String.raw`REGEXP '[\\:a\\:][a\\&\\&b]'`]);
});
