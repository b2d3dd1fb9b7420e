import { describe, expect, test } from 'vitest';
import { compile } from '../../../src';
import { needsSqlParser } from '../../../src/schema/needs-parser';
import { analyzeSource } from '../../../src/schema/source';
import { cts, folderWith } from '../../support/cli';
import { findingsOf, outputOf, schemaOf } from '../../support/compile';
import { databaseWith } from '../../support/pglite';
import { expectRefusal, v2 } from '../../support/version-2';

const TABLE =
  'naming@ snake_case ;; JobState? open, done ;; Job> Id%, State~JobState, Past~JobState[], Qty%, "Unit Price"$, Start#, End#, Größe%, user, order%, Left, Year%, At:timestamptz, On?';

test.each([
  ['Qty*"Unit Price" > 0', '"qty"*"unit_price" > 0'],
  ['((unit_price > QTY))', '"unit_price" > "qty"'],
  ['(Qty > 0) or (Qty < 0)', '("qty" > 0) or ("qty" < 0)'],
  ['Start < End -- in order', '"start" < "end"'],
  ['CASE WHEN End > Start THEN On END', 'CASE WHEN "end" > "start" THEN "on" END'],
  [`'é😀' <> Left(Left, 1) and Größe > Qty`, `'é😀' <> Left("left", 1) and "größe" > "qty"`],
  [`user <> 'Qty' and order > 0`, `"user" <> 'Qty' and "order" > 0`],
  ['extract(Year from Start) = Year', 'extract(Year from "start") = "year"'],
  ['Job.Qty > 0 and job.qty < 9', '"qty" > 0 and "qty" < 9'],
  ['Job is not null', '"job" is not null'],
  [`State in ('open', 'done'::JobState)`, `"state" in ('open', 'done'::"job_state")`],
  [`State::text <> 'any'`, `"state"::text <> 'any'`],
  [
    `At > Start and At < 'infinity' and "Unit Price" < '1e30'`,
    `"at" > "start" and "at" < 'infinity' and "unit_price" < '1e30'`,
  ],
  [`At < now()`, `"at" < now()`],
  ['"On"', '"on"'],
  [`"Left <> 'a\\n // b'"`, `"left" <> 'a\n // b'`],
  ['Qty\u00a0>\u00a00', '"qty" > 0'],
])('%s becomes %s, and runs', async (expression, sql) => {
  const source = v2(TABLE, `Job.check@ ${expression}`);
  expect((await schemaOf(source)).tables[0].checks).toEqual([sql]);
  await databaseWith(await outputOf(source));
});

describe('is refused', () => {
  test.each([
    ['check@ Qty > «>» 1', 'sql-syntax'],
    [`check@ '😀' = Left «and»`, 'sql-syntax'],
    [`check@ Left = «'a»`, 'sql-syntax'],
    ['check@ Qty > 0«)» or (true', 'invalid-annotation'],
    ['check@ Qty > 0«;» drop table job', 'invalid-annotation'],
    ['check@ Qty > 0«,» Qty < 9', 'invalid-annotation'],
    [`check@ 'é😀' = Left or «Qyt» > 0`, 'unknown-field'],
    [`check@ "Left = '\\n\\u00e9' or «Qyt» > 0"`, 'unknown-field'],
    ['check@ «Other».Qty > 0', 'invalid-expression'],
    [`check@ State <> «'closed'»`, 'unknown-value'],
    [`check@ «'Open'» = State`, 'unknown-value'],
    [`check@ State in ('open', «'x'»)`, 'unknown-value'],
    [`check@ «'x'» = any(Past)`, 'unknown-value'],
    [`check@ State = any(array['open', «'x'»]::job_state[])`, 'unknown-value'],
    [`check@ case State when «'x'» then true end`, 'unknown-value'],
    ['check@ Qty «in» (select 1)', 'invalid-expression'],
    ['check@ «sum»(Qty) > 0', 'invalid-expression'],
    ['check@ Qty > «$»1', 'invalid-expression'],
    ['check@ «Qty + 1»', 'invalid-expression'],
    [`check@ Qty > «'many'»`, 'invalid-expression'],
    [`check@ Start between '2024-01-01' and «'2024-02-30'»`, 'invalid-expression'],
    ['check@ Qty = «Left»', 'invalid-expression'],
    ['check@ («Qty» > 0, On)', 'invalid-expression'],
    ['check@ Left > «1»', 'invalid-expression'],
    ['index@ Qty where At > «now»()', 'invalid-expression'],
    ['index@ «At»::date', 'invalid-expression'],
    ['index@ «to_tsvector»(Left) using gin', 'invalid-expression'],
    ['check@ Left «+» Left <> user', 'invalid-expression'],
    ['check@ State «like» Left', 'invalid-expression'],
    ['check@ On and «Qty»', 'invalid-expression'],
    ['check@ «length»(Left)', 'invalid-expression'],
    [`check@ coalesce(Qty, «'none'») > 0`, 'invalid-expression'],
    ['check@ coalesce(Left, «0») is null', 'invalid-expression'],
    ['check@ Start«:»:int > 0', 'invalid-expression'],
    ['index@ (State«:»:text)', 'invalid-expression'],
    ['index@ (Left«:»:JobState)', 'invalid-expression'],
    [`index@ (State «|»| '-')`, 'invalid-expression'],
    [`index@ «date_trunc»('month', Start::date)`, 'invalid-expression'],
    [`index@ (At «+» interval '1 day')`, 'invalid-expression'],
    ['index@ Qty «text_pattern_ops»', 'invalid-constraint'],
    ['index@ Left «gin_trgm_ops» ;; extension@ pg_trgm', 'invalid-constraint'],
    ['index@ «lower(Left)» using gin', 'invalid-constraint'],
    ['Year.computed@ «Left || user»', 'invalid-expression'],
    ['Year.computed@ «End - Start»', 'invalid-expression'],
    [`State.computed@ «case when On then 'open' else 'done' end»`, 'invalid-expression'],
    ['Year.computed@ «age»(Start)', 'invalid-expression'],
    ['At.defaultSql@ now() «now»', 'sql-syntax'],
    ['Left.defaultSql@ «draft»', 'invalid-expression'],
    ['Qty.defaultSql@ «now()»', 'invalid-expression'],
    ['Year.computed@ «Year» + 1', 'invalid-expression'],
    ['Qty.computed@ 1 ;; Job.Year.computed@ «Qty» + 1', 'invalid-expression'],
  ])('%s', async (line, code) => void (await expectRefusal(v2(TABLE, `Job.${line}`), code)));
});

test.each([
  ['check@ lenght(Left) > 0', 'ignore@ lenght', /Did you mean "length"/],
  ['check@ twice(Qty) > 0', '| CREATE FUNCTION twice(bigint) RETURNS bigint RETURN $1 * 2;', /SQL line/],
  [`check@ similarity(Left, 'a') > 0`, 'extension@ pg_trgm', /extension@ pg_trgm/],
  ['Left.defaultSql@ uuid_generate_v4()', 'extension@ uuid-ossp', /extension@ uuid-ossp/],
  ['check@ Qty::varcar is null', 'ignore@ varcar', /spelling/],
  ['check@ Qty == 1', 'extension@ postgis', /one =/],
  ['check@ st_isvalid(Left)', 'extension@ postgis', /extension@/],
  ['check@ round(Qty::float8, 2) > 0', 'ignore@ round', /round\(numeric, integer\)/],
  ['index@ Left text_patern_ops', 'ignore@ text_patern_ops', /Did you mean "text_pattern_ops"/],
])('%s gets a warning, since the database may have that, and none with %s', async (line, cure, hint) => {
  const { diagnostics } = await compile(v2(TABLE, `Job.${line}`));
  expect(diagnostics).toMatchObject([
    { severity: 'warning', code: 'unknown-object', hint: expect.stringMatching(hint) },
  ]);
  expect(await findingsOf(v2(TABLE, `Job.${line}`, cure))).toEqual([]);
});

test('a misspelt field or value gets a suggestion', async () => {
  expect((await expectRefusal(v2(TABLE, 'Job.check@ «Qyt» > 0'), 'unknown-field')).hint).toBe('Did you mean "Qty"?');
  expect((await expectRefusal(v2(TABLE, `Job.check@ State = «'don'»`), 'unknown-value')).hint).toMatch(/mean "done"/);
});

test('each name in a value is recorded with its place', async () => {
  const { scope } = await analyzeSource(
    v2(
      TABLE,
      `Job.index@ i: Qty, lower(Left) include ("Unit Price") where State = 'open' and größe > 0`,
      'Part> Id%, Job%',
      'Part.foreignKey@ Job references Job(Id)',
    ),
  );
  const found = scope.mentions
    .toSorted((a, b) => a.span.start - b.span.start)
    .map(
      ({ span, symbol, isSqlName }) =>
        `${scope.text.slice(span.start, span.end)} ${symbol.kind}${isSqlName ? ' in SQL' : ''}`,
    );
  expect(found).toEqual([
    ...['Qty field', 'Left field', '"Unit Price" field', 'State field', `'open' enum`, 'größe field in SQL'],
    ...['Job field', 'Job table', 'Id field'],
  ]);
});

test("Postgres's parser loads only for an expression or an SQL line", async () => {
  const loadsFor = async (source: string) => needsSqlParser((await analyzeSource(source)).scope.declarations);
  const plain = v2(
    'extension@ citext',
    'T> Id%, A:citext, B%, Up~T',
    'T.unique@ u: A, B nulls not distinct deferrable',
    'T.index@ A collate "C" desc include (B) with (fillfactor = 70)',
    'T.foreignKey@ B references T on delete cascade',
    'T.Id.identity@ always (start 5)',
  );
  expect(await loadsFor(plain)).toBe(false);
  // In a fresh process, a call to the parser would throw if it had not been loaded.
  const cwd = folderWith({ 'plain.cts': plain, 'with-sql.cts': `${plain}T.index@ lower(A)` });
  for (const file of ['plain.cts', 'with-sql.cts']) expect(cts(['compile', file], { cwd }).stderr).toBe('');
  expect(await loadsFor('T> A\nT.check@ true')).toBe(false);
  expect(await loadsFor(`${plain}T.index@ lower(A)`)).toBe(true);
});
