import { PGlite } from '@electric-sql/pglite';
import { afterAll, expect, test } from 'vitest';
import { rename } from '../../src/service';
import { lines, outputOf } from '../support/compile';
import { edited, openAt, URI } from '../support/editor';

const HEAD = lines('ctsVersion@ 2', 'naming@ snake_case');
const database = new PGlite();
afterAll(() => database.close());

function renamed(marked: string, name: string, head = HEAD) {
  const [document, position] = openAt(head + marked);
  expect(document.problems.filter(({ severity }) => severity === 'error')).toEqual([]);
  const { changes, notices } = rename(document, position, name)!;
  return { text: edited(document.text, changes[URI]).slice(head.length), notices };
}

async function expectToRun(source: string) {
  await database.exec('DROP SCHEMA public CASCADE; CREATE SCHEMA public');
  await database.exec(await outputOf(HEAD + source));
}

/** `«old→new»` marks what the rename changes. */
async function expectRename(name: string, ...template: string[]) {
  const side = (which: string) => lines(...template).replace(/«([^]*?)→([^]*?)»/g, which);
  const { text, notices } = renamed(side('$1'), name);
  expect(text).toBe(side('$2').replace('‸', ''));
  await expectToRun(text);
  return notices;
}

test('a field is renamed in expressions, items and tails, by either of its names', async () => {
  const notices = await expectRename(
    'DueAt',
    'T> Id%, «‸EndsAt→DueAt»%, Twice%',
    'U> Id%, N%, EndsAt%',
    'T.check@ «EndsAt→DueAt» > 0 and T.«EndsAt→DueAt» < 9 and «ends_at→due_at» <> 5',
    'T.check@ "\\"«EndsAt→DueAt»\\" <> 6"',
    'T.index@ abs(«EndsAt→DueAt») desc include («EndsAt→DueAt») where "«ends_at→due_at»" > 1',
    'T.Twice.computed@ «EndsAt→DueAt» * 2',
    'U.foreignKey@ EndsAt references T(«EndsAt→DueAt»)',
  );
  expect(notices).toEqual([]);
});

test.each([
  ['end', '"end"'],
  ['End', 'End'],
  ['Using', '"Using"'],
  ['2nd', '"2nd"'],
])('%s is spelled %s in an expression', async (name, spelled) => {
  await expectRename(name, `T> Id%, «‸A→${name}»%`, `T.index@ «A→${spelled}» where «A→${spelled}» > 0`);
});

test("a group and its field are renamed in the annotations of the group's fields", async () => {
  const rest = ['T> Id%, ...G', 'U> Id%, ...G'];
  await expectRename('N', 'G= «‸A→N»%, B%', ...rest, 'G.B.computed@ «A→N» + 1', 'G.«A→N».min@ 0');
  await expectRename('N', 'Unused= «‸A→N»%, B%', 'Unused.B.computed@ «A→N» + 1');
  await expectRename('H', '«G→H»= A%', 'T> Id%, ...«G→H»', '«‸G→H».A.min@ 0');
});

test('a table and the names derived from it are renamed in SQL lines', async () => {
  const notices = await expectRename(
    'Order',
    '«‸Org→Order»> Id%',
    'Task> Id%, {«Org→Order», N%',
    'Task.foreignKey@ N references «Org→Order»',
    '| CREATE VIEW v AS SELECT t.«org_id→order_id AS org_id», «org→"order"».id',
    '|   FROM task t JOIN public.«org→"order"» ON «org→"order"».id = t.«org_id→order_id»;',
    '| CREATE POLICY p ON task USING («org_id→order_id» = 1);',
    '| CREATE INDEX i ON task («org_id→order_id»);',
    '| GRANT SELECT («org_id→order_id») ON task TO PUBLIC;',
    `| COMMENT ON COLUMN «org→"order"».id IS 'of the org';`,
    '| ALTER TABLE "«org→order»" ENABLE ROW LEVEL SECURITY;',
    '| CREATE VIEW w AS SELECT org_id FROM v;',
  );
  expect(notices).toEqual([]);
});

test("a view's column keeps its name, and loses an alias that is no longer needed", async () => {
  await expectRename(
    'Title',
    'T> Id%, «‸Name→Title»',
    '| CREATE VIEW v AS SELECT «name AS title→title», «name→title» AS other FROM t;',
  );
});

test('a column of the same name in another table stays', async () => {
  await expectRename('B', 'T> Id%, «‸A→B»', 'U> Id%, A', '| CREATE VIEW v AS SELECT a FROM u;');
});

test('an enum and its values are renamed in casts and comparisons', async () => {
  const view = (value, type) => `| CREATE VIEW v AS SELECT ${value}::${type} AS x FROM t WHERE s IN (${value});`;
  await expectRename(
    "it's",
    "E? «‸a→it's», b",
    'T> Id%, S~E',
    "T.index@ Id where S = «'a'→'it''s'»",
    view("«'a'→'it''s'»", 'e'),
  );
  await expectRename(
    'Kind',
    '«‸E→Kind»? a',
    'T> Id%, S~«E→Kind»',
    "T.check@ S = 'a'::«E→Kind»",
    view("'a'", '«e→kind»'),
  );
});

test('with sqlName@, SQL has nothing to follow', async () => {
  const notices = await expectRename(
    'B',
    'T> Id%, «‸A→B»%',
    'T.«A→B».sqlName@ x',
    'T.check@ x > «A→B»',
    '| CREATE VIEW v AS SELECT x FROM t;',
  );
  expect(notices).toEqual([]);
});

test.each([
  ['CREATE FUNCTION f() RETURNS bigint LANGUAGE sql AS $$ SELECT max(size) FROM t $$;'],
  ['CREATE VIEW v AS SELECT * FROM t; CREATE VIEW w AS SELECT size FROM v;'],
  ['CREATE VIEW v AS SELECT size FROM (SELECT size FROM t) s;'],
  ['CREATE VIEW v AS SELECT size::text FROM t;'],
  ['CREATE VIEW v AS SELECT size FROM t UNION SELECT 1 ORDER BY size;'],
  ['CREATE VIEW v AS SELECT 1 AS n FROM t NATURAL JOIN u;'],
  ['CREATE VIEW v AS SELECT width FROM t, u;'],
  ['CREATE VIEW v AS SELECT size FROM t, u;'],
  ['CREATE VIEW v AS SELECT id AS width FROM t ORDER BY size;'],
  ['ALTER INDEX t_size_key SET (fillfactor = 50);'],
])('the name in SQL is kept for %s', async (sql) => {
  const notices = await expectRename(
    'Width',
    'T> Id%, «‸Size→Width»%^«→\nT.Width.sqlName@ size»',
    'U> Id%, Width%',
    `| ${sql}`,
  );
  expect(notices).toEqual([
    expect.stringMatching(/^T.Width keeps the name "size" in SQL, since the SQL on line 5 of shop.cts/),
  ]);
});

test("it is kept for a group's field, and for a table whose sequence a default names", async () => {
  const body =
    '| CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN NEW.at := now(); RETURN NEW; END $$;';
  await expectRename('Seen', 'G= «‸At→Seen»#«→\nG.Seen.sqlName@ at»', 'T> Id%, ...G', 'U> Id%, ...G', body);
  await expectRename('B', '«‸A→B»> Id%«→\nB.sqlName@ a»', 'C> Id%, N%', "C.N.defaultSql@ nextval('a_id_seq')");
});

test('an external table keeps its name in SQL', () => {
  expect(renamed(lines('‸Users> Id%', 'Users.external@ true'), 'Person')).toEqual({
    text: lines('Person> Id%', 'Person.sqlName@ users', 'Person.external@ true'),
    notices: ['Person keeps the name "users" in SQL, since its table is external.'],
  });
});

test('a value that SQL may still use is pointed out', () => {
  const { notices } = renamed(lines('E? ‸a', 'T> Id%, ~E', "T.check@ E::text <> 'a'"), 'b');
  expect(notices).toEqual([expect.stringContaining('line 5 of shop.cts may still use "a"')]);
});

test('in version 1, a quoted name in check@ follows, and a bare one is pointed out', () => {
  expect(renamed('T> Id%, ‸A%\nT.check@ "A" > 0', 'B', '')).toEqual({
    text: 'T> Id%, B%\nT.check@ "B" > 0',
    notices: [],
  });
  expect(renamed('T> Id%, ‸a%\nT.check@ a > 0', 'b', '').notices).toHaveLength(1);
});

test('a rename waits until the SQL lines can be read', () => {
  expect(() => rename(...openAt(`${HEAD}‸T> Id%\n| CREATE VIEW v AS SELECT FROM t WHERE;`), 'U')).toThrow(
    'has a mistake',
  );
});
