import { describe, expect, test } from 'vitest';
import { nextVersion, readHistory } from '../../../src/migrate/history/files';
import { lossesOf } from '../../../src/migrate/history/losses';
import { toDiagnostics } from '../../../src/schema/diagnostics';
import { lines } from '../../support/compile';
import { columnOf, emptyDatabase, Folder } from '../../support/history';
import { v2 } from '../../support/version-2';

const codesOf = ({ problems }: { problems: { code: string }[] }) => problems.map(({ code }) => code);

async function folderOf(...sources: string[]) {
  const folder = new Folder();
  for (const source of sources) await folder.add(source);
  return folder;
}

/** A database with the folder applied. */
async function databaseOf(folder: Folder, script = '') {
  const database = await emptyDatabase();
  await folder.up(database);
  await database.run(script);
  return database;
}

describe('renames', () => {
  const PAIR = 'Pair> Id%, A, B';
  const SWAPPED = lines(PAIR, 'Pair.A.was@ B', 'Pair.B.was@ A');

  test('a swap whose hints stay is applied once, and down swaps back', async () => {
    const folder = await folderOf(PAIR);
    const database = await databaseOf(folder, `INSERT INTO "Pair" VALUES (1, 'a', 'b')`);
    const read = () => columnOf(database, 'SELECT "A" || "B" FROM "Pair"');
    await folder.add(SWAPPED);
    expect(codesOf(await folder.add(`${SWAPPED}Other> Id%`))).toEqual(['unused-rename', 'unused-rename']);
    await folder.up(database);
    expect(await read()).toEqual(['ba']);
    await folder.down(database);
    await folder.down(database);
    expect(await read()).toEqual(['ab']);
  });

  test('hints that are there from the start are never applied', async () => {
    const folder = await folderOf(`${SWAPPED}Side? up, down\nSide.was@ {"up": "down", "down": "up"}`);
    expect(folder.history.migrations).toHaveLength(1);
  });

  test('a hint that is applied leaves a new table of the old name alone', async () => {
    const renamed = lines('Client> Id%', 'Client.was@ Customer');
    const folder = await folderOf('Customer> Id%', renamed);
    expect((await folder.add(`${renamed}Customer> Id%`)).up).not.toMatch(/RENAME|DROP/);
  });

  test('names in CTS survive a change of naming@, and take derived names along', async () => {
    const folder = await folderOf(v2('naming@ snake_case', 'Shop> Id%, FullName', 'Sale> Id%, {Shop'));
    const next = v2('Store> Id%, Title', 'Store.was@ Shop', 'Store.Title.was@ FullName', 'Sale> Id%, {Store');
    expect((await folder.add(next, { allowDataLoss: false })).up).toContain('RENAME COLUMN "shop_id" TO "StoreId"');
  });

  test('a swap of names in CTS alone is remembered, though it needs no SQL', async () => {
    const named = (a: string, b: string) => v2(PAIR, `Pair.A.sqlName@ ${a}`, `Pair.B.sqlName@ ${b}`);
    const folder = await folderOf(named('x', 'y'));
    expect((await folder.add(`${named('y', 'x')}Pair.A.was@ B\nPair.B.was@ A`)).up).not.toContain('ALTER');
    await databaseOf(folder);
    expect((await folder.attempt(named('y', 'x'))).up).toBeUndefined();
  });

  test('a drop is refused at the statement that made the field, with the hint that would keep it', async () => {
    const folder = await folderOf(v2('naming@ snake_case', 'Shop> Id%, FullName'));
    const { problems, up } = await folder.attempt(v2('naming@ snake_case', 'Shop> Id%, Title'), {
      allowDataLoss: false,
    });
    expect(up).toBeUndefined();
    expect(toDiagnostics(folder.history.files, problems)).toMatchObject([
      {
        code: 'data-loss',
        line: 7,
        message: expect.stringContaining('"Shop.FullName"'),
        hint: expect.stringContaining('Shop.Title.was@ FullName'),
      },
    ]);
  });

  test('a sequence with a backslash in its name stays with its field', async () => {
    const folder = await folderOf('"a\\\\b"> Id%');
    expect((await folder.add('"a\\\\b"> Key%\n"a\\\\b".Key.was@ Id')).down).not.toContain('DROP');
  });

  test('a swap does not take the name under which an old key waits for its references', async () => {
    const old = 'Kind> Id%, Code!^\nShop> Id~Kind, B\nSale> Id%, Shop{Shop';
    await databaseOf(
      await folderOf(
        old,
        'Kind> Id%, Code!^\nShop> B~Kind.Code, Id\nSale> Id%, Shop{Shop\nShop.B.was@ Id\nShop.Id.was@ B',
      ),
    );
  });

  test('the empty value of an enum can be renamed, and be a neighbour', async () => {
    await databaseOf(await folderOf('E? "", b', 'E? a, "", b', 'E? a, z, b\nE.was@ {"z": ""}'));
  });
});

describe('edits by hand', () => {
  test('a drop and an add that are edited into a rename count as that', async () => {
    const folder = await folderOf('Shop> Id%, Name');
    const { file, up } = await folder.add('Shop> Id%, Title');
    folder.files.set(
      file,
      up.replace(/^.*ADD COLUMN.*\n/m, '').replace('DROP COLUMN "Name"', 'RENAME "Name" TO "Title"'),
    );
    expect(await folder.attempt('Shop> Id%, Title')).toEqual({ problems: [] });
  });

  test('a step that is deleted comes again, and a name that is edited stays', async () => {
    const source = 'Shop> Id%, Name, Town\nShop.index@ Name\nShop.index@ Town';
    const folder = new Folder();
    const { file, up } = await folder.add(source);
    folder.files.set(file, up.replace(/^CREATE INDEX.*Town.*$/m, '').replace(/INDEX "\w+"/, 'INDEX mine'));
    expect((await folder.add(source)).up.match(/^(CREATE|ALTER|DROP).*/gm)).toEqual([
      expect.stringMatching(/^CREATE INDEX.*Town/),
    ]);
    expect((await folder.add('Shop> Id%, Name, Town\nShop.index@ Town')).up).toContain('DROP INDEX "mine"');
  });

  test('statements on rows, grants and temporary tables are passed over', async () => {
    const folder = await folderOf('Shop> Id%, Name');
    folder.write(`CREATE TEMP TABLE names AS SELECT 'a' AS name; CREATE INDEX ON names (name); ALTER TABLE names ADD x int;
      WITH n AS (SELECT name FROM names) INSERT INTO "Shop" ("Name") SELECT name FROM n; DROP TABLE names;
      DO $$ BEGIN UPDATE "Shop" SET "Name" = 'drop'; END $$; GRANT SELECT ON "Shop" TO PUBLIC; SELECT count(*) FROM "Shop";`);
    await databaseOf(folder);
    expect(await folder.attempt('ctsVersion@ 2\nShop> Id%, Name:varchar')).toEqual({ problems: [] });
  });

  test('a statement that cannot be followed needs a note, which leaves the checksum as it is', async () => {
    const folder = await folderOf('Shop> Id%');
    const block = `DO $$ BEGIN EXECUTE 'ALTER TABLE "Shop" ADD "Size" bigint'; END $$;`;
    const file = folder.write(block);
    const database = await databaseOf(folder);
    expect(codesOf(await folder.attempt('Shop> Id%, Size%'))).toEqual(['bad-migration']);
    folder.files.set(file, `-- cts:as ALTER TABLE "Shop" ADD "Size" bigint\n${block}`);
    expect(await folder.attempt('Shop> Id%, Size%')).toEqual({ problems: [] });
    folder.files.set(file, `-- cts:ignore\n${block}`);
    expect(await folder.attempt('Shop> Id%')).toEqual({ problems: [] });
    expect(await folder.states(database)).toEqual(['applied', 'applied']);
  });

  test.each([
    ['ALTER TABLE "Shop" ADD x oops oops;', 'sql-syntax'],
    ['DROP TABLE "Other";', 'history-conflict'],
    ['ALTER TABLE "Other" DROP x;', 'history-conflict'],
    ['CREATE TABLE "Shop" ();', 'history-conflict'],
    ['CREATE TABLE copy AS SELECT 1;', 'bad-migration'],
    ['-- cts:migration {"format":2,"after":[]}', 'bad-migration'],
    ['-- cts:table {"name":7}', 'bad-migration'],
    ['-- cts:unknown {}', 'bad-migration'],
  ])('%s is reported', async (sql, code) => {
    const folder = await folderOf('Shop> Id%');
    const file = folder.write(`\n${sql}`);
    const { problems } = await folder.attempt('Shop> Id%');
    expect(toDiagnostics(folder.history.files, problems)).toMatchObject([{ code, file, line: 2 }]);
  });

  test('raw SQL of version 1 that Postgres cannot read writes no file', async () => {
    const result = await new Folder().attempt('Shop> Id%\nShop.check@ "Id" >');
    expect([result.up, codesOf(result)]).toEqual([undefined, ['sql-syntax']]);
  });
});

describe('what is not ours', () => {
  const EXTRAS = `CREATE VIEW names AS SELECT "Name" FROM "Shop"; CREATE UNIQUE INDEX one ON "Shop" (lower("Name"));`;

  test('version 1 leaves what it cannot say, and down brings back what a step took with it', async () => {
    const folder = await folderOf('Shop> Id%, Name');
    folder.write(`${EXTRAS} CREATE TABLE log (line text); DROP VIEW names;`);
    expect(await folder.attempt('Shop> Id%, Name')).toEqual({ problems: [] });
    expect((await folder.add('Shop> Id%')).down).toContain('CREATE UNIQUE INDEX "one"');
  });

  test('version 2 leaves what it ignores, and names what else it drops', async () => {
    const folder = await folderOf(v2('Shop> Id%, Name'));
    folder.write(
      `${EXTRAS} CREATE TABLE job_queue (id int PRIMARY KEY); CREATE SCHEMA other; CREATE TABLE other.t (); CREATE EXTENSION citext;`,
    );
    const { up, problems } = await folder.add(v2('ignore@ job_*', 'Shop> Id%, Name'), { allowDataLoss: false });
    expect(up.match(/^DROP.*/gm)).toEqual(['DROP VIEW "names";', 'DROP INDEX "one";']);
    expect(problems.map(({ message }) => message).join()).toMatch(/"names".*"one"/);
  });

  test('a name that is taken by something of theirs writes no file', async () => {
    const folder = await folderOf('Shop> Id%');
    folder.write('CREATE VIEW "Sale" AS SELECT 1;');
    const result = await folder.attempt('Shop> Id%\nSale> Id%');
    expect([result.up, codesOf(result)]).toEqual([undefined, ['history-conflict']]);
  });

  test('a view that is made again is said to lose its grants, unless the schema has them', async () => {
    const view = (columns: string) => v2('Shop> Id%, Name', `| CREATE VIEW v AS SELECT ${columns} FROM "Shop";`);
    const folder = await folderOf(view('"Id"'));
    expect(codesOf(await folder.branch().add(view('"Name"')))).toEqual(['drops-along']);
    expect(codesOf(await folder.add(`${view('"Name"')}| GRANT SELECT ON v TO PUBLIC;`))).toEqual([]);
  });

  test('a table that has become external is not dropped when its line goes', async () => {
    const folder = await folderOf(v2('Shop> Id%'), v2('Shop> Id%', 'Shop.external@ true', 'Sale> Id%, {Shop'));
    expect((await folder.add(v2('Sale> Id%, ShopId%'), { allowDataLoss: false })).up).not.toContain('DROP TABLE');
  });

  test('statements on an external table are written once', async () => {
    const external = v2('Users> Id%', 'Users.external@ true', 'Sale> Id%, {Users');
    await folderOf(
      `${external}| CREATE INDEX by_id ON "Users" ("Id");\n| GRANT SELECT ON "Users" TO PUBLIC;`,
      external,
    );
  });
});

describe('two branches', () => {
  const SHOP = 'Shop> Id%, A, B\nSize? s, m\nBox> Id%, ~Size\n';
  async function branches(first: string, second: string) {
    const base = await folderOf(SHOP);
    const [a, b] = [base.branch(), base.branch()];
    await a.add(first);
    await b.add(second);
    return { a, b, merged: a.merge(b) };
  }

  test('that change different things merge, in either order', async () => {
    const { a, b, merged } = await branches(
      SHOP.replace('A,', 'C,') + 'Shop.C.was@ A',
      SHOP.replace(', B', ', B, D') + 'Sale> Id%, {Shop',
    );
    const both = SHOP.replace('A, B', 'C, B, D') + 'Sale> Id%, {Shop\n';
    expect(await merged.attempt(both)).toEqual({ problems: [] });
    for (const first of [a, b]) expect(await merged.up(await databaseOf(first))).toHaveLength(1);
    const { up } = await merged.add(both.replace('C, B, D', 'E, B') + 'Shop.E.was@ C');
    expect(up).toMatch(/"after":\["\d+","\d+"\]/);
    await databaseOf(merged);
  });

  test.each([
    ['a swap and a drop', `${SHOP}Shop.A.was@ B\nShop.B.was@ A`, SHOP.replace('A, ', '')],
    ['a rename and an add', `${SHOP.replace('Shop', 'Store')}Store.was@ Shop`, SHOP.replace(', B', ', B, C')],
    ['two types', SHOP.replace('A,', 'A%,'), SHOP.replace('A,', 'A?,')],
    ['a new value and a lost one', SHOP.replace('s, m', 's, m, l'), SHOP.replace('s, m', 's')],
    ['a new key type and a new reference', SHOP.replace('Shop> Id%', 'Shop> Id'), `${SHOP}Sale> Id%, {Shop`],
  ])('with %s are refused before anything runs', async (_, first, second) => {
    for (const order of [
      [first, second],
      [second, first],
    ]) {
      const { a, b, merged } = await branches(order[0], order[1]);
      expect(codesOf(await merged.attempt(SHOP))).toEqual(['history-conflict']);
      for (const applied of [a, b])
        await expect(merged.up(await databaseOf(applied))).rejects.toMatchObject({
          diagnostics: [{ code: 'history-conflict' }],
        });
    }
  });

  test('that add the same field are refused', async () => {
    const next = SHOP.replace(', B', ', B, C');
    expect(codesOf(await (await branches(next, next)).merged.attempt(next))).toEqual(['history-conflict']);
  });

  test('can be put in order by hand', async () => {
    const renamed = `${SHOP.replace('Shop', 'Store')}Store.was@ Shop`;
    const { merged } = await branches(SHOP.replace(', B', ', B, C'), renamed);
    const [, first, second] = merged.history.migrations;
    merged.files.set(second.up.name, second.up.text.replace('"after":[', `"after":["${first.version}",`));
    expect(await merged.attempt(renamed.replace(', B', ', B, C'))).toEqual({ problems: [] });
  });
});

describe('the folder', () => {
  const historyOf = (...paths: string[]) => readHistory(paths.map((path) => ({ path, content: '' })));

  test('is read in the order of its numbers, without the files of others', () => {
    const { migrations, problems } = historyOf(
      'm/10_b.up.sql',
      'm/9_a.up.sql',
      'm/9_a.down.sql',
      'm/seed.sql',
      'm/.9_a.up.sql',
    );
    expect([migrations.map(({ id, down }) => [id, !!down]), problems]).toEqual([
      [
        ['9_a', true],
        ['10_b', false],
      ],
      [],
    ]);
  });

  test.each([[['1_a.sql']], [['a.up.sql']], [['1_a.UP.SQL']], [['1_a.up.sql', '01_b.up.sql']]])(
    'may not hold %s',
    (paths) => {
      expect(historyOf(...paths).problems).toHaveLength(1);
    },
  );

  test.each([
    ['7', '20260301120000'],
    ['20260301120000', '20260301120001'],
    ['20261231235959', '20270101000000'],
    ['99999999999999', '100000000000000'],
  ])('after %s comes %s', (last, next) => {
    expect(String(nextVersion(historyOf(`${last}_a.up.sql`), new Date('2026-03-01T12:00:00.9Z')))).toBe(next);
  });
});

describe('whether down can lose data', () => {
  const losses = (text: string) => lossesOf({ name: 'f', text, start: 0 }).length;

  test.each([
    ['Shop> Id%, Size:int32, Name', 1],
    ['Shop> Id%, Size%', 1],
    ['Shop> Id%, Size:int16', 0],
    ['Shop> Id%, Size:int32!=1\nShop.index@ Size', 0],
    ['Store> Id%, Size:int32\nStore.was@ Shop', 0],
  ])('is known after %s', async (next, count) => {
    expect(losses((await (await folderOf('Shop> Id%, Size:int32')).add(next)).down)).toBe(count);
  });

  test.each([
    ['delete from t; TRUNCATE t; UPDATE t SET a = 1; DROP SCHEMA s CASCADE', 4],
    ['ALTER TABLE t DROP a; ALTER TABLE t ALTER a TYPE int; DO $$ BEGIN DROP TABLE t; END $$', 3],
    [
      `INSERT INTO t VALUES ('drop table'); DROP INDEX i; ALTER TABLE t DROP CONSTRAINT c, ALTER "drop" DROP DEFAULT`,
      0,
    ],
  ])('is read from %s', (sql, count) => expect(losses(sql)).toBe(count));
});

test('the upgrade of an extension is written once, and cannot be undone', async () => {
  const schema = (version: string) => v2(`| CREATE EXTENSION citext VERSION '${version}';`, 'T> Id%');
  const folder = await folderOf(schema('1.4'));
  const upgrade = await folder.attempt(schema('1.6'));
  expect(upgrade).toMatchObject({
    up: expect.stringContaining("UPDATE TO '1.6'"),
    problems: [{ code: 'bad-migration' }],
  });
  expect(await folder.attempt(schema('1.6'))).toEqual({ problems: [] });
});

test.each(['real', 'char(3)', 'real[]', 'text(9)'])('a message calls the old type %s by its name', async (type) => {
  const folder = await folderOf(v2(`T> Id%, A:${type}`));
  const { problems } = await folder.add(v2('T> Id%, A:int16'));
  expect(problems).toMatchObject([{ message: expect.stringContaining(`changes from ${type} to int16`) }]);
});
