import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { compile, importSql } from '../../src';
import { lines } from '../support/compile';
import { imported } from '../support/import';
import { databaseWith } from '../support/pglite';
import { Random, seeds } from '../support/random';
import { importedAndRun } from './support';

const TABLE = 'CREATE TABLE "T" (id serial PRIMARY KEY, a text);';
const OBSERVATORY = readFileSync(new URL('observatory.sql', import.meta.url), 'utf8');

async function errorsOf(source: string | Uint8Array) {
  const { output, diagnostics } = await importSql(source, { data: true });
  expect(output).toBeUndefined();
  return diagnostics.map(({ line, column, code }) => `${line}:${column} ${code}`);
}

test("psql's own lines are passed over, or reported if they could change the database", async () => {
  const { cts, notes } = await imported(
    lines(
      '\\restrict k3y',
      '\\connect shop',
      '\\set ON_ERROR_STOP on',
      "\\echo it's on",
      "SELECT 'Tables';",
      TABLE.replace(';', ' \\g'),
      '\\i more.sql',
      '\\c other',
      '\\unrestrict k3y',
    ),
  );
  expect(cts).toEqual(['T> id:int32, a']);
  expect(notes).toEqual([
    String.raw`7: The psql command "\\i more.sql" is left out.`,
    '8: What follows is read as part of the same database.',
  ]);
});

test('a semicolon or a backslash line in a body, a string, a name or a comment ends nothing', async () => {
  const { cts, notes } = await imported(
    lines(
      'CREATE FUNCTION f() RETURNS int LANGUAGE sql AS $a$ $$; CREATE TABLE no (n int);',
      '\\. $a$;',
      'CREATE OR REPLACE PROCEDURE p() BEGIN ATOMIC SELECT CASE WHEN true THEN 1 END; SELECT 2; END;',
      `/* ; /* ' */ ; */ -- '`,
      `CREATE TABLE "A;b" (x$y$ text PRIMARY KEY DEFAULT E'\\';''');;`,
    ),
  );
  expect(cts).toEqual([
    `"A;b"> "x$y$"="';'"`,
    '| CREATE FUNCTION f() RETURNS int LANGUAGE sql AS $a$ $$; CREATE TABLE no (n int);',
    '| \\. $a$;',
    '| CREATE PROCEDURE p() BEGIN ATOMIC SELECT CASE WHEN true THEN 1 END; SELECT 2; END;',
  ]);
  expect(notes).toEqual([]);
});

test('old dumps escape with a backslash in every string', async () => {
  const { cts } = await imported(
    lines(TABLE, 'SET standard_conforming_strings = off;', String.raw`INSERT INTO "T" VALUES (1, 'it\'s; a\\b');`),
  );
  expect(cts[1]).toBe(String.raw`T+ "it's; a\\b"`);
});

test('a dump is decoded as it says, as the option says, or by its byte-order mark', async () => {
  const sql = `${TABLE}INSERT INTO "T" VALUES (1, '\xA4');`;
  const recordOf = async (bytes: Uint8Array, encoding?: string) =>
    (await imported(bytes, { data: true, encoding })).cts[1];
  expect(await recordOf(Buffer.from(`SET client_encoding = 'LATIN9';\n${sql}`, 'latin1'))).toBe('T+ €');
  expect(await recordOf(Buffer.from(sql, 'latin1'), 'iso-8859-5')).toBe('T+ Є');
  expect(await recordOf(Buffer.from(`\uFEFF${sql}`, 'utf16le'))).toBe('T+ ¤');
});

test('what is no Postgres script is an error with its place', async () => {
  expect(await errorsOf(lines(TABLE, `COMMENT ON TABLE "🙂é" IZ 'x';`, 'CREATE TABEL x;'))).toEqual([
    '2:24 sql-syntax',
    '3:8 sql-syntax',
  ]);
  expect(await errorsOf(lines(TABLE, 'COPY "T" FROM stdin;', '1\tcut sho'))).toEqual(['2:1 sql-syntax']);
  expect(await errorsOf(lines('CREATE FUNCTION f() AS $$ never closed', TABLE))).toEqual(['1:24 sql-syntax']);
  expect(await errorsOf(lines('/* never closed', TABLE))).toEqual(['1:1 sql-syntax']);
  expect(await errorsOf('CREATE TABLE t (a int \0);')).toEqual(['1:1 sql-syntax']);
  expect(await errorsOf(Buffer.from('PGDMP\x01\x0E\0\0\0\0'))).toEqual(['1:1 not-sql']);
  expect(await errorsOf(gzipSync(TABLE))).toEqual(['1:1 not-sql']);
  expect(await errorsOf('-- MySQL dump 10.13\nCREATE TABLE `t` (a int);')).toEqual(['1:1 not-sql']);
});

test('what no table depends on need not parse', async () => {
  const { notes } = await imported(lines(TABLE, 'GRANT ALL ON "T" TO :owner;', 'ALTER TABLE "T" OWNER TO :owner;'));
  expect(notes.map((note) => note.slice(0, 16))).toEqual(['2: The statement', '3: The statement']);
});

test('a script without tables is a warning', async () => {
  expect(await importSql('')).toMatchObject({
    output: 'ctsVersion@ 2\n',
    diagnostics: [{ severity: 'warning', code: 'no-tables' }],
  });
});

test('a name cannot break out of its comment', async () => {
  const { cts } = await imported(`${TABLE}ALTER TABLE "v\nX> Id\u2028\x85" ADD n int;`);
  expect(cts).toEqual(['T> id:int32, a']);
});

test('a view of a table that the script does not make is kept, and a table that takes computing is not', async () => {
  const { cts, notes } = await imported(
    lines(TABLE, 'CREATE VIEW a AS SELECT * FROM b;', 'CREATE TABLE c AS SELECT 1;'),
  );
  expect(cts).toEqual(['ignore@ b', 'T> id:int32, a', '| CREATE VIEW a AS SELECT * FROM b;']);
  expect(notes).toEqual([
    '2: The table "b" must exist before the compiled script runs.',
    '3: The statement "CREATE TABLE c AS SELECT 1" is left out: its columns are known only when it runs.',
  ]);
});

test('what the compiler refuses in every form is left out, with the reason', async () => {
  const { cts, notes } = await importedAndRun(lines(TABLE, 'CREATE VIEW a AS SELECT missing FROM "T";'));
  expect(cts).toEqual(['T> id:int32, a']);
  expect(notes).toEqual([expect.stringMatching(/^2: The view "a" is left out: .*"missing"/)]);
});

test('deep expressions and long chains of references overflow nothing', async () => {
  for (const depth of [500, 50_000]) {
    const { diagnostics } = await importSql(`CREATE TABLE t (a int PRIMARY KEY DEFAULT 1${'::int'.repeat(depth)});`);
    expect(diagnostics.map(({ code }) => code)).toEqual(depth === 500 ? [] : ['sql-syntax']);
  }
  const chain = Array.from(
    { length: 3000 },
    (_, n) => `CREATE TABLE t${n} (id int PRIMARY KEY${n ? ` REFERENCES t${n - 1}` : ''});`,
  );
  expect((await importSql(chain.join('\n'))).output).toContain('T2999> Id~T2998');
});

test('a script with all kinds of object gives one that runs, with and without its rows', async () => {
  for (const data of [true, false]) {
    const { cts, script } = await imported(OBSERVATORY, { data });
    expect(cts).toContain('Sky? clear, hazy, "over, cast"');
    await databaseWith(script);
  }
});

test('whatever is done to a script, the result is an error with its place, or compiles', async () => {
  const statements = OBSERVATORY.split(/(?<=;)\n(?=\n?[A-Z]{5,7} [A-Zs])/);
  const words = OBSERVATORY.match(/\b[a-z_]+\b|'[^'\n]*'|\b\d+\b/g)!;
  let compiled = 0;
  for (const seed of seeds(40)) {
    const random = new Random(seed);
    const kept = statements.flatMap((statement) =>
      random.oneIn(12) ? [] : random.oneIn(12) ? random.pick(statements) : statement,
    );
    let sql = kept.join('\n');
    for (let edits = random.below(6); edits > 0; edits--) {
      const word = random.pick(words);
      const others = words.filter((other) => /^[a-z]/.test(other) === /^[a-z]/.test(word));
      sql = sql.replace(word, () => random.pick(others));
    }
    const { output, diagnostics } = await importSql(sql, { data: true });
    if (output === undefined) expect(diagnostics[0].code, `seed ${seed}`).toBe('sql-syntax');
    else {
      // The edits may have removed a function that is still used.
      const problems = (await compile(output)).diagnostics.filter(({ code }) => code !== 'unknown-object');
      expect(problems, `seed ${seed}`).toEqual([]);
    }
    compiled += Number(output !== undefined);
  }
  expect(compiled).toBeGreaterThan(10);
});

test('only wrong arguments reject', async () => {
  await expect(importSql(7 as never)).rejects.toThrow(TypeError);
  await expect(importSql('', { encoding: 'runic' })).rejects.toThrow(RangeError);
});
