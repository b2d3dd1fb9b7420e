import { expect, test } from 'vitest';
import { analyze, compile, importSql } from '../../src';
import { analyzeSource } from '../../src/schema/source';
import { applyEdits } from '../../src/syntax/format';
import { codeActions } from '../../src/service';
import { findingsOf, outputOf, schemaOf } from '../support/compile';
import { openAt } from '../support/editor';
import { EXAMPLE_TEXTS } from '../support/trees';

async function onlyProblemOf(source: string) {
  const { problems } = (await analyzeSource(source)).scope;
  expect(problems).toHaveLength(1);
  return problems[0];
}

/** Each has what its quick fix gives, or else a part of its hint. */
const WARNINGS: [source: string, code: string, outcome: string | RegExp][] = [
  ["T> Id%, A='active'", 'taken-literally', 'T> Id%, A=active'],
  ["T> Id%, A!='it''s'::text", 'taken-literally', "T> Id%, A!=it's"],
  ["T> Id%, A=''", 'taken-literally', 'T> Id%, A=""'],
  ["T> Id%, A='null'", 'taken-literally', 'T> Id%, A="null"'],
  ["T> Id%, A='hi!'", 'taken-literally', 'T> Id%, A="hi!"'],
  ['T> Id%, A=“new”', 'taken-literally', 'T> Id%, A=new'],
  [`T> Id%, A:"interval"='1 day'`, 'taken-literally', 'T> Id%, A:"interval"=1 day'],
  ["T> Id%, A[]=['a', 'b']", 'taken-literally', 'T> Id%, A[]=[a, b]'],
  ["G= A='x'\nT> Id%, ...G\nU> Id%, ...G", 'taken-literally', 'G= A=x\nT> Id%, ...G\nU> Id%, ...G'],
  ['T> Id%, A = NULL, B', 'taken-literally', 'T> Id%, A, B'],
  ['T> Id=cuid(), A', 'taken-literally', 'T> Id:uuid, A'],
  ['T> Id=autoincrement()', 'taken-literally', 'T> Id%'],
  ['T> Id=uuid(7), A\nT+ x, y', 'taken-literally', /Id:uuid with no default/],
  ['T> Id%, A=cuid()', 'taken-literally', /T\.A\.defaultSql@ gen_random_uuid\(\)/],
  ['T> Id%, A=md5(x), B // c\r\n', 'taken-literally', 'T> Id%, A, B // c\r\nT.A.defaultSql@ md5(x)\r\n'],
  ['T> Id%, A=`1 + 1`', 'taken-literally', 'T> Id%, A\nT.A.defaultSql@ 1 + 1'],
  ['T> Id%, A=dbgenerated("f()")', 'taken-literally', 'T> Id%, A\nT.A.defaultSql@ f()'],
  ['T> Id%, A=CURRENT_USER', 'taken-literally', 'T> Id%, A\nT.A.defaultSql@ CURRENT_USER'],
  ['T> Id%, A!=CURRENT_TIMESTAMP', 'taken-literally', 'T> Id%, A:timestamptz!=now'],
  ['T> Id%, CreatedAt=now', 'taken-literally', 'T> Id%, CreatedAt:timestamptz=now'],
  ['T> Id%, IsPaid!=false', 'taken-literally', 'T> Id%, IsPaid?!=false'],
  ['T> Id%, A=new NOT NULL', 'taken-literally', /go before it/],
  ['T> Id%, A=new;', 'taken-literally', /up to the next comma/],
  ["E? 'a', // first\n  'b c'", 'taken-literally', 'E? a, // first\n  b c'],
  ["E? ('a', 'b');", 'taken-literally', 'E? a, b'],
  ['E? { a, b }', 'taken-literally', 'E? a, b'],
  ['E? Low = 1, High = 2', 'taken-literally', 'E? Low, High'],
  ['T> Email, Name, Id%, Age%', 'id-not-key', 'T> Id%, Email, Name, Age%'],
  ['T> Email, id:uuid\nT+ a', 'id-not-key', /first field/],
  ['T> Email, // why\n  Id%', 'id-not-key', /first field/],
  ['Base= Id%\nT> Email, ...Base', 'id-not-key', /Move "Base" to the front/],
  ['Role? a, b\nT> Id%, Role!=a', 'text-not-enum', 'Role? a, b\nT> Id%, ~Role!=a'],
  ['Role? a, b\nT> Id%, role[]', 'text-not-enum', 'Role? a, b\nT> Id%, role~Role[]'],
  ['T> Id%, Bio?', 'boolean-field', 'T> Id%, Bio'],
  ['T> Id%, author_id?', 'boolean-field', 'T> Id%, author_id'],
  ['T> Id%, Body\nT.Body.default@ x', 'unknown-annotation', /Body=value/],
  ['T> Id%, A\nT.A.not_null@ true', 'unknown-annotation', 'T> Id%, A\nT.A.required@ true'],
  ['T> Id%, A\nT.A.regex@ a', 'unknown-annotation', 'T> Id%, A\nT.A.pattern@ a'],
  ['T> Id%, A\nT.comment@ Things', 'unknown-annotation', 'T> Id%, A\nT.description@ Things'],
  ['T> Id%, A%\nT.A.references@ T', 'unknown-annotation', /A~Other/],
];

const ERRORS: [source: string, outcome: string | RegExp][] = [
  ['T> Id%, At:timestamptz=now()', 'T> Id%, At:timestamptz=now'],
  ['T> Id%, At:date=CURRENT_DATE', 'T> Id%, At:date=now'],
  ['T> Id%, At#=`now()`', 'T> Id%, At#=now'],
  ['T> Id%, A:uuid=gen_random_uuid()', 'T> Id%, A:uuid\nT.A.defaultSql@ gen_random_uuid()'],
  ['T> Id:uuid=gen_random_uuid()', 'T> Id:uuid'],
  ['T> Id%=autoincrement()', 'T> Id%'],
  ['T> Id%, A%=null', 'T> Id%, A%'],
  ["T> Id%, A%='0'", 'T> Id%, A%=0'],
  ["T> Id%, A:json='{}'::jsonb", 'T> Id%, A:json={}'],
  ["T> Id%, A[]='{}'", 'T> Id%, A[]=[]'],
  ["E? a\nT> Id%, ~E='a'", 'E? a\nT> Id%, ~E=a'],
  ['T> Id%, At:timestamptz?', 'T> Id%, At:timestamptz'],
  ['T> Id%, A%?', 'T> Id%, A%'],
  ['T> Id%, A[]?', 'T> Id%, A[]'],
  ['T> Id%, A?:date', 'T> Id%, A:date'],
  ['T> Id%, ~T?', 'T> Id%, ~T'],
  ['T> Id%, A: string[]', 'T> Id%, A[]'],
  ['T> Id%, A:number', /whole number/],
  ['T> Id%, A?=hello', /not optional/],
  ['T> Id%, A?\nT+ hello', /not optional/],
  ['T> Id% PRIMARY KEY', /first field/],
  ['T> Id% @id', /first field/],
  ['T> Id% [pk]', /first field/],
  ['T> Id%, Email @unique', /Email\^/],
  ['T> Id%, A:text not null', /Name!/],
  ['T> Id%, A:timestamp(3) with time zone default now', /follows an =/],
  ['T> Id%, A% DEFAULT 0', /follows an =/],
  ['T> Id%, A% REFERENCES U(Id)', /\{Author/],
  ['T> Id%, Name String', /follows a colon.*needs quotes/],
  ['T> Id%, A% -- why', /starts with \/\//],
  ["T> Id%, A='a, b'", /comma ends a default/],
  ['T> Id%, A=concat(a, b)', /comma ends a default/],
];

async function expectOutcome(source: string, outcome: string | RegExp) {
  const { fix, hint } = await onlyProblemOf(source);
  if (outcome instanceof RegExp) return expect({ fix, hint }).toEqual({ hint: expect.stringMatching(outcome) });
  expect(applyEdits(source, [fix!])).toBe(outcome);
  expect(await findingsOf(outcome)).toEqual([]);
}

test.each(WARNINGS)('%j gets the warning %s, which leads to %s', async (source, code, outcome) => {
  expect(await onlyProblemOf(source)).toMatchObject({ severity: 'warning', code });
  await expectOutcome(source, outcome);
});

test.each(WARNINGS)('%j can be kept with no warning and the same meaning', async (source) => {
  let kept = source;
  for (let round = 0; round < 2; round++) {
    const [problem] = (await analyzeSource(kept)).scope.problems;
    if (problem) kept = applyEdits(kept, [problem.silence!]);
  }
  expect(await compile(kept)).toEqual({ output: await outputOf(source), diagnostics: [] });
});

test.each(ERRORS)('%j is an error that leads to %s', async (source, outcome) => {
  expect((await onlyProblemOf(source)).severity).toBe('error');
  await expectOutcome(source, outcome);
});

test.each([
  "T> Id%, A=O'Neil, B='tis, C=item(s), D=Untitled (draft), E=now, F=true, G=none, H=0, I=not unique, J=&amp;",
  'T> Id%, A:json=null, At#=now, Active?=true, Email?, HasAvatarUrl?, ShowTitle?, Seen?',
  'E? null, now()\nT> Id%, ~E=null',
  "E? (none), some (other)\nF? 'a', b\nG? (a)\nH? [a], [b]\nI? x=1, y",
  'A> Id%\nB> {A + N%, Id%\nC> id, ID',
  'Role? a\nT> Id%, Role:text, Roles',
  "T> A, B, C\nT+ null, 'x', now()",
  'default@ x\nT> A\nT.A.label@ x\nT.A.note@ x\nT.A."default"@ x',
  ...EXAMPLE_TEXTS,
])('%j gets no warning', async (source) => {
  expect(await findingsOf(source)).toEqual([]);
});

test('an editor offers the fix first, and then to keep the text', () => {
  const [document, position] = openAt("T> Id%, A='‸x'");
  const actions = codeActions(document, { start: position, end: position });
  expect(actions.map(({ title, isPreferred }) => [title, isPreferred])).toEqual([
    ['Change to x', true],
    ['Keep it as it is, in quotes', false],
  ]);
});

test('what import writes gets none of these warnings, and keeps its meaning', async () => {
  const { output } = await importSql(`
    CREATE TYPE role AS ENUM ('(a', 'b)');
    CREATE TABLE t (code varchar PRIMARY KEY, id int, role varchar DEFAULT 'null', made_at varchar DEFAULT 'now()',
      active varchar DEFAULT 'true', deleted_at boolean, kind role);`);
  expect((await analyze(output!)).diagnostics).toEqual([]);
  const { enums, tables } = await schemaOf(output!);
  expect(enums[0].values).toEqual(['(a', 'b)']);
  expect(tables[0].fields.flatMap((field) => field.default?.value ?? [])).toEqual(['null', 'now()', 'true']);
});
