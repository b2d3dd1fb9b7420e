import { describe, expect, test } from 'vitest';
import { lines } from '../support/compile';
import { falseClaims } from '../support/conversion-claims';
import { expectConversions, SHAPES } from '../support/conversions';
import { diffFindings, inProcessPostgres, migrationOf } from '../support/migration';
import { LOSSY, migrated } from './migrated';

test.each(SHAPES)('every type%s converts to every type%s', async (...shapes) =>
  expectConversions(await inProcessPostgres(), shapes),
);

const field = (type: string) => `T> Id%, F${type}\n`;

describe('what counts as a loss', () => {
  test.each([
    [':int16', ':int32'],
    [':int32', '$'],
    [':int32', ':float'],
    ['%', ''],
    ['%', ':decimal(19,0)'],
    [':decimal(8,2)', ':decimal(9,3)'],
    [':text(5)', ':text(6)'],
    [':uuid', ':text(36)'],
    [':date', '#'],
    ['#', ':timestamptz'],
    ['?', '%'],
    ['', '[]'],
    ['%[]', ':json'],
    [':"text"', ''],
    [':"char(2)"', ':"character(3)"'],
    [':"real"', ':float'],
    ['$', ':"numeric"'],
    [':timestamp(3)', '#'],
    [':time(0)', ':time(3)'],
    [':"timestamp with time zone"', ':timestamptz'],
    [':"float4"', ':real'],
    [':money', ':numeric'],
    [':bit(8)', '%'],
    [':bit(8)', ':varbit'],
    [':cidr', ':inet'],
  ])('F%s to F%s is none', async (from, to) => expect(await diffFindings(field(from), field(to))).toEqual([]));

  test.each([
    ['%', ':int32'],
    ['%', '$'],
    ['%', ':float'],
    ['$', '%'],
    [':decimal(8,2)', ':decimal(8,3)'],
    [':decimal(8,2)', ':decimal(9,1)'],
    ['', ':text(80)'],
    ['', '%'],
    ['#', ':date'],
    ['[]', ''],
    [':text(3)', ':"char(3)"'],
    ['', ':"inet"'],
  ])('F%s to F%s is one', async (from, to) =>
    expect(await diffFindings(field(from), field(to))).toEqual(['new:1 data-loss']),
  );

  test('ctsVersion@ narrows dates and money', async () => {
    const old = lines('T> Id%, At#, Fee$', 'T+ 2024-05-06 07:08, 1.25');
    const next = lines('T> Id%, At#, Fee$', 'ctsVersion@ 1.3', 'T+ 2024-05-06, 1.25');
    expect((await diffFindings(old, next)).slice(0, 2)).toEqual(['new:1 data-loss', 'new:1 data-loss']);
    expect(await migrated(old, next, 'SELECT "T"::text FROM "T"', LOSSY)).toEqual(['(1,2024-05-06,1.25)']);
  });
});

describe('with the loss allowed', () => {
  const converted = (from: string, value: string, to: string) =>
    migrated(`${field(from)}T+ ${value}`, field(to), 'SELECT "F"::text FROM "T"', LOSSY);

  test.each([
    ['', '"007"', '%', '7'],
    ['$', '2.5', '%', '3'],
    [':float', '0.12345678901234566', ':decimal(20,18)', '0.123456789012345660'],
    [':"real"', '2.5', '%', '3'],
    ['%', '5000000000', '?', 'true'],
    ['%[]', '[0, 3]', '?[]', '{f,t}'],
    ['[]', '[a, b]', '', 'a'],
    [':json', '"\\"2024-01-02\\""', ':date', '2024-01-02'],
    [':json', '"[1, null, 3]"', '%[]', '{1,NULL,3}'],
    [':money', '12.50', '$', '12.5000'],
    [':bit(8)', '"00000101"', '%', '5'],
    ['%', '5', ':bit(8)', '00000101'],
    ['', '2024-01-01T10:00:00+02:00', '#', '2024-01-01 08:00:00'],
    ['[]', '[10:00+02]', '@[]', '{08:00:00}'],
    ['?', 'true', ':date', null],
    ['?', 'true', ':date!=2024-01-02', '2024-01-02'],
  ])('F%s holding %s becomes F%s holding %s', async (from, value, to, expected) =>
    expect(await converted(from, value, to)).toEqual([expected]),
  );

  test.each([
    ['', 'abcdef', ':text(3)'],
    ['[]', '[abcdef]', ':text(3)[]'],
    ['*[]', '[abcdef]', ':text(3)[]'],
    ['%', '123456', ':text(3)'],
    ['', 'abcdef', ':"char(3)"'],
    ['', '"10101"', ':"bit(3)"'],
    ['', '"10101"', ':"varbit(3)"'],
    ['%', '40000', ':int16'],
  ])('F%s holding %s is not cut to fit F%s', (from, value, to) =>
    expect(converted(from, value, to)).rejects.toThrow(/too long|does not match|out of range/),
  );
});

test('a time without a zone is UTC, wherever the migration runs', async () => {
  const postgres = await inProcessPostgres();
  await postgres.load(
    `CREATE TABLE "T" ("F" timestamp); INSERT INTO "T" VALUES ('1970-01-01'); SET TIME ZONE 'Asia/Tokyo'`,
  );
  await postgres.run(await migrationOf(field('#'), field(':timestamptz')));
  expect(await postgres.read('SELECT extract(epoch FROM "F")::int FROM "T"')).toEqual(['0']);
  expect(await postgres.read('SHOW TIME ZONE')).toEqual(['Asia/Tokyo']);
});

test('another spelling of a type is no change', async () => {
  expect(await migrationOf(field(':"NUMERIC (19,4)"'), field('$'))).toBe('');
});

describe('keys', () => {
  const schema = (key: string) => lines(`A> Id${key}`, 'B> {A, Other~A=1', 'B.Other.min@ 1', 'C> Id%, {B');
  const records = lines('A+', 'A+', 'B+ 2', 'C+ 2');

  test('a wider key takes its references, their defaults and checks, and its sequence along', async () => {
    const old = schema(':int16') + records;
    const query = 'WITH a AS (INSERT INTO "A" DEFAULT VALUES RETURNING *) SELECT a::text || b::text FROM a, "B" b';
    expect(await migrated(old, schema('%') + records, query)).toEqual(['(3)(2,1)']);
    expect(await migrationOf(old, schema('%'))).not.toContain('CONSTRAINT');
  });

  test.each([
    ['', '2'],
    [':uuid', '00000000-0000-0000-0000-000000000002'],
  ])('references still match when an integer key becomes Id%s', async (type, expected) => {
    const [old, next] = [lines('A> Id%', 'B> Id%, {A', 'A+', 'A+', 'B+ 2'), lines(`A> Id${type}`, 'B> Id%, {A')];
    const query = 'SELECT "AId" FROM "B" JOIN "A" ON "A"."Id" = "AId"';
    expect(await migrated(old, next, query, LOSSY)).toEqual([expected]);
  });

  test.each([
    [['T+ 41', 'T+ 7'], '42'],
    [['T+ -5'], '1'],
    [[], '1'],
  ])('a key that becomes generated goes on after %j', async (rows, expected) => {
    const old = lines('T> Id%', 'T.Id.generated@ false', ...rows);
    expect(await migrated(old, 'T> Id%', 'INSERT INTO "T" DEFAULT VALUES RETURNING "Id"')).toEqual([expected]);
  });

  test('a key becomes generated in a table whose name holds a line break', async () => {
    const old = lines('"a\\nb"> Id%', '"a\\nb".Id.generated@ false', '"a\\nb"+ 7');
    expect(await migrated(old, '"a\\nb"> Id%', 'INSERT INTO "a\nb" DEFAULT VALUES RETURNING "Id"')).toEqual(['8']);
  });

  test('a key that is no longer generated keeps its values', async () => {
    expect(await migrated('T> Id%\nT+', 'T> Id%\nT.Id.generated@ false', 'SELECT * FROM "T"')).toEqual(['1']);
  });

  test('a new generated key numbers the rows, and references to the old key hold', async () => {
    const old = lines('T> Code', 'U> Id%, {T.Code', 'T+ a', 'T+ b', 'U+ b');
    const next = lines('T> Id%, Code!', 'U> Id%, {T.Code', 'T+ a', 'T+ b', 'U+ b');
    expect(await diffFindings(old, next)).toEqual([]);
    expect(await migrated(old, next, `INSERT INTO "T" ("Code") VALUES ('c') RETURNING "Id"`)).toEqual(['3']);
  });

  test('a new generated key works where a table has the name of its sequence', async () => {
    const [old, next] = [lines('T_Id_seq> X', 'T> Code', 'T+ a'), lines('T_Id_seq> X', 'T> Id%, Code')];
    expect(await migrated(old, next, 'INSERT INTO "T" DEFAULT VALUES RETURNING "Id"')).toEqual(['2']);
  });
});

test('each warning says what happens to the values, whichever type they get', async () => {
  const types = ['text', 'numeric(4,2)', 'money', 'bit(8)', 'timetz'];
  expect(await falseClaims(await inProcessPostgres(), types)).toEqual([]);
});

test('an array of arrays stops a conversion that would flatten it', async () => {
  const postgres = await inProcessPostgres('statement by statement');
  await postgres.load(`CREATE TABLE "T" ("Id" BIGSERIAL PRIMARY KEY, "F" BIGINT[]);
    INSERT INTO "T" ("F") VALUES ('{{1,0},{0,1}}');`);
  const migration = await migrationOf(field('%[]'), field('?[]'), LOSSY);
  await expect(postgres.run(migration)).rejects.toThrow('Cannot convert an array of 2 dimensions.');
});
