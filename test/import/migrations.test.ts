import { expect, test } from 'vitest';
import { lines } from '../support/compile';
import { importedAndRun, importedExactly } from './support';

test('columns are added, changed, renamed and dropped, with their rows and checks', async () => {
  const { cts } = await importedExactly(`
    CREATE TABLE a (id serial PRIMARY KEY, qty int CHECK (qty <> 7), gone int UNIQUE, note varchar DEFAULT 'x');
    INSERT INTO a (qty, gone) VALUES (1, 1);
    ALTER TABLE a RENAME qty TO amount;
    ALTER TABLE a RENAME TO b;
    ALTER TABLE b DROP gone, ADD paid bool NOT NULL DEFAULT true, ALTER amount TYPE int8, ALTER note DROP DEFAULT;
    ALTER TABLE b ALTER amount SET NOT NULL, ALTER amount SET DEFAULT 2 + 3, ALTER paid DROP NOT NULL;
    ALTER TABLE b ADD COLUMN IF NOT EXISTS paid int, DROP COLUMN IF EXISTS gone;
    INSERT INTO b (amount) VALUES (2);`);
  expect(cts.slice(1)).toEqual([
    'B> Id:int32, Amount%!, Note:varchar, Paid?=true',
    'B.Id.sequenceName@ a_id_seq',
    'B.Amount.defaultSql@ 2 + 3',
    'B.primaryKey@ a_pkey: Id',
    'B.check@ a_qty_check: Amount <> 7',
    'B+ 1, x, true',
    'B+ 2, , true',
  ]);
});

test('constraints and indexes are dropped by the names that Postgres gives them', async () => {
  const { cts, notes } = await importedExactly(`
    CREATE TABLE t (id serial PRIMARY KEY, a int UNIQUE CHECK (a > 0) REFERENCES t, b int NOT NULL, CHECK (a < b), CHECK (a > 1));
    CREATE INDEX ON t (a, b);
    CREATE INDEX named ON t (b);
    ALTER INDEX named RENAME TO renamed;
    DROP INDEX t_a_b_idx, renamed;
    ALTER TABLE t RENAME CONSTRAINT t_check TO other;
    ALTER TABLE t DROP CONSTRAINT t_a_fkey, DROP CONSTRAINT t_a_key, DROP CONSTRAINT t_a_check,
      DROP CONSTRAINT t_a_check1, DROP CONSTRAINT other, DROP CONSTRAINT t_pkey;
    CREATE UNIQUE INDEX t_pkey ON t (id);
    ALTER TABLE t ADD PRIMARY KEY USING INDEX t_pkey;`);
  expect(cts.slice(1)).toEqual(['T> Id:int32, A:int32, B:int32!']);
  expect(notes).toEqual([]);
});

test('an enum is replaced, extended and renamed', async () => {
  const { cts } = await importedExactly(`
    CREATE TYPE "Role" AS ENUM ('a', 'b');
    CREATE TABLE "User" (id serial PRIMARY KEY, "Role" "Role");
    INSERT INTO "User" ("Role") VALUES ('a');
    BEGIN;
    CREATE TYPE "Role_new" AS ENUM ('a', 'c');
    ALTER TABLE "User" ALTER COLUMN "Role" TYPE "Role_new" USING ("Role"::text::"Role_new");
    ALTER TABLE "User" ALTER "Role" SET DEFAULT 'a', ADD CHECK ("Role" IN ('a'::"Role_new", 'c'));
    ALTER TYPE "Role" RENAME TO "Role_old";
    ALTER TYPE "Role_new" RENAME TO "Role";
    DROP TYPE "Role_old";
    COMMIT;
    ALTER TYPE "Role" ADD VALUE 'first' BEFORE 'a';
    ALTER TYPE "Role" ADD VALUE 'next' AFTER 'a';
    ALTER TYPE "Role" RENAME VALUE 'a' TO 'z';`);
  expect(cts).toEqual([
    'Role? first, z, next, c',
    'User> id:int32, ~Role=z',
    `User.check@ Role in ('z'::"Role", 'c')`,
    'User+ z',
  ]);
});

test('what is dropped is gone, with all that depended on it', async () => {
  const { cts, notes } = await importedExactly(`
    DROP TABLE IF EXISTS a; ALTER TABLE IF EXISTS a ADD x int;
    CREATE TYPE e AS ENUM ('x');
    CREATE TABLE a (id serial PRIMARY KEY) WITH (fillfactor = 50);
    CREATE TABLE b (id serial PRIMARY KEY, a int REFERENCES a, e e);
    CREATE SCHEMA s; CREATE TABLE s.c (n int); CREATE TABLE s.d (id serial PRIMARY KEY);
    ALTER TABLE s.d SET SCHEMA public;
    INSERT INTO b DEFAULT VALUES; TRUNCATE b RESTART IDENTITY;
    DROP TABLE a CASCADE; DROP TYPE e CASCADE; DROP SCHEMA s CASCADE;
    CREATE TABLE IF NOT EXISTS b (other int);`);
  expect(cts.slice(1)).toEqual(['B> Id:int32, A:int32', 'D> Id:int32']);
  expect(notes).toEqual([]);
});

test('LIKE copies what it is told to', async () => {
  await importedExactly(`
    CREATE TABLE a (id int PRIMARY KEY, n int NOT NULL DEFAULT 3 CHECK (n <> 4) UNIQUE);
    COMMENT ON COLUMN a.n IS 'note';
    CREATE TABLE b (LIKE a INCLUDING ALL, more int);
    CREATE TABLE c (LIKE a, PRIMARY KEY (id));
    CREATE TABLE d (LIKE a INCLUDING DEFAULTS INCLUDING INDEXES);
    ALTER TABLE b RENAME n TO m;`);
});

test('a change to a parent reaches the tables that inherit from it', async () => {
  const { cts, notes } = await importedExactly(`
    CREATE TABLE a (id varchar PRIMARY KEY, n int8 DEFAULT 3 CHECK (n <> 4));
    CREATE TABLE b (own int8, PRIMARY KEY (id)) INHERITS (a);
    ALTER TABLE a ADD later int8;
    ALTER TABLE ONLY a ALTER n DROP DEFAULT;`);
  expect(cts).toContain('| ALTER TABLE b ALTER COLUMN n SET DEFAULT 3;');
  expect(notes).toEqual(['3: The columns of "b" change their order: those that it inherits come first.']);
});

test('a statement in a block that only ignores duplicates is followed, and no other block', async () => {
  const { cts, notes } = await importedAndRun(
    lines(
      'DO $$ BEGIN',
      ` CREATE TYPE "E" AS ENUM ('a');`,
      'EXCEPTION',
      ' WHEN duplicate_object THEN null;',
      'END $$;',
      'CREATE TABLE "T" (id serial PRIMARY KEY, e "E");',
      'DO $$ BEGIN DROP TABLE "T"; END $$;',
    ),
  );
  expect(cts).toEqual(['E? a', 'T> id:int32, e~E']);
  expect(notes).toEqual([
    String.raw`7: The statement "DO $$ BEGIN DROP TABLE \"T\"; END $$" is left out: a schema cannot hold it.`,
  ]);
});

test('a change that cannot be followed is reported', async () => {
  const { notes } = await importedAndRun(
    lines(
      'CREATE TABLE t (id serial PRIMARY KEY, n int); INSERT INTO t VALUES (1, 1);',
      'ALTER TABLE missing ADD x int;',
      'ALTER TABLE t DROP CONSTRAINT missing, ALTER missing SET NOT NULL;',
      'ALTER TABLE t ALTER n TYPE int8 USING n * 100;',
      'UPDATE t SET n = n + 2;',
      'CREATE TABLE t (id int);',
      'CREATE TEMP TABLE scratch (id int);',
      'ROLLBACK;',
    ),
  );
  expect(notes).toMatchInlineSnapshot(`
    [
      "2: The statement "ALTER TABLE missing ADD x int" is left out: "missing" is not created above.",
      "3: A part of the statement "ALTER TABLE t DROP CONSTRAINT missing, ALTER missing SET NOT NULL" is left out: "t" has no constraint "missing".",
      "4: The rows keep their values of "n": USING is not run.",
      "5: The statement "UPDATE t SET n = n + 2" is left out: it is not a constant.",
      "6: The statement "CREATE TABLE t (id int)" is left out: the name "t" is taken.",
      "8: This ROLLBACK is left out: the statements before it are still imported.",
    ]
  `);
});
