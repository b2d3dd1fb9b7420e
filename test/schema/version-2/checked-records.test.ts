import { expect, test } from 'vitest';
import { compile } from '../../../src';
import { findingsOf, outputOf } from '../../support/compile';
import { databaseWith } from '../../support/pglite';
import { expectRefusal, v2 } from '../../support/version-2';

const TABLE = 'State? open, done ;; T> Id%, Name, Qty%, Price$, ~State, From:date, To:date';
const MOOD = `| CREATE TYPE mood AS ENUM ('calm', 'wild');`;

test.each([
  ['T.check@ Qty > 0 ;; T+ a, 1 ;; T+ b, «0»', 'constraint'],
  ['T.check@ Qty * Price <= 10 ;; T+ a, 3, 3.3333 ;; «T»+ b, 3, 3.3334', 'constraint'],
  ['T.check@ From < To ;; «T»+ a, , , , 2024-02-01, 2024-01-31', 'constraint'],
  [`T.check@ State <> 'done' or To is not null ;; T+ a, , , open ;; «T»+ b, , , done`, 'constraint'],
  [`T.check@ Name ~ '^[a-z]+$' ;; T+ «B2»`, 'constraint'],
  [`T.check@ Name like '%@%' ;; T.check@ length(Name) > 3 ;; T+ «a»`, 'constraint'],
  ['T.unique@ Name where To is null ;; T+ a ;; T+ a, , , , , 2024-01-31 ;; T+ «a»', 'not-unique'],
  ['T.uniqueIndex@ lower(Name) ;; T+ Ab ;; «T»+ aB', 'not-unique'],
  [`${MOOD} ;; U> Id%, Mood:mood ;; U+ calm ;; U+ «Calm»`, 'unknown-value'],
  [`${MOOD} CREATE DOMAIN m AS mood; ;; U> Id%, Moods:m[] ;; U+ «[calm, tame]»`, 'unknown-value'],
  [
    '| CREATE DOMAIN stars AS int CHECK (VALUE BETWEEN 1 AND 5); ;; U> Id%, Stars:stars ;; U+ 5 ;; U+ «6»',
    'constraint',
  ],
])('a record that Postgres would refuse is an error: %s', async (lines, code) => {
  await expectRefusal(v2(TABLE, lines), code);
});

test.each([
  'T.check@ Qty > 0 ;; T+ a',
  'T.check@ Qty > 0 not valid ;; T+ a, 0',
  `T.check@ Qty > 0 ;; T.Qty.defaultSql@ 1 + 1 ;; T+ a`,
  'T.unique@ Name where Qty > 0 ;; T+ a, 1 ;; T+ a, 0 ;; T+ a',
  'T.uniqueIndex@ lower(Name) ;; T+ , 1 ;; T+ , 2',
  `| CREATE FUNCTION length(varchar) RETURNS int RETURN 9; ;; U> Id%, A:text(5) ;; U.check@ length(A) = 9 ;; U+ a`,
  `U> Id%, A:char(3), B:real ;; U.check@ A = 'a ' and B <> 0.1 ;; U+ a, 0.1`,
  `| CREATE TYPE pair AS (a int, b int); ;; U> Id%, P:pair ;; U.check@ P is null ;; U+ "(,)"`,
])('a record that Postgres takes is no error: %s', async (lines) => {
  await databaseWith(await outputOf(v2(TABLE, lines)));
});

test('what depends on the database is left to it', async () => {
  const checks = [`Name > 'a'`, `At < '2024-01-31 12:00'`, `upper(Name) = 'X'`, `Name ~ '^\\w$'`];
  const source = v2('T> Id%, Name, At:timestamptz', ...checks.map((sql) => `T.check@ ${sql}`));
  expect(await findingsOf(`${source}T+ É, 2024-01-31T13:00Z`)).toEqual([]);
});

test('a row of a CSV file gets the error at its cell', async () => {
  const source = v2(TABLE, 'T.check@ Qty >= 0', 'T.records@ t.csv');
  const { diagnostics } = await compile(source, { path: 'a.cts', loader: () => 'Name,Qty\na,1\nb,-1\n' });
  expect(diagnostics).toMatchObject([{ code: 'constraint', file: 't.csv', line: 3, column: 3 }]);
});
