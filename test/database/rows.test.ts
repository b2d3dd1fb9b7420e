import { expect, test } from 'vitest';
import { pusherWith, v2 } from '../support/push';

const TABLES = `
  CREATE TYPE size AS ENUM ('s', 'm', 'l'); CREATE DOMAIN amount AS int; CREATE TABLE p (id bigserial PRIMARY KEY); INSERT INTO p VALUES (1);
  CREATE TABLE t (id bigserial PRIMARY KEY, a text, n bigint, size size NOT NULL, m amount);
  INSERT INTO t VALUES (1, '12', 1, 's', 1), (2, 'Long', 2, 'l', 2), (3, 'long', 2, 'l', 3), (4, NULL, NULL, 'm', NULL)`;

const schema = (fields: string, ...lines: string[]) =>
  v2(
    ...(lines.some((line) => line.startsWith('Size?')) ? [] : ['Size? s, m, l']),
    ...(lines.some((line) => line.includes('domain')) ? [] : ['| create domain amount as int;']),
    'P> Id%',
    `T> Id%, ${fields}, ~Size!, M:amount`,
    ...lines,
  );

test.each([
  ['nulls', schema('A!, N%'), "1 row stops it: id = '4'."],
  ['nulls under a new name', schema('B!, N%', 'T.B.was@ A'), "1 row stops it: id = '4'."],
  ['a new required field', schema('A, N%, X!'), "4 rows stop it, such as id = '1'."],
  ['duplicates', schema('A, N%^'), "2 rows stop it, such as id = '2', n = '2'."],
  [
    'duplicates of an expression',
    schema('A, N%', 'T.unique@ lower(A) where Id > 1'),
    "2 rows stop it, such as id = '2', a = 'Long'.",
  ],
  ['duplicates of a default', schema('A, N%, X^=same'), '4 rows stop it'],
  ['duplicates of a filled value', schema('A!^=12, N%'), "2 rows stop it, such as id = '1', a = '12'."],
  ['orphans', schema('A, N%', 'T.foreignKey@ N references P(Id)'), "2 rows stop it, such as id = '2', n = '2'."],
  ['orphans of a new table', schema('A, N%', 'Q> Id%', 'T.foreignKey@ N references Q(Id)'), '3 rows stop it'],
  ['a check', schema('A, N%', 'T.check@ N < 2'), "2 rows stop it, such as id = '2', n = '2'."],
  [
    'a check with a new function',
    schema('A, N%', 'T.check@ small(N)', '| create function small(n bigint) returns bool return n < 2;'),
    '2 rows stop it',
  ],
  [
    'a check with a new value',
    schema('A, N%', 'Size? s, m, big, xl', 'Size.was@ {"big": "l"}', "T.check@ Size < 'big' or Size = 'xl'"),
    "2 rows stop it, such as id = '2', size = 'big'.",
  ],
  [
    'a check of a computed field',
    schema('A, N%, X%', 'T.X.computed@ N * 2', 'T.check@ X < 3'),
    "2 rows stop it, such as id = '2', x = '4'.",
  ],
  ['an exclusion', schema('A, N%', 'T.exclude@ N with = using btree'), '2 rows stop it'],
  ['text that is no number', schema('A%, N%'), "2 rows stop it, such as id = '2', a = 'Long'."],
  ['text that is too long', schema('A:varchar(3), N%'), "2 rows stop it, such as id = '2', a = 'Long'."],
  ['a removed value', schema('A, N%', 'Size? s, m'), "2 rows stop it, such as id = '2', size = 'l'."],
  [
    "a domain's new check",
    schema('A, N%', '| create domain amount as int check (value < 3);'),
    "1 row stops it: id = '3', m = '3'.",
  ],
])('counts %s, and refuses the plan', async (_, source, ending) => {
  const { attempt } = await pusherWith(TABLES);
  const { outcome, notes } = await attempt(source);
  expect(
    notes.filter((note) => note.startsWith('blocking-rows')),
    notes.join('\n'),
  ).toEqual([expect.stringContaining(ending)]);
  expect(outcome).toBe('refused');
});

test('does not warn of rows that are not there', async () => {
  const { push } = await pusherWith(TABLES);
  expect((await push(schema('A^, N%', 'T.check@ N < 3'))).notes).toEqual([]);
});

test('draws no number from a sequence to count', async () => {
  const { attempt, rows } = await pusherWith(`${TABLES}; CREATE SEQUENCE s`);
  const { notes } = await attempt(schema('A!, N%, X%^', "T.X.defaultSql@ nextval('s')", '| create sequence s;'));
  expect(notes).toContainEqual(expect.stringContaining('could not be counted'));
  expect(await rows('SELECT is_called FROM s')).toEqual(['f']);
});
