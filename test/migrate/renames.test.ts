import { describe, expect, test } from 'vitest';
import { lines } from '../support/compile';
import { diffFindings, migrationOf } from '../support/migration';
import { LOSSY, migrated } from './migrated';

const PAIR = lines('T> Id%, A, B', 'T+ a, b');

describe('was@', () => {
  test('swaps fields, under a check whose text stays', async () => {
    const check = `T.check@ "A" <> 'c'\n`;
    const next = lines('T> Id%, A, B', 'T.A.was@ B', 'T.B.was@ A') + check;
    expect(await migrated(PAIR + check, next, 'SELECT "A" || "B" FROM "T"')).toEqual(['ba']);
  });

  test('renames in a chain, and a new field takes the first name', async () => {
    const next = lines('T> Id%, A, B, C', 'T.B.was@ A', 'T.C.was@ B');
    expect(await migrated(PAIR, next, `SELECT concat("A", '-', "B", "C") FROM "T"`)).toEqual(['-ab']);
  });

  test('swaps a table and an enum', async () => {
    const next = lines('A? x', 'B> Id%, V~A', 'A.was@ B', 'B.was@ A');
    expect(await migrated(lines('B? x', 'A> Id%, V~B', 'A+ x'), next, 'SELECT "V" FROM "B"')).toEqual(['x']);
  });

  test('onto the name of another field drops that one, with leave', async () => {
    const next = lines('T> Id%, B', 'T.B.was@ A');
    expect(await diffFindings(PAIR, next)).toContain('old:1 data-loss');
    expect(await migrated(PAIR, next, 'SELECT "B" FROM "T"', LOSSY)).toEqual(['a']);
  });

  test('may give the name that the database has', async () => {
    const old = lines('naming@ snake_case', 'OrderLine> Id%', 'OrderLine+');
    expect(await migrated(old, lines('Line> Id%', 'Line.was@ order_line'), 'TABLE "Line"')).toEqual(['1']);
  });

  test('only renames, however many constraints carry the name', async () => {
    const schema = (name: string) => lines(`${name}> Id%, N%^, Up~${name}`, `${name}.N.min@ 1`, `${name}.index@ Up`);
    const sql = await migrationOf(schema('A'), `${schema('B')}B.was@ A`);
    const statements = sql.replace(/^DO [^]*\$\$;/m, '').split('\n');
    expect(statements.filter((line) => line && !line.includes(' RENAME '))).toEqual(['BEGIN;', 'COMMIT;']);
  });

  test.each([
    ['both files have it', lines('T> Id%, A, B', 'T.A.was@ B', 'T.B.was@ A'), ''],
    ['both files have it on a value', lines('S? a, b', 'S.was@ {"a": "b", "b": "a"}'), ''],
    ['the old name is gone', lines('T> Id%, A', 'S? a'), lines('T.was@ U', 'T.A.was@ Z', 'S.was@ {"a": "z"}')],
    ['it gives the present name', 'T> Id%\n', 'T.was@ T'],
  ])('is harmless when %s', async (_, old, more) => {
    expect(await diffFindings(old, old + more)).toEqual([]);
    expect(await migrationOf(old, old + more)).toBe('');
  });

  test('counts as done when both files have both names', async () => {
    const [old, next] = ['T> Id%, A, B', lines('T> Id%, A, B', 'T.B.was@ A')];
    expect(await diffFindings(old, next)).toEqual(['new:2 unused-rename (warning)']);
    expect(await migrationOf(old, next)).toBe('');
  });

  test('that leads nowhere is a warning, and the drop is still refused', async () => {
    expect(await diffFindings('T> Id%, Name', lines('T> Id%, Title', 'T.Title.was@ Nmae'))).toEqual([
      'old:1 data-loss',
      'new:2 unused-rename (warning)',
    ]);
    expect(await diffFindings('A? x', lines('B> Id%', 'B.was@ A'))).toEqual(['new:2 unused-rename (warning)']);
  });

  test('cannot give one old name to two', async () => {
    const next = lines('B> Id%', 'C> Id%', 'B.was@ A', 'C.was@ A');
    expect(await diffFindings('A> Id%', next, LOSSY)).toEqual(['new:4 ambiguous-rename']);
  });
});

describe('a derived name', () => {
  const old = lines('Post> Id%, {Bio', 'Bio> {Author', 'Author> Id%', 'Author+|=7', 'Bio+ 7', 'Post+ 7');

  test('follows its table, along a chain of keys', async () => {
    const next = lines('Post> Id%, {Bio', 'Bio> {Writer', 'Writer> Id%', 'Writer.was@ Author');
    expect(await migrated(old, next, 'SELECT "BioWriterId" FROM "Post"')).toEqual(['7']);
  });

  test('follows its key', async () => {
    const next = lines('Post> Id%, {Bio', 'Bio> {Author.No', 'Author> No%', 'Author.No.was@ Id');
    expect(await migrated(old, next, 'SELECT "BioAuthorNo" FROM "Post"')).toEqual(['7']);
  });

  test('follows tables that swap', async () => {
    const tables = lines('A> Id%', 'B> Id%', 'L> {A + {B');
    const [before, next] = [tables + lines('A+|=1', 'B+|=2', 'L+ 1, 2'), tables + lines('A.was@ B', 'B.was@ A')];
    expect(await migrated(before, next, 'SELECT "AId" FROM "L"')).toEqual(['2']);
  });

  test('does not take the data of a field that keeps its name', async () => {
    const before = lines('A> Id%', 'T> Id%, {A', 'A+', 'T+ 1');
    const next = lines('B> Id%', 'B.was@ A', 'T> Id%, AId{B, {B');
    expect(await migrated(before, next, `SELECT concat("AId", '-', "BId") FROM "T"`)).toEqual(['1-']);
  });

  test('does not follow a reference that moves to another table', async () => {
    const tables = lines('A> Id%', 'B> Id%');
    expect(await diffFindings(`${tables}T> Id%, {A`, `${tables}T> Id%, {B`)).toEqual(['old:3 data-loss']);
  });
});

describe('naming@', () => {
  const plain = lines('PayKind? byCard', 'OrderLine> Id%, UnitPrice$^, ~PayKind, ~OrderLine', 'OrderLine+ 2, byCard');
  const snake = `${plain}naming@ snake_case`;

  test('renames everything, on and off', async () => {
    expect(await migrated(plain, snake, 'SELECT pay_kind FROM order_line')).toEqual(['byCard']);
    expect(await migrated(snake, plain, 'SELECT "PayKind" FROM "OrderLine"')).toEqual(['byCard']);
  });

  test('needs no hint for a name that stays the same in the database', async () => {
    const next = lines('naming@ snake_case', 'OrderLine> Id%, UnitPrice$');
    expect(await migrationOf('order_line> id%, unit_price$', next)).toBe('');
  });
});
