import { describe, expect, test } from 'vitest';
import { analyzeSource } from '../../../src/schema/source';
import { findingsOf, lines, outputOf, schemaOf } from '../../support/compile';
import { columnAfter, expectRefusal, v2 } from '../../support/version-2';

describe('without the version line', () => {
  const TABLES = 'P> Id%\nT> Id%, A, ~P\nT+ a\n';

  test.each([
    'extension@ citext',
    'onDelete@ cascade',
    'schema@ x',
    'T.sqlName@ t',
    'T.primaryKey@ A',
    'T.A.computed@ (',
    'T.sync@ true',
  ])('%s gets a warning, and has no effect', async (line) => {
    expect(await findingsOf(TABLES + line)).toEqual(['4 needs-version (warning)']);
    expect(await outputOf(TABLES + line)).toBe(await outputOf(TABLES));
  });

  test.each(['T.Schema@ x', 'T.A.schema@ x', 'T.externa@ true'])('%s is still just kept', async (line) =>
    expect(await findingsOf(TABLES + line)).toEqual([]),
  );

  test.each([
    'T> «-», A',
    '«|» CREATE VIEW v AS SELECT 1',
    'T> A\nT.index@ «A desc»',
    'T> A\nT.unique@ «u: A»',
    'T> A, B#\nT.B.onUpdate@ «now»',
    'G= A\n«G».A.index@ true',
    'ctsVersion@ 1.2\r\nT> «-», A',
  ])('%j is an error, which its fix ends', async (marked) => {
    expect((await expectRefusal(marked, 'needs-version')).message).toContain('ctsVersion@ 2');
    const source = marked.replace(/[«»]/g, '');
    const { span, text } = (await analyzeSource(source)).scope.problems[0].fix!;
    expect(await findingsOf(source.slice(0, span.start) + text + source.slice(span.end))).toEqual([]);
  });

  test('no fix changes the meaning of version 1.3', async () =>
    expect((await analyzeSource('ctsVersion@ 1.3\nT> -, A#')).scope.problems[0].fix).toBeUndefined());
});

test("a user's own annotations are kept, also those that differ from a known one in case", async () => {
  const [{ annotations, fields }] = (await schemaOf(v2('T> Id%, A', 'T.Label@ x', 'T._x@ 1', 'T.A.Required@ true')))
    .tables;
  expect(annotations.map(({ name }) => name)).toEqual(['Label', '_x']);
  expect(fields[1].required).toBe(false);
});

test("the schema's lists are in the model", async () =>
  expect(
    await schemaOf(v2('extension@ citext, uuid-ossp', 'extension@ citext', 'ignore@ old_*, audit.log, *_copy')),
  ).toMatchObject({
    version: 2,
    extensions: ['citext', 'uuid-ossp'],
    ignored: ['old_*', 'audit.log', '*_copy'],
  }));

test("the schema's defaults reach the fields that could have them", async () => {
  const { tables } = await schemaOf(
    v2(
      'onDelete@ set null ;; onUpdate@ no action ;; deferrable@ deferred ;; identity@ always',
      'P> Id%, N% ;; Q> Id:uuid ;; R> Id:serial ;; S> Id% ;; S.Id.identity@ false',
      'T> Id%, A{P, B~P, C~P! ;; T.C.deferrable@ false ;; T.C.foreignKeyName@ fk',
    ),
  );
  expect(tables.map(({ fields }) => fields.filter(({ identity }) => identity).length)).toEqual([1, 0, 0, 0, 1]);
  expect(
    tables[4].fields.slice(1).map(({ reference: r }) => [r!.onUpdate, r!.onDelete, r!.deferrable, r!.name]),
  ).toEqual([
    ['no action', 'cascade', 'deferred', undefined],
    ['no action', 'set null', 'deferred', undefined],
    ['no action', 'restrict', undefined, 'fk'],
  ]);
});

test('namespaces and SQL names', async () => {
  const { tables, enums } = await schemaOf(
    v2(
      'schema@ app',
      'E? a',
      'E.sqlName@ "the kind"',
      'A> Id%, ~E',
      'A.Id.sqlName@ a_id',
      'B> Id%, {A',
      'B.schema@ public',
      'B.sqlName@ A',
    ),
  );
  expect(enums[0]).toMatchObject({ namespace: 'app', sqlName: 'the kind' });
  expect(tables.map(({ namespace, sqlName }) => [namespace, sqlName])).toEqual([
    ['app', 'A'],
    [undefined, 'A'],
  ]);
  expect(tables[0].fields[1].type).toEqual({ kind: 'enum', name: 'E', sqlName: 'the kind', namespace: 'app' });
  expect(tables[1].fields[1]).toMatchObject({ name: 'AId', reference: { sqlField: 'a_id' } });
});

test("a file's schema@ holds for that file alone", async () => {
  const files: Record<string, string> = { 'b.cts': lines('schema@ b', 'B> Id%'), 'c.cts': 'C> Id%' };
  const { schema, scope } = await analyzeSource(v2('schema@ a', 'include@ b.cts, c.cts', 'A> Id%'), undefined, {
    path: 'a.cts',
    loader: (path) => files[path],
  });
  expect(scope.problems).toEqual([]);
  expect(schema.tables.map(({ name, namespace }) => `${namespace}.${name}`)).toEqual(['b.B', 'undefined.C', 'a.A']);
});

test.each([
  ['C', '"C"'],
  ['en_US.utf8', '"en_US.utf8"'],
  ['und-x-icu', '"und-x-icu"'],
  ['"a.b"', '"a.b"'],
  ['app."No Case"', '"app"."No Case"'],
  ['pg_catalog."C"', '"C"'],
  ['default', undefined],
])('collate@ %s is %s', async (value, sql) =>
  expect((await schemaOf(v2('T> A', `T.A.collate@ ${value}`))).tables[0].fields[0].collation).toBe(sql),
);

test("a group's field passes its annotations on, unless a later user says otherwise", async () => {
  const { tables } = await schemaOf(
    v2(
      'Inner= N%, Twice% ;; Inner.N.max@ 1 ;; Inner.N.was@ M ;; Inner.Twice.computed@ N * 2',
      'Outer= ...Inner ;; Outer.N.max@ 2',
      'A> Id%, ...Inner ;; B> Id%, ...Outer ;; C> Id%, ...Outer ;; C.N.max@ 3 ;; C.N.sqlName@ n',
    ),
  );
  expect(tables.map(({ fields }) => [fields[1].max, fields[1].was, fields[2].computed?.expression])).toEqual([
    ['1', 'M', '"N" * 2'],
    ['2', 'M', '"N" * 2'],
    ['3', 'M', '"n" * 2'],
  ]);
});

describe('records', () => {
  test.each([
    ['(start with 10 increment by 5)', ['10', '15', '20']],
    ['(increment -1)', ['-1', '-2', '-3']],
    ['(minvalue 0 maxvalue 9 cache 1 no cycle)', ['0', '1', '2']],
  ])('count like the identity %s, and the next insert goes on', async (options, keys) => {
    const source = v2('T> Id%, A', `T.Id.identity@ always ${options}`, 'T+ a', 'T+ b');
    const query = `WITH next AS (INSERT INTO "T" ("A") VALUES ('c') RETURNING *) SELECT * FROM "T" UNION ALL TABLE next ORDER BY 2`;
    expect(await columnAfter(source, query)).toEqual(keys);
  });

  test('skip computed fields, and leave an identity to the database', async () => {
    const source = v2(
      'T> -, Twice%, N%, Turn%, A',
      'T.Twice.computed@ N * 2',
      'T.Turn.identity@ by default',
      'T+ 4, , x',
    );
    expect((await schemaOf(source)).tables[0].records).toEqual([[{ default: true }, '4', { default: true }, 'x']]);
    expect(await columnAfter(source, 'SELECT t::text FROM "T" t')).toEqual(['(8,4,1,x)']);
  });

  test('can link to an identity that is a stated key', async () => {
    const source = v2(
      'P> -, A, Id% ;; P.primaryKey@ Id ;; P.Id.identity@ always ;; T> -, {P',
      'P+ a, 1',
      'P+ b|b',
      'T+ [b]',
    );
    expect(await columnAfter(source, 'SELECT "A" FROM "T" JOIN "P" ON "Id" = "PId"')).toEqual(['b']);
  });

  test('take a link for its part of a compound foreign key', async () => {
    const source = v2(
      'Land> Code ;; Town> {Land + Name ;; Shop> -, {Land, Town',
      'Shop.foreignKey@ LandCode, Town references Town',
      'Shop+ [bodo], [bodo] ;; Shop+ [no], Bodø ;; Shop+ , anywhere ;; Town+ [no], Bodø|bodo ;; Land+ NO|no',
    );
    expect(await columnAfter(source, 'SELECT s::text FROM "Shop" s')).toEqual([
      '(NO,Bodø)',
      '(NO,Bodø)',
      '(,anywhere)',
    ]);
  });

  test('may refer to any row of an external table', async () =>
    expect(await findingsOf(v2('P> Id%', 'P.external@ true', 'T> -, {P', 'T+ 7'))).toEqual([]));
});

describe('is refused', () => {
  const PAIR = 'P> X% + Y% ;; P+ 1, 2|p ;; T> -, A%, B% ;; T.foreignKey@ A, B references P';
  test.each([
    ['T> A ;; T.«rls»@ true', 'unknown-annotation'],
    ['T> A ;; T.«sqlname»@ t', 'unknown-annotation'],
    ['T> A ;; T.A.«check»@ true', 'misplaced-annotation'],
    ['extension@ «citext pg_trgm»', 'invalid-annotation'],
    ['schema@ «pg_app»', 'invalid-annotation'],
    ['schema@ a ;; «schema»@ b', 'duplicate-annotation'],
    ['T> A ;; U> A ;; U.sqlName@ «T»', 'duplicate-name'],
    ['T> A, B ;; T.B.sqlName@ «A»', 'duplicate-name'],
    ['T> A ;; T.A.sqlName@ «xmin»', 'reserved-name'],
    ['T> A ;; T.A.identity@ «always»', 'invalid-annotation'],
    ['T> A% ;; T.A.identity@ «sometimes»', 'invalid-annotation'],
    ['T> A% ;; T.A.identity@ «always (start 0)»', 'invalid-annotation'],
    ['T> A:int16 ;; T.A.identity@ «always (maxvalue 40000)»', 'invalid-annotation'],
    ['T> A, B%=«1» ;; T.B.identity@ always', 'invalid-default'],
    ['T> A, B%=«1» ;; T.B.computed@ 2', 'invalid-default'],
    ['T> A% ;; T.A.collate@ «C»', 'invalid-annotation'],
    ['T> A ;; T.A.onUpdate@ «now»', 'invalid-annotation'],
    ['T> A ;; T.A.sequenceName@ «s»', 'invalid-annotation'],
    ['T> A% ;; T.A.sequenceName@ «T»', 'duplicate-name'],
    ['T> A ;; T.A.deferrable@ «deferred»', 'invalid-annotation'],
    ['G= A ;; G.«B».index@ true', 'unknown-field'],
    ['G= A ;; G.A.min@ «1» ;; T> ...G', 'invalid-annotation'],
    ['T> Id%, A ;; T+ a, «b»', 'too-many-values'],
    ['T> Id% ;; T.Id.identity@ always (minvalue 1 maxvalue 2 increment -2) ;; T+ ;; «T»+', 'keys-exhausted'],
    ['T> -, A, B ;; T.primaryKey@ B ;; T+ a, x ;; T+ b, «x»', 'duplicate-key'],
    ['T> -, A, B ;; T.primaryKey@ B ;; «T»+ a', 'missing-value'],
    ['T> -, A ;; T.uniqueIndex@ A desc ;; T+ a ;; T+ «a»', 'not-unique'],
    ['T> -, A, B ;; T.unique@ A, B nulls not distinct ;; T+ a ;; T+ «a»', 'not-unique'],
    ['T> -, A ;; T.exclude@ A with = using hash ;; T+ a ;; T+ «a»', 'not-unique'],
    [`${PAIR} ;; T+ «2», 1`, 'unknown-record'],
    [`${PAIR} match full ;; «T»+ 1`, 'missing-value'],
    [`${PAIR} ;; Q> Id% ;; Q+ |q ;; T+ [«q»], [p]`, 'wrong-capture'],
  ])('%s', async (source, code) => void (await expectRefusal(v2(source), code)));
});
