import { describe, expect, test } from 'vitest';
import { lines } from '../support/compile';
import { imported } from '../support/import';
import { importedAndRun, importedExactly, importedWithSameRows } from './support';

describe('types', () => {
  test('each has its shortest form, and those that CTS lacks stay native', async () => {
    const types = {
      varchar: '',
      'character varying(8)': ':text(8)',
      bigint: '%',
      int: ':int32',
      smallint: ':int16',
      'numeric(19, 4)': '$',
      'decimal(5)': ':decimal(5,0)',
      'double precision': ':float',
      timestamp: '#',
      'timestamp with time zone': ':timestamptz',
      time: '@',
      date: ':date',
      bool: '?',
      bytea: '*',
      uuid: ':uuid',
      jsonb: ':json',
      'int ARRAY[4]': ':int32[]',
      _varchar: '[]',
      text: ':"text"',
      json: ':"json"',
      numeric: ':"numeric"',
      'numeric(3, -2)': ':"numeric(3,-2)"',
      'float(10)': ':"real"',
      char: ':"char(1)"',
      bpchar: ':"bpchar"',
      '"char"': ':"pg_catalog.char"',
      'bit varying(5)': ':"varbit(5)"',
      'timestamp(3)': ':"timestamp(3)"',
      'time with time zone': ':"timetz"',
      'interval(2)': ':"interval(2)"',
      'interval year': ':"interval year"',
      'interval day to second(3)': ':"interval day to second(3)"',
      'inet[]': ':"inet"[]',
    };
    const columns = Object.keys(types).map((type, index) => `"C${index}" ${type}`);
    const { cts, notes } = await importedExactly(
      `CREATE TABLE "T" ("Id" bigserial PRIMARY KEY, ${columns.join(', ')})`,
    );
    expect(cts).toEqual([
      `T> Id%, ${Object.values(types)
        .map((form, index) => `C${index}${form}`)
        .join(', ')}`,
    ]);
    expect(notes).toEqual([]);
  });

  test('text is plain text where it is the usual type, and timestamp(6) is a timestamp', async () => {
    const { cts, notes } = await importedAndRun('CREATE TABLE "T" (a text PRIMARY KEY,\nb text,\nc timestamp(6))');
    expect(cts).toEqual(['T> a, b, c#']);
    expect(notes).toEqual([
      '1: The type text becomes VARCHAR, which holds the same values. The same in 1 more place.',
      '3: The type timestamp(6) becomes timestamp, which holds the same values.',
    ]);
  });

  test('an array of text keeps its type where a check may need it', async () => {
    const { cts } = await importedAndRun(
      `CREATE TABLE "T" (a text PRIMARY KEY, b text[] CHECK (b <@ ARRAY['x']), c text[])`,
    );
    expect(cts[0]).toBe('T> a, b:"text"[], c[]');
  });

  test('a domain is written out, through other domains and in casts', async () => {
    const { cts, notes } = await importedWithSameRows(
      lines(
        'CREATE DOMAIN "Count" AS int NOT NULL DEFAULT 1 CHECK (VALUE >= 0);',
        'CREATE DOMAIN even AS "Count" CONSTRAINT gone CHECK (VALUE < 5);',
        'ALTER DOMAIN even DROP CONSTRAINT gone; ALTER DOMAIN even SET DEFAULT 2;',
        'ALTER DOMAIN even ADD CHECK (VALUE % 2 = 0);',
        'CREATE TABLE "T" (a "Count" PRIMARY KEY, b even, c even[], CHECK (b <> 8::even));',
        'INSERT INTO "T" DEFAULT VALUES;',
      ),
    );
    expect(cts).toEqual([
      'T> a:int32=1, b:int32!=2, c:int32[]',
      'T.a.generated@ false',
      'T.a.min@ 0',
      'T.b.min@ 0',
      'T.check@ "b" % 2 = 0',
      'T.check@ b <> 8::integer',
      'T+ 1, 2',
    ]);
    expect(notes).toContain('5: What the domain "even" demands of the items of "T.c" is left out.');
  });

  test("an extension's type and function stay, as what must exist first", async () => {
    const { cts, notes } = await imported(
      lines(
        'CREATE EXTENSION IF NOT EXISTS citext WITH SCHEMA public;',
        'CREATE TABLE "T" (id uuid PRIMARY KEY DEFAULT ext.uuid_generate_v4(),',
        'mail public.citext, spot gis.geometry(Point, 4326), odd "Odd Type");',
      ),
    );
    expect(cts).toEqual([
      'T> id:uuid, mail:"citext", spot:"gis.geometry(point,4326)", odd',
      'T.id.defaultSql@ ext.uuid_generate_v4()',
    ]);
    expect(notes).toEqual([
      '1: The extension "citext" is left out: create it first if the schema uses it.',
      '2: The function "ext.uuid_generate_v4" must exist before the compiled script runs.',
      '3: The type "citext" must exist before the compiled script runs.',
      '3: The type "gis.geometry" must exist before the compiled script runs.',
      '3: "T.odd" becomes text: CTS cannot name its type "Odd Type".',
    ]);
  });

  test('a type that is left out becomes text, and takes its checks with it', async () => {
    const { cts } = await importedWithSameRows(
      lines(
        'CREATE TYPE span AS RANGE (subtype = float8); CREATE TYPE nothing AS ENUM ();',
        'CREATE TABLE "P" (x int PRIMARY KEY);',
        `CREATE TABLE "T" (id serial PRIMARY KEY, s span DEFAULT 'empty' CHECK (lower(s) > 0), n nothing, p "P"[]);`,
        `INSERT INTO "T" (s, p) VALUES ('[1,2)', '{(1)}');`,
      ),
    );
    expect(cts.slice(2)).toEqual(['T> id:int32, s=empty, n, p[]', 'T+ "[1,2)", , [(1)]']);
  });
});

describe('names', () => {
  test('snake_case names become PascalCase where that gives them back', async () => {
    const { cts } = await importedExactly(
      'CREATE TABLE order_line (id bigserial PRIMARY KEY, line_1 int8, x_y int8, _hidden int8, a__b int8, "2fa" int8, größe int8, ßa int8)',
    );
    expect(cts).toEqual(['naming@ snake_case', 'OrderLine> Id%, Line_1%, X_Y%, _Hidden%, A__B%, 2fa%, Größe%, ßa%']);
  });

  test('any others stay as they are, also words of TypeScript', async () => {
    const { cts } = await importedExactly(
      'CREATE TABLE import ("from" varchar PRIMARY KEY, "a ""b""" varchar, "userId" int8); CREATE TABLE export (const varchar PRIMARY KEY)',
    );
    expect(cts).toEqual([String.raw`import> from, "a \"b\"", userId%`, 'export> const']);
  });

  test('of two schemas with one name, public keeps it, and references follow', async () => {
    const { cts, notes } = await importedAndRun(
      lines(
        'CREATE SCHEMA old CREATE TABLE item (id serial PRIMARY KEY) CREATE TABLE tag (id serial PRIMARY KEY);',
        'CREATE TABLE item (id serial PRIMARY KEY); CREATE TABLE old_item (id serial PRIMARY KEY);',
        'SET search_path = old, public;',
        'ALTER TABLE tag ADD item_id int REFERENCES item ON UPDATE CASCADE ON DELETE CASCADE;',
      ),
    );
    expect(cts.slice(1)).toEqual([
      'OldItem2> Id:int32',
      'Tag> Id:int32, ItemId{OldItem2',
      'Item> Id:int32',
      'OldItem> Id:int32',
    ]);
    expect(notes).toContain('1: "old.item" is renamed to "old_item2": another schema has the same name.');
  });

  test('names that are the same in NFC are told apart, in checks too', async () => {
    const { cts, notes } = await importedAndRun(
      'CREATE TABLE "T" ("é" serial PRIMARY KEY, "e\u0301" int CHECK ("e\u0301" <> 0))',
    );
    expect(cts).toEqual(['T> é:int32, é2:int32', 'T.check@ "é2" <> 0']);
    expect(notes).toHaveLength(1);
  });
});

describe('keys', () => {
  test('a table without one gets its counter, its unique columns, or a new field', async () => {
    const { cts, notes } = await importedAndRun(
      lines(
        'CREATE TABLE "A" (n int8, id bigserial);',
        'CREATE TABLE "B" (x int8 NOT NULL, y int8 NOT NULL, z int8 UNIQUE, UNIQUE (x, y));',
        'CREATE TABLE "C" (id int8); CREATE TABLE d ();',
      ),
    );
    expect(cts).toEqual(['A> id%, n%', 'B> x% + y%, z%^', 'C> RowId%, "id"%', 'd> id%']);
    expect(notes.filter((note) => note.includes('no primary key'))).toHaveLength(4);
  });

  test('defaults stay whole before a +', async () => {
    const { cts } = await importedExactly(
      `CREATE TABLE "T" (a int DEFAULT 1, b int[] DEFAULT '{2}', c date DEFAULT CURRENT_DATE, d varchar DEFAULT 'x + y', e varchar DEFAULT 'hi!', PRIMARY KEY (a, b, c, d))`,
    );
    expect(cts[0]).toBe('T> a:int32="1" + b:int32[] + c:date + d="x + y", e="hi!"');
  });

  test('what sequences do beyond counting 1, 2, 3 for one key is reported', async () => {
    const { cts, notes } = await importedAndRun(
      lines(
        'CREATE SEQUENCE shared; CREATE SEQUENCE unused;',
        `CREATE TABLE "A" (id int8 PRIMARY KEY DEFAULT nextval('shared'), n serial);`,
        `CREATE TABLE "B" (id int8 PRIMARY KEY DEFAULT nextval('shared'::regclass), code varchar DEFAULT 'B' || nextval('shared'));`,
        'CREATE TABLE "C" (id int8 GENERATED BY DEFAULT AS IDENTITY (INCREMENT 2) PRIMARY KEY);',
      ),
    );
    expect(cts).toEqual(['A> id%, n:int32!', 'B> id%, code', 'C> id%']);
    expect(notes).toEqual([
      '1: The sequence "unused" is left out.',
      '2: "A.id" gets a sequence of its own, and no longer shares "shared".',
      '2: The default of "A.n" is left out: only a key of one integer can count up.',
      '3: "B.id" gets a sequence of its own, and no longer shares "shared".',
      `3: The default of "B.code", "'B' || nextval('shared')", is left out: it uses a sequence.`,
      '4: "C.id" counts 1, 2, 3, without the options of "C_id_seq".',
      '4: An identity column becomes a serial.',
    ]);
  });
});

describe('references', () => {
  const parent = 'CREATE TABLE "P" ("Id" bigserial PRIMARY KEY, "Code" varchar UNIQUE, UNIQUE ("Id", "Code"));\n';

  test('every pair of actions is kept', async () => {
    const actions = ['NO ACTION', 'RESTRICT', 'CASCADE', 'SET NULL'];
    const columns = actions.flatMap((onDelete, i) =>
      actions.map((onUpdate, j) => `c${i}${j} int8 REFERENCES "P" ON DELETE ${onDelete} ON UPDATE ${onUpdate}`),
    );
    const { cts } = await importedExactly(`${parent}CREATE TABLE "T" (id serial PRIMARY KEY, ${columns.join(', ')})`);
    expect(cts.filter((line) => /^T\.c(22|31|12)\./.test(line))).toEqual(['T.c12.onDelete@ restrict']);
  });

  test('what they cannot say is reported', async () => {
    const { notes } = await importedAndRun(
      parent +
        lines(
          'CREATE TABLE "T" (id int PRIMARY KEY, code varchar,',
          'a int REFERENCES "P" DEFERRABLE,',
          'b int8 NOT NULL REFERENCES "P" ON DELETE SET NULL ON UPDATE SET DEFAULT,',
          'c int8 REFERENCES "P" REFERENCES "P",',
          'd int8 REFERENCES elsewhere,',
          'FOREIGN KEY (c, code) REFERENCES "P" ("Id", "Code"),',
          'FOREIGN KEY (id) REFERENCES "T");',
        ),
    );
    expect(notes).toEqual([
      '3: "T.a" changes from integer to bigint: a reference has the type of its target.',
      '3: The foreign key "T_a_fkey" loses DEFERRABLE.',
      '4: ON UPDATE of "T.b" becomes NO ACTION: CTS has no SET DEFAULT.',
      '4: ON DELETE of "T.b" becomes NO ACTION: a required field cannot be set to null.',
      '5: The foreign key "T_c_fkey1" is left out: its column already has one.',
      '6: The foreign key "T_d_fkey" is left out: the table that it refers to is not created above.',
      '7: The foreign key "T_c_code_fkey" is left out: it has several columns.',
      '8: The foreign key "T_id_fkey" is left out: it leads back to its own column.',
    ]);
  });
});

describe('checks and defaults', () => {
  test.each([
    ['int CHECK (a BETWEEN -1 AND 5)', ['T.a.min@ -1', 'T.a.max@ 5']],
    [`numeric(5,2) CHECK ((a >= ('-1'::integer)::numeric))`, ['T.a.min@ -1']],
    [`date CHECK (a <= '2030-01-01'::date)`, ['T.a.max@ 2030-01-01']],
    [
      `varchar CHECK (length(a) >= 2 AND (a)::text ~ '^[a-z.]+$'::text)`,
      ['T.a.minLength@ 2', 'T.a.pattern@ ^[a-z.]+$'],
    ],
    ['bytea CHECK (octet_length(a) <= 9)', ['T.a.maxLength@ 9']],
    // Each of these would mean something else as an annotation.
    ['int CHECK (a >= 0.5)', ['T.check@ a >= 0.5']],
    ['int CHECK (a >= 0 OR a <= -9)', ['T.check@ a >= 0 OR a <= -9']],
    ['varchar CHECK (char_length(a) <= 9)', ['T.check@ char_length(a) <= 9']],
    [`varchar CHECK (a ~ '^a.b$')`, [`T.check@ a ~ '^a.b$'`]],
    [String.raw`varchar CHECK (a ~ '\w')`, [String.raw`T.check@ a ~ '\w'`]],
    [`varchar CHECK (a ~ '[[:alpha:]]')`, [`T.check@ a ~ '[[:alpha:]]'`]],
    // The compiler would refuse these as annotations.
    ['int CHECK (a BETWEEN 5 AND 1)', ['T.check@ a BETWEEN 5 AND 1']],
    ['int DEFAULT 0 CHECK (a >= 1)', ['T.a.defaultSql@ "0"', 'T.check@ a >= 1']],
    [`bool CHECK (("a"))`, [String.raw`T.check@ "\"a\""`]],
    [`varchar CHECK (a <> 'é // ''x''' -- why\n AND (a) <> ('b'))`, [`T.check@ "a <> 'é // ''x''' AND (a) <> ('b')"`]],
    [`varchar DEFAULT lower('É') || ',' COLLATE "C" NOT NULL`, [`T.a.defaultSql@ lower('É') || ','`]],
    ['int[] DEFAULT ARRAY[1 + 1, 2] NOT NULL', ['T.a.defaultSql@ ARRAY[1 + 1, 2]']],
    ['timestamp DEFAULT CURRENT_DATE', ['T.a.defaultSql@ CURRENT_DATE']],
    [`timestamptz DEFAULT '2020-01-01'`, [`T.a.defaultSql@ '2020-01-01'`]],
    ['varchar DEFAULT NULL::varchar', []],
  ])('%s', async (column, annotations) => {
    const { cts } = await importedAndRun(`CREATE TABLE "T" (id serial PRIMARY KEY, a ${column})`);
    expect(cts.slice(1)).toEqual(annotations);
  });

  test('indexes that CTS has no word for are reported', async () => {
    const { cts, notes } = await importedAndRun(
      lines(
        'CREATE TABLE "T" (id serial PRIMARY KEY, a int, b int, r int4range, EXCLUDE USING gist (r WITH &&));',
        'CREATE UNIQUE INDEX ON "T" (a) WHERE b > 0;',
        'CREATE INDEX ON "T" USING hash (a);',
        'CREATE INDEX ON "T" (a DESC) INCLUDE (b);',
        'CREATE INDEX ON "T" (a);',
        'CREATE UNIQUE INDEX ON "T" (b, a) NULLS NOT DISTINCT;',
      ),
    );
    expect(cts.slice(1)).toEqual(['T.unique@ b, a', 'T.index@ a']);
    expect(notes.map((note) => note.replace(/ ".*"/, ''))).toEqual([
      '1: The constraint is left out: it is an exclusion constraint.',
      '2: The unique index is left out: it is partial.',
      '3: The index is left out: it uses hash.',
      '4: The index loses its sort order and INCLUDE.',
      '5: The index is left out: another one has the same columns.',
      '6: The unique index loses NULLS NOT DISTINCT.',
      '6: A unique index becomes a unique constraint, which does the same.',
    ]);
  });

  test('any comment is a description', async () => {
    const texts = [
      'plain, with "quotes"',
      'true',
      '[1]',
      '"all quoted"',
      '"open',
      ', x',
      ' x ',
      'a // b',
      'a,//b',
      'a\nb',
      '{x',
      'http://x',
    ];
    await importedExactly(
      `CREATE TABLE t (id serial PRIMARY KEY, ${texts.map((_, index) => `c${index} int`).join(', ')});` +
        texts.map((text, index) => `COMMENT ON COLUMN t.c${index} IS '${text}';`).join(''),
    );
  });
});

test('partitions become their table, and what only they have is reported', async () => {
  const { cts, notes } = await importedWithSameRows(
    lines(
      'CREATE TABLE "T" (a int8, b int8, PRIMARY KEY (a, b)) PARTITION BY LIST (a);',
      'CREATE TABLE one PARTITION OF "T" FOR VALUES IN (1) PARTITION BY HASH (b);',
      'CREATE TABLE deep (b int8 NOT NULL, a int8 NOT NULL, PRIMARY KEY (a, b)); CREATE INDEX own ON deep (b);',
      'ALTER TABLE one ATTACH PARTITION deep FOR VALUES WITH (MODULUS 1, REMAINDER 0);',
      'INSERT INTO deep VALUES (7, 1); INSERT INTO "T" VALUES (1, 8);',
    ),
  );
  expect(cts).toEqual(['T> a% + b%', 'T+ 1, 8', 'T+ 1, 7']);
  expect(notes).toEqual([
    '1: "T" is one plain table, without its partitioning.',
    '2: The partition "one" is left out: its rows belong to "T".',
    '3: The partition "deep" is left out: its rows belong to "T".',
    '3: The index "own" is left out: only a partition has it.',
  ]);
});
