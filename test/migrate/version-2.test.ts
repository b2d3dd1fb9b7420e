import { describe, expect, test } from 'vitest';
import { diff } from '../../src';
import { lines } from '../support/compile';
import { diffFindings, migrationOf } from '../support/migration';
import { LOSSY, migrated } from './migrated';

const v2 = (...rest: string[]) => lines('ctsVersion@ 2', 'naming@ snake_case', ...rest);

test('the version line gives a migration that loses nothing', async () => {
  const old = lines(
    'S? a',
    'P> Code, Name^=x, Tags[], ~S',
    'P.Name.pattern@ x',
    `P.check@ "Name" <> ''`,
    'C> Id%, {P',
    'P+ p',
    'C+ p',
  );
  expect(await migrated(old, `ctsVersion@ 2\n${old}`, 'SELECT "Name" FROM "C" JOIN "P" ON "Code" = "PCode"')).toEqual([
    'x',
  ]);
});

test.each([
  ['T.check@ A>0', 'T.check@ ((a) > 0) -- small'],
  ['T.index@ abs(A) where A!=1', 'T.index@ ABS( A ) WHERE (A <> 1)'],
  ['T.A.defaultSql@ 1+1', 'T.A.defaultSql@ (1 + 1)'],
  [
    '| CREATE VIEW v AS SELECT a AS b FROM t;',
    '| create or replace view public."v" as /* all */\n|   select a b from public.t',
  ],
  [
    '| CREATE FUNCTION f(x integer) RETURNS int LANGUAGE sql STABLE AS $$SELECT x+1$$;',
    "| create function f(in x int) returns int4 as ' select X + 1 -- next\n| ' stable language SQL;",
  ],
  ['| GRANT SELECT ON t TO PUBLIC;', '| grant select on table "t" to public;'],
  ['T.index@ by_a: A', '| CREATE INDEX by_a ON t USING btree (a ASC);'],
  ['T.description@ Hi', "| COMMENT ON TABLE t IS 'Hi';"],
])('%j and %j are the same', async (old, next) => {
  expect(await migrationOf(v2('T> Id%, A%', old), v2('T> Id%, A%', next))).toBe('');
});

test.each([
  ["LANGUAGE sql AS $$ SELECT 'a b' $$", "LANGUAGE sql AS $$ SELECT 'A  b' $$"],
  ['LANGUAGE plperl AS $$ return A $$', 'LANGUAGE plperl AS $$ return a $$'],
])('spacing and case count in a string, and in another language: %s', async (...bodies) => {
  const [old, next] = bodies.map((body) => v2(`| CREATE FUNCTION f() RETURNS text ${body};`));
  expect(await migrationOf(old, next)).toContain('CREATE OR REPLACE FUNCTION');
});

test('a renamed field takes its checks and indexes along, with no new scan', async () => {
  const schema = (name: string) =>
    v2(`T> Id%, ${name}%`, `T.check@ ${name} > 0`, `T.index@ abs(${name}) where ${name} > 1`);
  expect(await migrationOf(schema('A'), `${schema('B')}T.B.was@ A`)).not.toMatch(/DROP|ADD|CREATE/);
});

test('a view that a change does not reach stays in place', async () => {
  const view = '| CREATE VIEW v AS SELECT count(*), max(a) FROM t;';
  expect(await migrationOf(v2('T> Id%, A, B:int32', view), v2('T> Id%, A, B%, C', view))).not.toContain('VIEW');
});

test('a sequence goes on where it was when a serial becomes an identity', async () => {
  const old = v2('T> Id%', 'T+|=41');
  const query = 'INSERT INTO t DEFAULT VALUES RETURNING id';
  expect(await migrated(old, v2('T> Id%', 'T.Id.identity@ always'), query)).toEqual(['42']);
});

test('rows are filled under a trigger whose field is renamed', async () => {
  const old = v2('T> Id%, A, Edited#', 'T.Edited.onUpdate@ now', 'T+');
  const next = v2('T> Id%, A!=x, Changed#', 'T.Changed.onUpdate@ now', 'T.Changed.was@ Edited');
  expect(await migrated(old, next, 'SELECT a FROM t')).toEqual(['x']);
});

test('a new partition beside a default one may fail', async () => {
  const old = v2('T> -, A%', 'T.partitionBy@ list (A)', '| CREATE TABLE rest PARTITION OF t DEFAULT;');
  const next = `${old}| CREATE TABLE one PARTITION OF t FOR VALUES IN (1);`;
  expect(await diffFindings(old, next)).toEqual(['new:6 may-fail (warning)']);
});

describe('an external table', () => {
  const external = (fields: string) => v2(`Login> Id%${fields}`, 'Login.external@ true', 'Login.schema@ auth');

  test.each([
    ['added', v2(), external('')],
    ['changed', external(', A'), external(', B%')],
    ['removed', external(''), v2()],
    ['given away', v2('Login> Id%, A', 'Login.schema@ auth'), external('')],
  ])('is left alone when it is %s', async (_, old, next) =>
    expect(await diff(old, next)).toEqual({ output: '', diagnostics: [] }),
  );

  test('is altered, and not made, once it is ours', async () => {
    expect(await migrationOf(v2('T> Id%', 'T.external@ true'), v2('T> Id%, A'))).toBe(
      'BEGIN;\n\nALTER TABLE "t" ADD COLUMN "a" TEXT NULL;\n\nCOMMIT;\n',
    );
  });
});

test('a new name in CTS alone moves no data', async () => {
  const old = v2('Users> Id%', 'Users.schema@ auth');
  const next = v2('Users> Id%', 'Login> Id%', 'Login.schema@ auth', 'Login.sqlName@ users');
  expect(await migrationOf(old, next)).toMatch(/^BEGIN;\s+CREATE TABLE "users" [^;]*;\s+COMMIT;\s$/);
});

test.each([
  ['a sequence', ['| CREATE SEQUENCE s;'], [], 'old:3'],
  ['a table of an SQL line', ['| CREATE TABLE x (a int);'], [], 'old:3'],
  [
    'a partition',
    ['| CREATE TABLE p PARTITION OF t DEFAULT;', 'T> -, A', 'T.partitionBy@ list (A)'],
    ['T> -, A', 'T.partitionBy@ list (A)'],
    'old:3',
  ],
  [
    'an attribute in use',
    ['| CREATE TYPE c AS (a int, b int);', 'T> Id%, C:c'],
    ['| CREATE TYPE c AS (a int);', 'T> Id%, C:c'],
    'old:3',
  ],
  [
    "a domain's length",
    ['| CREATE DOMAIN d AS text;', 'T> Id%, D:d'],
    ['| CREATE DOMAIN d AS varchar(3);', 'T> Id%, D:d'],
    'new:4',
  ],
  ['the values of a field that becomes computed', ['T> Id%, A%'], ['T> Id%, A%', 'T.A.computed@ 1'], 'new:3'],
])('losing %s is refused', async (_, old, next, place) => {
  expect(await diffFindings(v2(...old), v2(...next))).toEqual([`${place} data-loss`]);
});

test.each([
  [
    ['T> Id%, R:r', '| CREATE TYPE r AS RANGE (subtype = int);'],
    ['T> Id%, R:r', '| CREATE TYPE r AS RANGE (subtype = date);'],
    'type "r"',
  ],
  [['T> Id%', 'T.external@ true', '| ALTER TABLE t ADD b int;'], ['T> Id%', 'T.external@ true'], 'TABLE "t"'],
])('a change that has no SQL is an error that names the object: %j', async (old, next, name) => {
  expect(await diff(v2(...old), v2(...next), LOSSY)).toMatchObject({
    output: undefined,
    diagnostics: [{ severity: 'error', code: 'unsupported', message: expect.stringContaining(name) }],
  });
});

describe('SQL that names something which is gone gets a warning', () => {
  const trigger = '| CREATE TRIGGER g BEFORE INSERT ON t FOR EACH ROW EXECUTE FUNCTION f();';
  const body = (code: string) =>
    `| CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${code}; RETURN NEW; END $$;`;
  const findings = (...rest: string[]) =>
    diffFindings(v2(...rest, 'T> Id%, Title'), v2(...rest, 'T> Id%, Name', 'T.Name.was@ Title'));

  test('a column in the body of a function', async () => {
    expect(await findings(body('NEW.title := 1'), trigger)).toEqual(['new:3 stale-check (warning)']);
    expect(await findings(body('PERFORM title FROM t'))).toEqual(['new:3 stale-check (warning)']);
  });

  test("but not another table's column of that name", async () => {
    expect(await findings(body('PERFORM title FROM u, t'), 'U> Title')).toEqual([]);
  });

  test('unless an alias tells whose it is', async () => {
    const warned = ['new:3 stale-check (warning)'];
    expect(await findings(body('PERFORM x.title FROM u, t AS x'), 'U> Title')).toEqual(warned);
    expect(await findings('| CREATE VIEW v AS SELECT x.title FROM u, t x;', 'U> Title')).toEqual(warned);
    expect(await findings(body('PERFORM x.title FROM u x, t'), 'U> Title')).toEqual([]);
  });

  test('a column that a function reads through a view', async () => {
    const view = (list: string) => `| CREATE VIEW v AS SELECT ${list} FROM t;`;
    const reader = body('PERFORM title FROM v');
    expect(await findings(reader, view('*'))).toEqual(['new:3 stale-check (warning)']);
    const next = v2(reader, view('name AS title'), 'T> Id%, Name', 'T.Name.was@ Title');
    expect(await diffFindings(v2(reader, view('*'), 'T> Id%, Title'), next)).toEqual([]);
  });

  test.each([
    ['PERFORM FROM v', '| CREATE VIEW v AS SELECT 1;', '', '"v", a view'],
    ['PERFORM g()', "| CREATE FUNCTION g() RETURNS int LANGUAGE sql AS 'SELECT 1';", '', '"g", a function'],
    ["PERFORM 'a'::s", 'S? a', 'Z? a\nZ.was@ S', '"s", a type'],
    ["PERFORM nextval('t_id_seq')", 'T> Id%', 'U> Id%\nU.was@ T', '"t_id_seq", a sequence'],
    ['SET CONSTRAINTS t_pkey IMMEDIATE', 'T> Id%', 'U> Id%\nU.was@ T', '"t_pkey", a constraint'],
    ['PERFORM FROM t', 'T> Id%', 'T> Id%\nT.schema@ b', '"t", which moves'],
    ['PERFORM FROM b.t', 'T> Id%\nT.schema@ b', 'T> Id%', '"t", which moves'],
    ['PERFORM t.id FROM b.t', 'T> Id%', 'T> Id%\nT.schema@ b', undefined],
  ])('in a body with %s, from %j to %j', async (code, old, next, words) => {
    const { diagnostics } = await diff(v2(body(code), old), v2(body(code), next));
    expect(diagnostics.map(({ message }) => message)).toEqual(words ? [expect.stringContaining(words)] : []);
  });

  test('a table in the body of a function', async () => {
    const sql = body('PERFORM FROM t');
    expect(await diffFindings(v2(sql, 'T> Id%'), v2(sql, 'U> Id%', 'U.was@ T'))).toEqual([
      'new:3 stale-check (warning)',
    ]);
  });

  test.each([
    [`T.check@ "S" <> 'b'`, 'S? a, x\nS.was@ {"x": "b"}'],
    [`T.check@ "S" <> ALL ('{a,b}')`, 'S? a'],
    [`T.S.defaultSql@ 'b'::"S"`, 'S? a, x\nS.was@ {"x": "b"}'],
  ])("an enum's value in %s", async (line, values) => {
    const found = await diffFindings(lines('T> Id%, ~S', line, 'S? a, b'), lines('T> Id%, ~S', line, values), LOSSY);
    expect(found.filter((each) => each.startsWith('new'))).toEqual(['new:2 stale-check (warning)']);
  });
});
