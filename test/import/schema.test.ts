import { describe, expect, test } from 'vitest';
import { importSql } from '../../src';
import { DATABASE_QUERY } from '../support/catalog';
import { imported } from '../support/import';
import { inProcessPostgres } from '../support/migration';
import { DDL_CASES } from './ddl-cases';
import { importedExactly } from './support';

/** The lines that a script gives, which must make the very same database. */
async function exactly(sql: string) {
  const { cts, notes } = await importedExactly(sql);
  expect(notes).toEqual([]);
  return `\n${cts.join('\n')}\n`;
}

// test/slow runs these on real servers.
test.each(DDL_CASES)('$name: nothing is left out, and the script of the result imports the same', async ({ sql }) => {
  const { output, script, notes } = await imported(sql, {});
  expect(notes.filter((note) => !/leaves no table/.test(note))).toEqual([]);
  const sorted = (text = '') => text.split('\n').filter(Boolean).sort();
  expect(sorted((await importSql(script)).output)).toEqual(sorted(output));
});

test.each([
  ["((s)::text = ANY ((ARRAY['a'::character varying, 'b'::character varying])::text[]))", "s IN ('a', 'b')"],
  ['(((n >= 1) AND (n <= (n * 2))) AND (s IS NULL))', 'n BETWEEN 1 AND n * 2 AND s IS NULL'],
  ['(((n < 1) OR (n > 5)) OR (s IS NULL))', 'n NOT BETWEEN 1 AND 5 OR s IS NULL'],
  ['((s IS NULL) AND ((n >= 1) AND (n <= 5)))', 's IS NULL AND n BETWEEN 1 AND 5'],
])('%s in a dump gives what its database has', async (printed, written) => {
  const script = (condition: string) => `CREATE TABLE t (s varchar(3), n int, CONSTRAINT c CHECK (${condition}));
    CREATE VIEW v AS SELECT n FROM t WHERE ${condition}; CREATE POLICY p ON t USING (${condition});`;
  const postgres = await inProcessPostgres();
  await postgres.load(script(written));
  const expected = await postgres.read(DATABASE_QUERY);
  await postgres.load((await imported(`--\n-- PostgreSQL database dump\n--\n${script(printed)}`, {})).script);
  expect(await postgres.read(DATABASE_QUERY)).toEqual(expected);
});

test("a cast stays where it chooses between Postgres's function and the database's own", async () => {
  await exactly(`CREATE FUNCTION upper(varchar) RETURNS text IMMUTABLE RETURN 'X';
    CREATE TABLE t (s varchar(3) CHECK (upper(s::text) <> 'X'))`);
});

test('a list that is cast by hand stays as it is', async () => {
  await exactly("CREATE TABLE t (s varchar(3) CHECK (s::text = ANY (ARRAY['a'::varchar, 'b'::varchar]::text[])))");
});

test("a type is CTS's own where that is the same, and bare where it can be", async () => {
  expect(
    await exactly(`CREATE DOMAIN year AS int; CREATE TABLE t (id serial PRIMARY KEY, a text, b varchar, c varchar(3), d char(2), e numeric(19,4),
      f numeric, g real, h json, i jsonb[], j timestamp, k timestamp(3) with time zone, l year, m bigserial, n "char")`),
  ).toMatchInlineSnapshot(`
    "
    naming@ snake_case
    | CREATE DOMAIN year AS integer;
    T> Id:int32, A, B:varchar, C:text(3), D:char(2), E$, F:numeric, G:real, H:"json", I:json[], J#,
      K:timestamptz(3), L:year, M:bigserial, N:"\\"char\\""
    "
  `);
});

test('a default is a value where Postgres stores the same for that', async () => {
  expect(
    await exactly(`CREATE TABLE t (a text DEFAULT 'x, y'::text, b int DEFAULT '-1'::integer, c numeric DEFAULT 0.0, d timestamptz DEFAULT now(),
      e text[] DEFAULT '{}'::text[], f text[] DEFAULT ARRAY[]::text[], g bigint DEFAULT '1'::bigint, h varchar(3) DEFAULT NULL)`),
  ).toMatchInlineSnapshot(`
    "
    naming@ snake_case
    T> -, A="x, y", B:int32=-1, C:numeric, D:timestamptz=now, E[]=[], F[], G%, H:text(3)
    T.C.defaultSql@ 0.0
    T.F.defaultSql@ ARRAY[]::text[]
    T.G.defaultSql@ '1'
    T.H.defaultSql@ NULL
    "
  `);
});

test('expressions lose the casts and parentheses of a dump, and bounds become annotations', async () => {
  expect(
    await exactly(`CREATE TABLE t (price numeric, code varchar(5), "order" int, note text,
      CONSTRAINT t_price_check CHECK (((price >= (0)::numeric) AND (price <= 9.5))),
      CONSTRAINT known CHECK ((((code)::text <> ''::text) OR (("order" = ANY (ARRAY[1, 2])) AND (note IS NULL)))));
      CREATE UNIQUE INDEX by_code ON t USING btree (lower((code)::text)) WHERE (note ~~ 'a%'::text);`),
  ).toMatchInlineSnapshot(`
    "
    naming@ snake_case
    T> -, Price:numeric, Code:text(5), Order:int32, Note
    T.uniqueIndex@ by_code: lower(Code) where Note ~~ 'a%'
    T.check@ Price >= 0 and Price <= 9.5
    T.check@ known: Code <> '' or ("Order" in (1, 2) and Note is null)
    "
  `);
});

test('a list of varchars goes back to IN, which alone gives what the dump shows', async () => {
  const { cts } = await imported(`CREATE TABLE t (code varchar(5),
    CONSTRAINT t_code_check CHECK (((code)::text = ANY ((ARRAY['a'::character varying, 'b'::character varying])::text[]))))`);
  expect(cts).toContain("T.check@ Code in ('a', 'b')");
});

test('a long table goes on in indented lines', async () => {
  const columns = Array.from({ length: 12 }, (_, index) => `column_number_${index}_name text`);
  expect(await exactly(`CREATE TABLE t (${columns.join(', ')})`)).toMatchInlineSnapshot(`
    "
    naming@ snake_case
    T> -, ColumnNumber_0Name, ColumnNumber_1Name, ColumnNumber_2Name, ColumnNumber_3Name,
      ColumnNumber_4Name, ColumnNumber_5Name, ColumnNumber_6Name, ColumnNumber_7Name,
      ColumnNumber_8Name, ColumnNumber_9Name, ColumnNumber_10Name, ColumnNumber_11Name
    "
  `);
});

describe('names', () => {
  test('an odd name gets sqlName@, unless most are odd', async () => {
    expect(await exactly('CREATE TABLE order_line (id serial PRIMARY KEY, unit_price int8, "createdAt" date)'))
      .toMatchInlineSnapshot(`
      "
      naming@ snake_case
      OrderLine> Id:int32, UnitPrice%, CreatedAt:date
      OrderLine.CreatedAt.sqlName@ createdAt
      "
    `);
    expect(await exactly('CREATE TABLE "User" (id serial PRIMARY KEY, name text)')).toBe('\nUser> id:int32, name\n');
  });

  test('the most common namespace is the default, and a name that two have gets a prefix', async () => {
    const { cts } = await imported(`CREATE SCHEMA app; CREATE TABLE site (); CREATE TABLE note (n text);
      CREATE TABLE app.note (n text); CREATE TABLE app.a (n text); CREATE TABLE app.b (n text)`);
    expect(cts).toMatchInlineSnapshot(`
      [
        "naming@ snake_case",
        "schema@ app",
        "| CREATE TABLE site ();",
        "Note> -, N",
        "Note.schema@ public",
        "AppNote> -, N",
        "AppNote.sqlName@ note",
        "A> -, N",
        "B> -, N",
      ]
    `);
  });

  test('without names, only those stay that something refers to', async () => {
    const { cts } = await imported(
      `CREATE TABLE t (id serial CONSTRAINT pk PRIMARY KEY, a text CONSTRAINT one_a UNIQUE, b text CONSTRAINT one_b UNIQUE, up int CONSTRAINT fk REFERENCES t);
      ALTER SEQUENCE t_id_seq RENAME TO ids; CREATE INDEX by_up ON t (up); CREATE INDEX sorted ON t (a, b); ALTER TABLE t CLUSTER ON sorted;
      CREATE FUNCTION put() RETURNS void LANGUAGE sql AS 'INSERT INTO t DEFAULT VALUES ON CONFLICT ON CONSTRAINT one_b DO NOTHING'`,
      { names: false },
    );
    expect(cts).toMatchInlineSnapshot(`
      [
        "naming@ snake_case",
        "T> Id:int32, A^, B, Up:int32",
        "T.unique@ one_b: B",
        "T.index@ sorted: A, B",
        "T.foreignKey@ Up references T",
        "| ALTER TABLE t CLUSTER ON sorted;",
        "| CREATE FUNCTION put() RETURNS void LANGUAGE sql AS 'INSERT INTO t DEFAULT VALUES ON CONFLICT ON CONSTRAINT one_b DO NOTHING';",
      ]
    `);
  });
});

describe("the schema's defaults", () => {
  const tables = (tail: string, more = '') =>
    `CREATE TABLE p (id bigserial PRIMARY KEY); CREATE TABLE c (a int8 REFERENCES p ${tail}, b int8 REFERENCES p ${tail}, p_id int8 REFERENCES p ${tail}); ${more}`;

  test('follow what most references do', async () => {
    expect(await exactly(tables('DEFERRABLE INITIALLY DEFERRED'))).toMatchInlineSnapshot(`
      "
      naming@ snake_case
      onDelete@ no action
      onUpdate@ no action
      deferrable@ deferred
      indexReferences@ false
      P> Id%
      C> -, A~P, B~P, ~P
      "
    `);
    expect(await exactly(tables('ON DELETE CASCADE ON UPDATE CASCADE', 'CREATE INDEX ON c (a); CREATE INDEX ON c (b)')))
      .toMatchInlineSnapshot(`
      "
      naming@ snake_case
      P> Id%
      C> -, A{P, B{P, {P
      C.PId.index@ false
      "
    `);
  });

  test('leave no line that only says what SQL does anyway', async () => {
    expect(await exactly(tables('ON DELETE SET NULL ON UPDATE RESTRICT', 'ALTER TABLE c ADD d int8 REFERENCES p')))
      .toMatchInlineSnapshot(`
      "
      naming@ snake_case
      indexReferences@ false
      P> Id%
      C> -, A~P, B~P, ~P, D%
      C.foreignKey@ D references P
      "
    `);
  });

  test('follow what most keys are', async () => {
    const identity = (name: string) => `CREATE TABLE ${name} (id int8 GENERATED ALWAYS AS IDENTITY PRIMARY KEY);`;
    expect(await exactly(`${identity('a')} ${identity('b')} CREATE TABLE c (id bigserial PRIMARY KEY)`))
      .toMatchInlineSnapshot(`
      "
      naming@ snake_case
      identity@ always
      A> Id%
      B> Id%
      C> Id:bigserial
      "
    `);
  });
});

test('owners and grants are left out with one warning, and the version that a server keeps of a column with none', async () => {
  const { cts, notes } = await imported(`CREATE TABLE t (n text); ALTER TABLE t OWNER TO app; GRANT ALL ON t TO app;
    ALTER TABLE ONLY t ALTER COLUMN n SET (pg_attver=24627224); REVOKE ALL ON SCHEMA public FROM PUBLIC;`);
  expect(cts).toEqual(['naming@ snake_case', 'T> -, N']);
  expect(notes).toEqual(['1: Roles, owners and privileges are left out. The same applies in 2 more places.']);
});

test('what the script uses but does not make is kept, and reported', async () => {
  const { cts, notes } = await imported(
    'CREATE TABLE t (user_id uuid REFERENCES auth.users, place geometry(Point, 4326))',
  );
  expect([...cts, ...notes]).toMatchInlineSnapshot(`
    [
      "naming@ snake_case",
      "T> -, UserId:uuid, Place:"geometry(point,4326)"",
      "| ALTER TABLE t ADD FOREIGN KEY (user_id) REFERENCES auth.users;",
      "1: The table "users" must exist before the compiled script runs.",
      "1: The type "geometry" must exist before the compiled script runs.",
    ]
  `);
});

test('the name of a NOT NULL is reported where the script gives it', async () => {
  const { notes } = await imported(
    'CREATE TABLE a (n int CONSTRAINT needed NOT NULL, m int NOT NULL); ALTER TABLE a RENAME TO b',
  );
  expect(notes).toEqual(['1: This NOT NULL gets the name that Postgres derives for it.']);
});
