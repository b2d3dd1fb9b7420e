import { describe, expect, test } from 'vitest';
import { Locator } from '../../../src/schema/locate';
import { analyzeSource } from '../../../src/schema/source';
import { findingsOf, schemaOf } from '../../support/compile';
import { columnAfter, expectRefusal, v2 } from '../../support/version-2';

test('statements and constraints are in the model, and can be found in the file', async () => {
  const { schema, scope } = await analyzeSource(
    v2(
      '| CREATE SEQUENCE a; -- one',
      '|',
      '| CREATE VIEW b AS',
      "|   SELECT ';';",
      'T> A',
      'T.index@ A desc',
      '| CREATE SEQUENCE c',
    ),
  );
  expect(schema.statements).toEqual(['CREATE SEQUENCE a', "CREATE VIEW b AS\n  SELECT ';'", 'CREATE SEQUENCE c']);
  const [table] = schema.tables;
  const spans = [{ statement: 1 }, { table, constraint: table.constraints![1] }].map((subject) =>
    new Locator(scope).spanOf(subject),
  );
  expect(spans.map(({ start, end }) => scope.text.slice(start, end))).toEqual(['CREATE VIEW b AS', 'T.index@ A desc']);
});

describe('types', () => {
  const DEFINITIONS = [
    '| CREATE DOMAIN short AS varchar(3); CREATE DOMAIN "Code" AS short; CREATE TYPE pair AS (a int, b int);',
    `| CREATE DOMAIN amount AS numeric(5,2) NOT NULL; CREATE DOMAIN stage AS "Step" DEFAULT 'one';`,
    'Step? one, two',
  ];

  test('those of SQL lines can be written bare or quoted, and their records are stored', async () => {
    const source = v2(
      ...DEFINITIONS,
      'T> -, A:short, B:Code, C:"Code", D:"\\"Code\\"", E:public.short[], F:PAIR, G:amount, H:stage',
      'T+ a, b, c, d, [e], "(1,2)", $9',
    );
    expect(await columnAfter(source, 'SELECT t::text FROM "T" t')).toEqual(['(a,b,c,d,{e},"(1,2)",9.00,one)']);
  });

  test('those of extensions, and of other namespaces, get their full names', async () => {
    const { tables } = await schemaOf(
      v2(
        'extension@ vector',
        '| CREATE SCHEMA "Ext"; CREATE EXTENSION citext SCHEMA "Ext"; CREATE DOMAIN "Ext".mail AS text;',
        'T> -, A:vector(3), B:citext, C:Ext.mail, D:"other.\\"Some Type\\"[]"',
      ),
    );
    expect(tables[0].fields.map(({ type }) => 'name' in type && type.name)).toEqual([
      'vector(3)',
      '"Ext".citext',
      '"Ext".mail',
      'other."Some Type"[]',
    ]);
  });

  test.each([
    ['T> -, A«:citext»', 'invalid-type'],
    ['T> -, A«:"\\"a\\"; drop table b"»', 'invalid-type'],
    ['T> -, A:Code ;; T+ «four»', 'constraint'],
    ['T> -, A:stage ;; T+ «three»', 'unknown-value'],
    ['T> -, B, A:amount ;; «T»+ b', 'missing-value'],
  ])('%s is refused', async (source, code) => void (await expectRefusal(v2(...DEFINITIONS, source), code)));
});

test.each([
  ["| CREATE VIEW v AS ;; |   SELECT '😀' FORM «t»", 'sql-syntax'],
  ['| CREATE «VEIW» v AS SELECT 1; ;; T> A:mood', 'sql-syntax'],
  ["| CREATE VIEW v AS SELECT «'a» ;; | b", 'sql-syntax'],
  ['| «\\i more.sql»', 'not-a-definition'],
  ['| CREATE SEQUENCE s; «BEGIN»;', 'not-a-definition'],
  ['| «DROP VIEW v»', 'not-a-definition'],
  ['| «SET search_path = x»', 'not-a-definition'],
  ['| «DO $$ BEGIN END $$»', 'not-a-definition'],
  ['| «CREATE TABLE t AS SELECT 1»', 'not-a-definition'],
  ['| «CREATE TEMP VIEW v AS SELECT 1»', 'not-a-definition'],
  ['T> A, B ;; | «ALTER TABLE "T" DROP COLUMN "B"»', 'not-a-definition'],
  ['T> A ;; | «CREATE INDEX CONCURRENTLY ON "T" ("A")»', 'not-a-definition'],
  ['T> A ;; | «COPY "T" FROM stdin»; ;; | it\'s ;; | \\.', 'not-a-definition'],
  ['| «CREATE VIEW a AS TABLE b»; ;; | CREATE VIEW b AS TABLE a;', 'sql-loop'],
  ['| «CREATE VIEW a AS TABLE a»', 'sql-loop'],
  ['| CREATE VIEW a AS SELECT 1; «CREATE SEQUENCE a»', 'duplicate-name'],
  ['t> A ;; | «CREATE VIEW t AS SELECT 1»', 'duplicate-name'],
  ['| CREATE DOMAIN e AS int ;; «e»? a', 'duplicate-name'],
  ['T> A ;; T.index@ i: A ;; | «CREATE SEQUENCE i»', 'duplicate-name'],
  ['T> A ;; T.check@ c: true ;; | «ALTER TABLE "T" ADD CONSTRAINT c CHECK (true)»', 'duplicate-name'],
  ['extension@ citext ;; | «CREATE EXTENSION citext»', 'duplicate-name'],
  [
    '| CREATE FUNCTION f(int) RETURNS int RETURN 1; ;; | «CREATE FUNCTION f(a integer) RETURNS int RETURN 2»',
    'duplicate-name',
  ],
  ['| «CREATE SEQUENCE app.s»', 'unknown-object'],
  ['t> a ;; | «CREATE TRIGGER g AFTER INSERT ON t EXECUTE FUNCTION f()»', 'unknown-object'],
  ['Task> Title ;; | CREATE VIEW v AS SELECT 1 FROM «Task»', 'unknown-table'],
  ['task> a ;; task.schema@ app ;; | ALTER TABLE «task» ENABLE ROW LEVEL SECURITY', 'unknown-table'],
  ['Task> Title ;; | CREATE VIEW v AS SELECT «Title» FROM "Task"', 'unknown-field'],
  ['t> a ;; | CREATE POLICY p ON t USING («b» = current_user)', 'unknown-field'],
])('%s is refused', async (source, code) => void (await expectRefusal(v2(source), code)));

test.each([
  '| CREATE FUNCTION f(int) RETURNS int RETURN 1; CREATE FUNCTION f(text) RETURNS int RETURN f(1)',
  '| CREATE RECURSIVE VIEW v (n) AS SELECT 1 UNION ALL SELECT n + 1 FROM v WHERE n < 3',
  '| CREATE VIEW v AS WITH w AS (SELECT 1 AS n) SELECT n, relname FROM w, pg_class, information_schema.tables',
  't> a ;; | CREATE VIEW v AS SELECT count(*), x.b AS c, x FROM t AS x (b) GROUP BY x, x.b ORDER BY count, c',
  't> a ;; | CREATE VIEW v AS SELECT a FROM t x FOR UPDATE OF x',
  't> id% ;; | ALTER TABLE t ADD COLUMN b int; CREATE VIEW v AS SELECT b FROM t; ALTER SEQUENCE t_id_seq CACHE 2',
  'v> n% ;; v.external@ true ;; t> -, ~v ;; | CREATE VIEW v AS SELECT 1 AS n',
  't> -, a, up~t.a ;; | CREATE UNIQUE INDEX i ON t (a)',
])('%s compiles and runs', async (source) => expect(await columnAfter(v2(source), 'SELECT 1')).toEqual(['1']));

test('an SQL line may name what ignore@ leaves to someone else', async () =>
  expect(await findingsOf(v2('ignore@ legacy_*', '| CREATE VIEW v AS TABLE legacy_users'))).toEqual([]));

test.each([
  ['| COMMENT ON COLUMN job.«titel» IS NULL', 'unknown-field'],
  ['| COMMENT ON COLUMN public.job.«"Title"» IS NULL', 'unknown-field'],
  ['| COMMENT ON TABLE «jobs» IS NULL', 'unknown-table'],
  ['| CREATE INDEX i ON job (id, «titel»)', 'unknown-field'],
  ['| CREATE INDEX ON job (id) INCLUDE («titel»)', 'unknown-field'],
  ['| CREATE INDEX ON job (lower(«titel»))', 'unknown-field'],
  ['| ALTER TABLE job ADD UNIQUE («titel»)', 'unknown-field'],
  ['| ALTER TABLE job ALTER «titel» SET STORAGE main', 'unknown-field'],
  ['| «CREATE SCHEMA public»', 'duplicate-name'],
  ['| «CREATE DOMAIN d AS part» ;; Part> Id%, Whole:d', 'sql-loop'],
  ['extension@ citext ;; Part> Id%, Code«:citext(3)»', 'invalid-type'],
  ['| CREATE DOMAIN d AS text ;; Part> Id%, Code«:d(3)»', 'invalid-type'],
  [`| CREATE TYPE mood AS ENUM ('calm') ;; Part> Id%, Mood:mood=«clam»`, 'unknown-value'],
])('what Postgres would refuse is an error: %s', async (line, code) => {
  await expectRefusal(v2('naming@ snake_case', 'Job> Id%, Title', line), code);
});

test('comments and indexes may name the columns that SQL lines make', async () => {
  const source = v2(
    'naming@ snake_case ;; Job> Id%, Title',
    '| CREATE SCHEMA IF NOT EXISTS public; ALTER TABLE job ADD extra int; CREATE INDEX ON job (extra);',
    `| CREATE VIEW v AS SELECT 1 AS one; CREATE TYPE pair AS (a int); COMMENT ON VIEW v IS 'x';`,
    `| COMMENT ON COLUMN job.extra IS 'x'; COMMENT ON COLUMN v.one IS 'x'; COMMENT ON COLUMN pair.a IS 'x';`,
  );
  expect(await columnAfter(source, `SELECT col_description('v'::regclass, 1)`)).toEqual(['x']);
});
