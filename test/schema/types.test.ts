import { describe, expect, test } from 'vitest';
import { analyze } from '../../src';
import { BARE_NAMES } from '../../src/schema/fields/written-type';
import { findingsOf, lines, outputOf, schemaOf } from '../support/compile';
import { databaseWith, rowsOf } from '../support/pglite';

const source = (text: string) => lines(...text.split(' ; '));
const run = async (text: string, ...statements: string[]) => databaseWith(await outputOf(source(text)), ...statements);
const typesIn = (table: string) =>
  `select format_type(atttypid, atttypmod) from pg_attribute where attrelid = '${table}'::regclass and attnum > 1 order by attnum`;

describe('a bare name', () => {
  test('gives the type that it has in Postgres', async () => {
    const names = [
      ...BARE_NAMES.filter((name) => !['text', 'json', 'int16', 'int32'].includes(name)),
      ...'VarChar(80) char(3) numeric(8) numeric(5,-2) dec(8,2) float(24) float(25) timestamptz(0) interval(2) bit(3)'.split(
        ' ',
      ),
      ...['double precision', 'character varying(8)', 'timestamp(3) with time zone', 'interval day to second(2)'],
    ];
    const database = await run(
      `T> Id%, ${names.map((name, index) => `c${index}:${name}`).join(', ')}`,
      `CREATE TABLE expected (id int, ${names.map((name, index) => `c${index} ${name}`)})`,
    );
    expect(await rowsOf(database, typesIn('"T"'))).toEqual(await rowsOf(database, typesIn('expected')));
  });

  test.each([
    ['int', { kind: 'integer', bits: 32 }],
    ['varchar(80)', { kind: 'text', length: 80 }],
    ['numeric(8)', { kind: 'decimal', precision: 8, scale: 0 }],
    ['jsonb', { kind: 'json' }],
    ['timestamp', { kind: 'timestamp' }],
    ['Timestamp( 3 )', { kind: 'native', name: 'timestamp(3)' }],
    ['numeric', { kind: 'native', name: 'numeric' }],
    ['"INT"', { kind: 'native', name: 'INT' }],
  ])(':%s in the model', async (name, type) => {
    expect((await schemaOf(`T> Id%, A:${name}`)).tables[0].fields[1].type).toStrictEqual(type);
  });

  test.each(
    'citext void _int4 int(11) inet(1) timestamp(7) float(54) char(0) numeric(1,2,3) varchar(max) serial[] T'.split(
      ' ',
    ),
  )(':%s is refused', async (name) => expect(await findingsOf(`T> Id%, A:${name}`)).toEqual(['1 invalid-type']));

  test('can be a key exactly if Postgres can sort it', async () => {
    const database = await databaseWith();
    for (const name of BARE_NAMES.filter((bare) => !['json', 'int16', 'int32'].includes(bare))) {
      const findings = await database.exec(`CREATE TABLE "${name} keys" (a ${name} PRIMARY KEY)`).then(
        () => [],
        () => ['1 unsupported'],
      );
      expect(await findingsOf(`T> A:${name}`), name).toEqual(findings);
    }
  });

  test('is not taken for a table of that name', async () => {
    const { diagnostics } = await analyze(source('Point> Id% ; T> Id%, A:Point, B:point'));
    expect(diagnostics).toMatchObject([{ code: 'invalid-type', hint: expect.stringContaining('~') }]);
  });
});

test.each<[type: string, value: string, bare: string, quoted: string, stored?: string]>([
  ['int4', 'many', 'invalid-value', 'invalid-value'],
  ['int2', '40000', 'invalid-value', 'invalid-value'],
  ['int4', '0x1F', 'invalid-value', '', '31'],
  ['bool', 't', 'invalid-value', '', 'true'],
  ['numeric', '$19.99', '', '', '19.99'],
  ['numeric(3,1)', '1.25', 'invalid-value', 'changed-value (warning)', '1.3'],
  ['numeric(3,-2)', '1200', '', '', '1200'],
  ['real', '0.1', '', '', '0.1'],
  ['real', '16777217', 'invalid-value', 'changed-value (warning)', '1.6777216e+07'],
  ['real', '1e39', 'invalid-value', 'invalid-value'],
  ['char(2)', 'abc', 'constraint', 'constraint'],
  ['char(2)', '"a  "', '', '', 'a'],
  ['varchar(2)', '"a  "', 'constraint', 'changed-value (warning)', 'a '],
  ['date', 'infinity', 'invalid-value', '', 'infinity'],
  ['date', '31.1.2024', '', '', '2024-01-31'],
  ['date', '03/04/2023', 'ambiguous-value', 'ambiguous-value (warning)', '2023-03-04'],
  ['date', '2023-02-29', 'invalid-value', 'invalid-value'],
  ['timestamp(3)', '2024-01-31 9:30:00.1236', 'invalid-value', 'changed-value (warning)', '2024-01-31 09:30:00.124'],
  ['timestamp(3)', '2024-01-31 9:30+02', '', 'changed-value (warning)', '2024-01-31 09:30:00'],
  ['timestamptz(0)', '2024-01-31 9:30', '', 'ambiguous-value (warning)', '2024-01-31 09:30:00+00'],
  ['bytea', '0x48', '', 'ambiguous-value (warning)', '\\x30783438'],
  ['jsonb', '{', 'invalid-value', 'invalid-value'],
  ['inet', '10.0.0.1/8', '', '', '10.0.0.1/8'],
])('%s with %s, bare and quoted', async (type, value, bare, quoted, stored) => {
  const text = (name: string) => `T> Id%, A:${name} ; T+ ${value}`;
  expect(await findingsOf(source(text(type)))).toEqual(bare ? [`2 ${bare}`] : []);
  expect(await findingsOf(source(text(`"${type}"`)))).toEqual(quoted ? [`2 ${quoted}`] : []);
  if (stored) expect(await rowsOf(await run(text(`"${type}"`)), 'select "A"::text from "T"')).toEqual([[stored]]);
});

test('a bare type converts a zone to UTC, as # does', async () => {
  const database = await run('T> Id%, A:timestamp(3), B:time(0)[] ; T+ 31 Jan 2024 9:30+02, [9 PM]');
  expect(await rowsOf(database, 'select "A"::text, "B"::text from "T"')).toEqual([
    ['2024-01-31 07:30:00', '{21:00:00}'],
  ]);
});

test('the values of quoted types stay as typed in the model, and a comma between digits parts them', async () => {
  const { tables } = await schemaOf(source('T> A:"int", B:"bool", C:"text[]", D:"int" ; T+ 01,1, "{a,b}", +2'));
  expect(tables[0].records).toEqual([['01', '1', '{a,b}', '+2']]);
});

test.each(['timestamp(3)=now', 'time(0)=now', 'timetz=now', '"date"=now', '"timestamptz"=now()', '"timestamp"="now"'])(
  ':%s is the time of the insert',
  async (type) => {
    const database = await run(`T> Id%, At:${type} ; T+`);
    expect(await rowsOf(database, 'select pg_get_expr(adbin, adrelid) from pg_attrdef where adnum = 2')).toEqual([
      [expect.stringMatching(/^(CURRENT_|LOCALTIME)/)],
    ]);
  },
);

test.each<[text: string, ...findings: string[]]>([
  ['T> A:"int" ; T+ 1 ; T+ 01', '3 duplicate-key'],
  ['T> A:char(3) ; T+ a ; T+ "a "', '3 duplicate-key'],
  ['T> A:"citext" ; T+ ab ; T+ AB', '3 duplicate-key'],
  ['T> A:"numeric" ; U> Id%, ~T$ ; T+ 1.50 ; U+ 1.5'],
  ['T> A:"date" ; U> Id%, ~T ; T+ infinity ; U+ infinity'],
  ['T> A:"int4" ; U> Id%, ~T:int, B~T:"integer", C~T?', '2 type-mismatch'],
  ['T> Id%, A:real ; T.A.min@ 0.5 ; T+ 0.25', '3 constraint'],
  ['T> Id%, A:"date" ; T.A.max@ 2024-01-31 ; T+ -infinity ; T+ infinity', '4 constraint'],
  ['T> Id%, A:"text" ; T.A.maxLength@ 1 ; T+ ab', '3 constraint'],
  ['T> Id%, A:"int[]" ; T.A.maxLength@ 1 ; T+ "{1,2}" ; T+ {x}', '3 constraint', '4 invalid-value'],
  ['T> Id%, A:inet ; T.A.min@ 1', '2 invalid-annotation'],
  ['T> Id%, A:numeric, B ; T+ 12,50', '2 split-number'],
  ['T> Id%, A:serial=1', '1 invalid-default'],
  ['T> Id%, A:"date"=today', '1 ambiguous-value (warning)'],
])('%s', async (text, ...findings) => expect(await findingsOf(source(text))).toEqual(findings));

test('bounds and patterns hold in the database', async () => {
  const database = await run(
    'T> Id%, A:real, B:char(3), C:"int[]" ; T.A.max@ 0.1 ; T.B.pattern@ ^a.$ ; T.C.minLength@ 1 ; T+ 0.1, ab, {1}',
  );
  for (const change of ['"A" = 0.2', `"B" = 'abc'`, `"C" = '{}'`])
    await expect(database.exec(`UPDATE "T" SET ${change}`)).rejects.toThrow(/check constraint/);
});

describe('a serial', () => {
  test('as a bare key is a generated key', async () => {
    expect(await outputOf('T> Id:bigserial, A\nT+ a')).toBe(await outputOf('T> Id%, A\nT+ a'));
  });

  test('is filled where a record leaves it out, and goes on after the records', async () => {
    const database = await run(
      'T> Id:"serial", N:smallserial^ ; U> Id%, ~T, Other~T.N ; T+ 7, |first ; T+ , 5 ; T+ ; U+ [first], [first] ; U+',
      'INSERT INTO "T" DEFAULT VALUES',
    );
    expect((await rowsOf(database, 'select * from "T"')).join(' ')).toBe('7,1 8,5 9,6 10,7');
    expect((await rowsOf(database, 'select * from "U"')).join(' ')).toBe('1,7,1 2,,');
  });
});
