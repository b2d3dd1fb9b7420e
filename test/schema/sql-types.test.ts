import { expect, test } from 'vitest';
import { behaviourOf, isSameSqlType, isSerialName, readSqlType, spellSqlType } from '../../src/schema/types/sql-type';
import { BUILT_IN_TYPES, TYPES_BY_KEYWORD } from '../../src/schema/types/table';
import { databaseWith, rowsOf } from '../support/pglite';

const SPELLINGS = [
  ...TYPES_BY_KEYWORD.keys(),
  ...[...BUILT_IN_TYPES.values()].filter(({ isInternal }) => !isInternal).map(({ name }) => `"${name}"`),
  ...`serial; BIGSERIAL; serial2; float(24); float(25); numeric(8); DEC ( 08 , 2 ); numeric(5,-2); char(3); bpchar(3); nchar varying(4)
    timestamp(3)with time zone; timestamptz(3); TIMESTAMP (9)  WITHOUT TIME ZONE; time(0) with time zone; bit varying(8); pg_catalog.bit
    interval(3); interval year to month; interval day to second(2); interval second; int[]; int [3][]; int array; integer ARRAY[4]; _int4
    pg_catalog.varchar(5)[]; double precision[]; mood; public.Mood; "Odd ""one"""[]; public.text; "user"; "S 2".mood; été`.split(
    /\s*[;\n]\s*/,
  ),
];

test('reads and spells every type as Postgres does', async () => {
  const types = ['mood', '"Odd ""one"""', 'public.text', '"user"', '"S 2".mood', 'été'];
  const columns = (spell: (text: string) => string) => SPELLINGS.map((text, index) => `c${index} ${spell(text)}`);
  const database = await databaseWith(
    `BEGIN; CREATE SCHEMA "S 2"; ${types.map((name) => `CREATE TYPE ${name} AS ENUM ();`).join('')}`,
    `CREATE TABLE typed (${columns((text) => text)}); CREATE TABLE spelt (${columns((text) => spellSqlType(readSqlType(text)))})`,
  );
  const typesIn = async (table: string) =>
    (
      await rowsOf(
        database,
        `select format_type(atttypid, atttypmod) from pg_attribute where attrelid = '${table}'::regclass and attnum > 0 order by attnum`,
      )
    ).flat();
  const formatted = await typesIn('typed');
  expect(await typesIn('spelt')).toEqual(formatted);
  expect(SPELLINGS.map(readSqlType)).toEqual(formatted.map((text) => readSqlType(text!)));
});

test('quotes every keyword that needs it', async () => {
  const keywords = await rowsOf(await databaseWith(), "select word from pg_get_keywords() where catcode <> 'U'");
  const spelt = keywords.map(([name]) => spellSqlType({ schema: 's', name: name!, modifiers: [], array: false }));
  expect(spelt.filter((text) => !text.endsWith('"'))).toEqual([]);
});

test('tells types apart, and knows what they behave as', () => {
  expect(isSameSqlType(readSqlType('char'), readSqlType('character(1)'))).toBe(true);
  expect(isSameSqlType(readSqlType('char'), readSqlType('"char"'))).toBe(false);
  expect(['SERIAL8', 'int8', 'app.serial'].map(isSerialName)).toEqual([true, false, false]);
  const names = ['char(3)', 'extensions.citext', 'timestamp(3) with time zone', 'serial', 'text[]', 'int unsigned'];
  expect(names.map((name) => behaviourOf({ kind: 'native', name }))).toEqual([
    { kind: 'text', length: 3 },
    { kind: 'text' },
    { kind: 'timestamptz' },
    { kind: 'integer', bits: 32 },
    { kind: 'native', name: 'text[]' },
    { kind: 'native', name: 'int unsigned' },
  ]);
  expect(behaviourOf({ kind: 'native', name: 'price', base: { kind: 'native', name: 'real' } })).toEqual({
    kind: 'float',
  });
});
