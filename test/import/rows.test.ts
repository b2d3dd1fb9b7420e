import { describe, expect, test } from 'vitest';
import { lines } from '../support/compile';
import { imported } from '../support/import';
import { databaseWith, rowsOf } from '../support/pglite';
import { importedAndRun, importedExactly, importedWithSameRows } from './support';

const table = (type: string, values: string[]) =>
  `CREATE TABLE "T" (id serial PRIMARY KEY, a ${type}); INSERT INTO "T" (a) VALUES (${values.join('), (')});`;

test.each([
  ['int', ['0', '-5', '2.5', '-2.5', `' 7 '`, `'+8'`, '1e2', '0x1F', '1_000', `-'3'::int`]],
  ['int8', ['9223372036854775807', '-9223372036854775808', '0xFFFFFFFFFF']],
  ['numeric(6,2)', ['1.005', '-1.005', '-0.001', '12.50', '.5', `'1e2'`, '7::int', '1.5::numeric']],
  ['float8', [`'NaN'`, `'-inf'`, '0.1', '1e-320', '3.14159265358979323846', '1e21']],
  ['real', ['32.3800011', `'Infinity'`]],
  ['bool', ['true', 'false', `'t'`, `'OFF'`, `'y'`]],
  ['bytea', [`'\\x00 FF'`, `'é\\\\\\001'`, `''`, `decode('48ff', 'hex')`, `decode('SP8=', 'base64')`, `'0x'`]],
  ['uuid', [`'{A0EEBC99-9C0B4EF8-BB6D6BB9-BD380A11}'`]],
  ['date', [`'2024-02-29'`, `'1962/2/18'`, `'2024-01-01 23:00+05'`, `'July 4, 1996'`, `DATE '2020-01-01'`]],
  ['timestamp', [`'2024-01-01 23:00:00.120+05'`, `'2024-01-01T01:02'`, `'0001-01-01'`, `'2020-01-01'::date`]],
  ['timestamptz', [`'2024-01-01 01:00+05:30'`, `'2024-01-01 00:00:00Z'`]],
  ['time', [`'09:30'`, `'23:59:59.999999'`, `'09:30+02'`]],
  ['jsonb', [`'"a, b"'`, `' [1, 2] '`, `'null'`, `'{"a": 1e2}'`]],
  [
    'varchar',
    [
      `''`,
      `' x'`,
      `'42'`,
      `'[a]'`,
      `'a|b'`,
      `'a // b'`,
      `'a;b'`,
      `N'pad  '`,
      `E'\\t\\u2028\\x01'`,
      `U&'\\00e9'`,
      `'a'\n'b'`,
      `$q$';$q$`,
      '12',
      'NULL',
    ],
  ],
  ['varchar(2)', [`'DE  '`, `'F  '`, `'long'::varchar(2)`, `12::text`, `CAST('x  ' AS char(3))`]],
  ['numeric', ['12.50', '1.005::numeric(4,2)', '2.5::int', `'7'::text::int8`, '1.5::float8']],
  ['int2', ['true::int', '2.6::numeric', `'3'::int8`, '+4']],
  ['bool', ['1::boolean', `'yes'::text::bool`]],
  ['date', [`'2020-01-01 10:00'::timestamp`, `'2020-01-02'::text::date`]],
  ['text[]', [`ARRAY['a']::varchar[]`, `'{long}'::varchar(2)[]`]],
  ['char(3)', [`'a'`, `N'b '`]],
  ['varbit', [`B'101'`, `X'1F'`]],
  [
    'varchar[]',
    [`'{}'`, `'{ a b , "c\\"" ,"NULL"}'`, `ARRAY['[', ']', 'x\\y', '', '$&']`, `'{one}'`, `ARRAY[]::varchar[]`],
  ],
  ['bytea[]', [`ARRAY['\\x01'::bytea]`]],
  ['timestamp[]', [`'{"2024-01-01 10:00:00"}'`]],
])('%s values are stored as Postgres stores them', async (type, values) => {
  expect((await importedExactly(table(type, values))).notes).toEqual([]);
});

test.each([
  ['date', `'infinity'`],
  ['date', `'0044-03-15 BC'`],
  ['date', `'01/02/2020'`],
  ['timestamp', `'12000-01-01'`],
  ['timestamptz', `'1880-01-01 00:00:00+00:53:28'`],
  ['time', `'24:00'`],
  ['numeric(5,2)', `'NaN'`],
  ['float8', `'-0'`],
  ['jsonb', `'{"a": 1, "a": 2}'`],
  ['int[]', `'{1,NULL}'`],
  ['int[]', 'ARRAY[[1], [2]]'],
  ['varchar(3)[]', `'[0:1]={a,b}'`],
  ['box[]', `'{(1,1),(0,0);(2,2),(0,0)}'`],
])('a %s of %s gives its field a quoted type, and stays exact', async (type, value) => {
  const { cts, notes } = await importedExactly(table(type, ['NULL', value]).replace('), (', '),\n('));
  expect(cts[0]).toMatch(/, a:"[^"]+"$/);
  expect(notes).toEqual([]);
});

test('keys are given only where counting would not give them', async () => {
  const { cts } = await importedExactly(
    'CREATE TABLE "T" (id serial PRIMARY KEY); INSERT INTO "T" VALUES (1), (2), (9), (10), (4), (-1), (0), (11)',
  );
  expect(cts.slice(1)).toEqual(['T+', 'T+', 'T+ |=9', 'T+', 'T+ |=4', 'T+ |=-1', 'T+ |=0', 'T+']);
});

test('a sequence that is ahead of its rows is reported, and one that is not is not', async () => {
  const { notes } = await importedWithSameRows(
    lines(
      'CREATE TABLE a (id serial PRIMARY KEY); CREATE TABLE b (id serial PRIMARY KEY);',
      `INSERT INTO a VALUES (3); SELECT setval('a_id_seq', 4, false);`,
      `SELECT setval(pg_get_serial_sequence('b', 'id'), 5); INSERT INTO b VALUES (nextval('b_id_seq')), (DEFAULT);`,
      'ALTER SEQUENCE b_id_seq RESTART 50;',
    ),
  );
  expect(notes).toEqual(['1: The next "b.id" will be 8, not 50.']);
});

test('a sequence that no column owns goes on where it stood', async () => {
  const { script } =
    await importedExactly(`CREATE SEQUENCE ids; CREATE TABLE t (id int PRIMARY KEY DEFAULT nextval('ids'));
    INSERT INTO t VALUES (DEFAULT), (DEFAULT);`);
  expect(await rowsOf(await databaseWith(script), 'INSERT INTO t DEFAULT VALUES RETURNING id')).toEqual([['3']]);
});

test('a NULL moves the default of its field to an SQL line', async () => {
  const { cts, notes } = await importedExactly(
    'CREATE TABLE "T" (id serial PRIMARY KEY, a int8 DEFAULT 5, b int8 DEFAULT 6);\nINSERT INTO "T" (a) VALUES (DEFAULT),\n(NULL)',
  );
  expect(cts).toEqual([
    'T> id:int32, a%, b%=6',
    '| ALTER TABLE "T" ALTER COLUMN a SET DEFAULT 5;',
    'T+ 5, 6',
    'T+ , 6',
  ]);
  expect(notes).toEqual([]);
});

test('simple backfills and deletions are followed', async () => {
  const { notes } = await importedExactly(`
    CREATE TABLE p (id serial PRIMARY KEY, name text); INSERT INTO p (name) VALUES ('a'), ('b'), (NULL), ('a');
    DELETE FROM p WHERE id = 4 AND name = 'a'; UPDATE p SET name = 'c' WHERE name IS NULL; INSERT INTO p (name) SELECT 'd';
    ALTER TABLE p ADD slug varchar(9); UPDATE p SET slug = name; ALTER TABLE p ALTER slug SET NOT NULL, ADD UNIQUE (slug);`);
  expect(notes).toEqual([]);
});

test('after a backfill that is not followed, the rows stay and the rules that they break go', async () => {
  const { cts, notes } = await importedAndRun(
    lines(
      `CREATE TABLE p (id serial PRIMARY KEY, name text, n int8); INSERT INTO p (name, n) VALUES ('a', 0), ('a', 9);`,
      'ALTER TABLE p ADD slug text; UPDATE p SET slug = name || id, name = name || id, n = id;',
      'ALTER TABLE p ALTER slug SET NOT NULL, ADD UNIQUE (name), ADD CHECK (n >= 1), ADD FOREIGN KEY (n) REFERENCES p;',
    ),
  );
  expect(cts.filter((line) => line.startsWith('P+'))).toEqual(['P+ a, 0', 'P+ a, 9']);
  expect(notes).toMatchInlineSnapshot(`
    [
      "1: "p.slug" is no longer required, so that this row can be kept.",
      "1: The foreign key "p_n_fkey" becomes NOT VALID: this row matches no row of "p".",
      "1: The unique constraint "p_name_key" is left out: this row violates it.",
      "2: The statement "UPDATE p SET slug = name || id, name = name || id, n = id" is left out: it is not a constant.",
      "3: The check "p_n_check" becomes NOT VALID: it came after a change to the rows that is left out.",
    ]
  `);
});

test('a row whose key takes computing stays, and the key goes', async () => {
  const { cts, notes } = await importedAndRun(
    `CREATE TABLE p (code text PRIMARY KEY, n int8); CREATE TABLE c (code text REFERENCES p); INSERT INTO p VALUES (md5('a'), 1);`,
  );
  expect(cts).toContain('P+ , 1');
  expect(notes).toMatchInlineSnapshot(`
    [
      "1: The foreign key "c_code_fkey" is left out: what it refers to is no longer unique.",
      "1: "p.code" is no longer required, so that this row can be kept.",
      "1: The primary key "p_pkey" is left out: this row violates it.",
      "1: This row's value of "p.code" is left out: it is not a constant.",
    ]
  `);
});

test('rows that break a constraint which is NOT VALID are kept, and so is the constraint', async () => {
  const { notes } = await importedExactly(`
    CREATE TABLE "T" (id serial PRIMARY KEY, up int); INSERT INTO "T" VALUES (1, 1), (2, 9);
    ALTER TABLE "T" ADD FOREIGN KEY (up) REFERENCES "T" NOT VALID, ADD CHECK (up <= 5) NOT VALID;`);
  expect(notes).toEqual([]);
});

test('a value that Postgres compresses into an index moves the index to an SQL line', async () => {
  const { cts, notes } = await importedExactly(table('text UNIQUE', [`'${'x'.repeat(3000)}'`]));
  expect(cts).toContain('| ALTER TABLE "T" ADD CONSTRAINT "T_a_key" UNIQUE (a);');
  expect(notes).toEqual([]);
});

test.each([
  ['ISO, DMY', "'03/04/2020'"],
  ['German', "'3.4.20'"],
  ['SQL, MDY', "'03-04-1999'"],
  ['YMD', "'20/04/03'"],
])('dates are read in the style %s', async (style, date) => {
  const { cts } = await importedExactly(
    `SET datestyle = '${style}'; CREATE TABLE t (d date, at timestamp); INSERT INTO t VALUES (${date}, ${date}); RESET datestyle;`,
  );
  expect(cts[1]).toBe('T> -, D:date, At#');
});

test('a time without a zone is in the zone that the script sets', async () => {
  const { notes } = await importedExactly(
    `CREATE TABLE t (at timestamptz); SET timezone = 'Asia/Tokyo'; INSERT INTO t VALUES ('2020-01-01 09:00'); SET timezone = 'UTC'; INSERT INTO t VALUES ('2020-01-01');`,
  );
  expect(notes).toEqual([]);
});

test('the rows of partitions, identities, generated columns, domains and enums come back', async () => {
  const { notes } = await importedExactly(`
    CREATE TYPE e AS ENUM ('a', 'b'); CREATE DOMAIN d AS numeric(4,1) DEFAULT 2; CREATE DOMAIN list AS int[];
    CREATE TABLE t (id int GENERATED ALWAYS AS IDENTITY (START 10 INCREMENT 5) PRIMARY KEY, twice int GENERATED ALWAYS AS (id * 2) STORED, e e[], d d, l list, n serial);
    INSERT INTO t (e, l) VALUES ('{a}', '{1,2}'), ('{b,NULL}', NULL);
    CREATE TABLE log (day date, n int) PARTITION BY LIST (n); CREATE TABLE one (n int, day date); INSERT INTO one VALUES (1, '2020-01-01');
    ALTER TABLE log ATTACH PARTITION one FOR VALUES IN (1); CREATE TABLE rest PARTITION OF log DEFAULT; INSERT INTO log VALUES (NULL, 2);`);
  expect(notes).toEqual([]);
});

test('a table that inherits declares its columns if it has rows', async () => {
  const { notes } =
    await importedExactly(`CREATE TABLE a (id serial PRIMARY KEY, n int CHECK (n > 0)); CREATE TABLE b (own text) INHERITS (a);
    INSERT INTO b (n, own) VALUES (1, 'x'); INSERT INTO a (n) VALUES (2);`);
  expect(notes).toEqual(['1: "b" declares the columns that it inherits, so that it can have records.']);
});

test('a reference finds its row in any spelling of the key', async () => {
  const { notes } = await importedExactly(`
    CREATE TABLE p (n numeric(4,2) PRIMARY KEY, d date UNIQUE);
    CREATE TABLE c (id serial PRIMARY KEY, n numeric(4,2) REFERENCES p, d date REFERENCES p (d));
    INSERT INTO p VALUES (1.50, '2020/1/2'), (2, NULL); INSERT INTO c VALUES (1, 1.5, '2020-01-02'), (2, 2.0, NULL);`);
  expect(notes).toEqual([]);
});

test('a value that takes computing is left to the default that computes it, or else reported', async () => {
  const { cts, notes } = await importedAndRun(
    lines(
      'CREATE TABLE "T" (id uuid PRIMARY KEY DEFAULT gen_random_uuid(), at timestamptz DEFAULT now(), n int8 NOT NULL);',
      'INSERT INTO "T" (at, n) VALUES (now(), 1), (DEFAULT, 2),',
      `('2020-01-01', (SELECT 3));`,
      'INSERT INTO "T" (n) SELECT n FROM "T";',
    ),
  );
  expect(cts).toEqual(['T> id:uuid, at:timestamptz=now, n%', 'T+ , 1', 'T+ , 2', 'T+ 2020-01-01 00:00:00Z']);
  expect(notes).toHaveLength(4);
  expect(notes).toEqual(
    expect.arrayContaining([
      '3: "T.n" is no longer required, so that this row can be kept.',
      '3: A timestamptz without a zone is read as UTC.',
      `3: This row's value of "T.n" is left out: it is not a constant.`,
      '4: This statement is left out: it is not a constant.',
    ]),
  );
});

test('a row that Postgres or CTS would refuse is left out, with the reason', async () => {
  const { cts, notes } = await importedAndRun(
    lines(
      'CREATE TABLE "T" (id serial PRIMARY KEY, a varchar NOT NULL, n int2);',
      `INSERT INTO "T" VALUES (1, 'kept', 1);`,
      `INSERT INTO "T" VALUES (1, 'twice', 1) ON CONFLICT DO NOTHING;`,
      'INSERT INTO "T" VALUES (2, NULL);',
      `INSERT INTO "T" VALUES (3, 'x', 'one'), ('a, b', 'x', 1);`,
      `INSERT INTO "T" VALUES (4, '${'x'.repeat(1 << 20)}');`,
      `INSERT INTO "T" VALUES (5, 'x', 1, 1);`,
      `INSERT INTO "T" VALUES (6, 'kept');`,
    ),
  );
  expect(cts.slice(1)).toEqual(['T+ kept, 1', 'T+ kept|=6']);
  expect(notes.map((note) => note.split(' is left out')[0])).toEqual(
    [3, 4, 5, 5, 6, 7].map((line) => `${line}: This row of "T"`),
  );
});

describe('COPY', () => {
  const create = 'CREATE TABLE "T" (id serial PRIMARY KEY, a varchar, b varchar);';

  test.each(['\n', '\r\n'])('reads text with its escapes, and no SQL in it, with the line end %j', async (end) => {
    const { cts } = await imported(
      [
        create,
        'COPY "T" (b, id, a) FROM stdin;',
        '\\N\t1\t',
        String.raw`\\N${'\t'}2${'\t'}a\tb\n\303\251\x41\;`,
        `'; DROP TABLE "T"; --\t3\t\\\\.`,
        '\\.',
        'COPY "T" FROM stdin;',
        '\\.',
        `INSERT INTO "T" VALUES (4, 'after');`,
      ].join(end),
    );
    expect(cts.slice(1)).toEqual([
      'T+ ""',
      String.raw`T+ "a\tb\néA;", \N`,
      String.raw`T+ \., "'; DROP TABLE \"T\"; --"`,
      'T+ after',
    ]);
  });

  test('reads CSV, also after \\copy', async () => {
    const { cts } = await imported(
      lines(
        create,
        `\\copy "T" (a, b) FROM stdin WITH (FORMAT csv, HEADER, DELIMITER ';')`,
        'a;b',
        '"x;""y""',
        'z";',
        '"";w',
        '\\.',
      ),
    );
    expect(cts.slice(1)).toEqual([String.raw`T+ "x;\"y\"\nz"`, 'T+ "", w']);
  });

  test('reports what it cannot read, and opens no file', async () => {
    const { notes } = await imported(
      lines(
        create,
        `COPY "T" FROM 'rows.txt';`,
        `COPY "T" FROM stdin WHERE id > 1;`,
        '\\.',
        'COPY "T" FROM stdin;',
        '1\tshort',
        '\\.',
      ),
    );
    expect(notes).toEqual([
      '2: The COPY from "rows.txt" is left out: no file is opened.',
      '3: This statement is left out: it uses WHERE.',
      '6: This row of "T" is left out: it has 2 values for 3 columns.',
    ]);
  });

  test('without --data, rows are passed over with one note', async () => {
    const { cts, notes } = await imported(
      lines(create, 'COPY "T" FROM stdin;', `1\t'\t\\N`, '\\.', 'INSERT INTO "T" VALUES (2);'),
      {},
    );
    expect(cts).toEqual(['T> id:int32, a:varchar, b:varchar']);
    expect(notes).toEqual(['2: Rows are left out without --data. The same applies in 1 more place.']);
  });
});
