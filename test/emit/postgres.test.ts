import { expect, test } from 'vitest';
import { compile } from '../../src';
import { isCatalogType } from '../../src/schema/types/table';
import { findingsOf, lines, outputOf } from '../support/compile';
import { HOSTILE_SCHEMAS } from '../support/hostile';
import { databaseWith, rowsOf } from '../support/pglite';
import { Random } from '../support/random';

const run = async (...source: string[]) => databaseWith(await outputOf(lines(...source)));

test('the script of a base schema, to the byte', async () => {
  expect(
    await outputOf(
      lines('Size? s, m', 'Shelf> Id%, Top~Box', 'Box> Code, {Shelf, ~Size', 'Shelf+ [b]|s', 'Box+ b1, [s]|b'),
    ),
  ).toBe(`CREATE TYPE "Size" AS ENUM ('s', 'm');

CREATE TABLE "Shelf" (
    "Id" BIGSERIAL PRIMARY KEY,
    "Top" VARCHAR NULL
);

CREATE TABLE "Box" (
    "Code" VARCHAR PRIMARY KEY,
    "ShelfId" BIGINT NULL,
    "Size" "Size" NULL,
    CONSTRAINT "Box_ShelfId_FKey" FOREIGN KEY ("ShelfId") REFERENCES "Shelf" ("Id") ON UPDATE CASCADE ON DELETE CASCADE
);

INSERT INTO "Shelf" ("Id", "Top") VALUES
    (1, 'b1');

SELECT setval(pg_get_serial_sequence('"Shelf"', 'Id'), 1);

INSERT INTO "Box" ("Code", "ShelfId", "Size") VALUES
    ('b1', 1, NULL);

ALTER TABLE "Shelf" ADD CONSTRAINT "Shelf_Top_FKey" FOREIGN KEY ("Top") REFERENCES "Box" ("Code") ON UPDATE RESTRICT ON DELETE SET NULL;
`);
});

test('required references load in a cycle, and across statements within a table', async () => {
  const database = await run(
    'A> Id%, {B!',
    'B> Id%, {A!, Last{B!, Text',
    'A+ [last]|a',
    ...Array(4000).fill(`B+ [a], [last], ${'x'.repeat(100)}`),
    'B+ [a], [last]|last',
  );
  expect(await rowsOf(database, 'SELECT count(*), min("Last") FROM "B"')).toEqual([['4001', '4001']]);
});

test('derived names keep clear of each other and of tables, however long', async () => {
  const long = 'é'.repeat(30);
  const tables = [
    'A',
    'A_pkey',
    'A_Id_seq',
    'A_B',
    'A_B_C_Key',
    'A_C_Idx',
    `${long}1`,
    `${long}2`,
    `${'é'.repeat(29)}_pkey`,
    '"two\\nlines"',
    'pg_class',
  ];
  const database = await run(
    ...tables.flatMap((name) => [`${name}> Id%, B_C^, C^, ~A`, `${name}.C.index@ true`, `${name}+ x`]),
  );
  for (const [name] of await rowsOf(
    database,
    "SELECT format('public.%I', tablename) FROM pg_tables WHERE schemaname = 'public'",
  )) {
    expect(await rowsOf(database, `INSERT INTO ${name} DEFAULT VALUES RETURNING "Id"`)).toEqual([['2']]);
  }
});

test("every type in Postgres's catalog is known", async () => {
  const names = await rowsOf(
    await databaseWith(),
    "SELECT typname FROM pg_type WHERE typnamespace = 'pg_catalog'::regnamespace",
  );
  expect(names.flat().filter((name) => !isCatalogType(name!))).toEqual([]);
});

test.each(['date', 'serial', '_text'])('an enum named %s stays an enum', async (name) => {
  const database = await run(`${name}? a`, `T> Id%, V~${name}, Day:date`, 'T+ a, 2024-01-31');
  await expect(database.exec('INSERT INTO "T" ("V") VALUES (\'b\')')).rejects.toThrow(/enum/);
});

test('hostile names and descriptions stay text', async () => {
  for (const { text, source } of HOSTILE_SCHEMAS) {
    const query =
      "SELECT relname, attname, col_description(attrelid, 2), obj_description(atttypid, 'pg_type') FROM pg_attribute JOIN pg_class c ON c.oid = attrelid WHERE relnamespace = 'public'::regnamespace AND relkind = 'r' AND attnum = 2";
    expect(await rowsOf(await run(source), query)).toEqual([[`T${text}t`, text, text, text]]);
  }
});

test('raw SQL takes effect, even with a comment at its end', async () => {
  const database = await run('T> Id%, A%', 'T.check@ "A" <> 1 -- why', 'T.A.defaultSql@ 6 * 7', 'T+');
  expect(await rowsOf(database, 'SELECT "A" FROM "T"')).toEqual([['42']]);
  await expect(database.exec('UPDATE "T" SET "A" = 1')).rejects.toThrow(/check/);
});

test('the longest key that compiles, runs', async () => {
  const random = new Random(1);
  const noise = (length: number) => random.list(length, () => String.fromCharCode(97 + random.below(26))).join('');
  expect(await findingsOf(`T> Code\nT+ ${noise(2693)}`)).toEqual(['2 unsupported']);
  expect(await rowsOf(await run('T> Code', `T+ ${noise(2692)}`), 'SELECT length("Code") FROM "T"')).toEqual([['2692']]);
});

test.each([
  ['%', '1'],
  ['', 'x'.repeat(22)],
  ['', 'x'.repeat(30)],
  ['$', '123456.789'],
  ['[]', '[a]'],
  [':json', '{}'],
  [':uuid', 'a'.repeat(32)],
])('the widest row of %j %s that compiles, runs', async (type, value) => {
  const scriptFor = async (width: number) =>
    (
      await compile(
        `T> Id%, ${Array.from({ length: width }, (_, index) => `A${index}${type}`).join(', ')}\nT+ ${Array(width).fill(value).join(', ')}`,
      )
    ).output;
  let width = 0;
  for (let step = 1024; step >= 1; step /= 2) if (await scriptFor(width + step)) width += step;
  expect(width).toBeGreaterThan(300);
  expect(await rowsOf(await databaseWith((await scriptFor(width))!), 'SELECT count(*) FROM "T"')).toEqual([['1']]);
});

test('a script declares its encoding only if it is not plain ASCII', async () => {
  expect(await outputOf('T> Id%, Name\nT+ Zoe')).not.toContain('client_encoding');
  for (const source of ['T> Id%, Name\nT+ Zoë', 'Café> Id%', 'T> Id%\nT.description@ 顧客'])
    expect(await outputOf(source)).toMatch(/^SET client_encoding = 'UTF8';\n/);
});
