import { expect, test } from 'vitest';
import { behaviourOf } from '../../src/schema/types/sql-type';
import { InvalidValue } from '../../src/schema/values/invalid-value';
import { parseForQuotedType } from '../../src/schema/values/native';
import { readInPostgres } from '../../src/schema/values/postgres-input';
import { databaseWith, rowsOf } from '../support/pglite';

const list = (text: string) => text.split('|');
const joined = (...parts: string[][]) => parts.reduce((all, part) => all.flatMap((a) => part.map((b) => a + b)));

const NUMBERS = [
  ...joined(
    list('|-|+| |$'),
    list('0|007|1|12.5|.5|5.|0.00123|99.995|1250|32768|1_000|1__0|0x1F|0o17|0b11|1,200.50|16777217|0.123456789'),
    list('|e2|e-3|E+40|e-50|e400|e| '),
  ),
  ...list(
    '|.|many|NaN|nan|inf|-Infinity|+infinity|9223372036854775807|9223372036854775808|0.30000000000000001|\u00A01',
  ),
];
const DATES = list(
  '2024-01-31|2024-1-5|2024/01/31|2024.01.31|2024.1.5|20240131|2023-02-29|2024-13-01|0000-01-01|0001-02-29 BC|03/04/2023|31/01/2024|' +
    '01/31/2024|31/31/2024|3.4.2024|3.3.2024|31.1.2024|01.31.2024|1/2/03|31 Jan 2024|31-jan-2024|31st January 2024|5. Sept. 2024|' +
    'Jan 31, 2024|jan. 5 2024|31 Jan, 2024|31 Janu 2024|30 Feb 2024|12024-01-01|J2451187|2024',
);
const CLOCKS = joined(
  list(
    '9:30|00:00|09:30:15|09:30:15.12|09:30:15.12345|09:30:15.1234567|09:30:15,5|24:00|25:00|23:59:60|9:61|25:30.5|9',
  ),
  list('| PM|am| p.m.'),
  list('|Z| UTC|+02|-05:30| +0200|+00|utc+02| Europe/Paris'),
);
const WORDS = list('|soon|infinity|-infinity|epoch|allballs');
const MOMENTS = [
  ...WORDS,
  ...joined(DATES, list('| 9:30|T09:30:15Z|, 9:30 PM| 00:00| 10:00+02')),
  ...joined(list('2024-01-31 |2024-01-31T|Jan 31, 2024 '), CLOCKS),
];
const UUID = '123e4567-e89b-42d3-a456-426614174000';

const CASES: [types: string, texts: string[]][] = [
  ['int2|bigint|numeric|numeric(4,2)|numeric(3,-2)|numeric(2,4)|real|float8', NUMBERS],
  ['bool', list('t|TR|true|truth|y|on|o|of|off|N|0|1|2| yes |')],
  ['date|timestamp|timestamp(3)|timestamptz(0)', MOMENTS],
  ['time|time(2)', [...WORDS, ...CLOCKS, '093015', '2024-01-31 09:30']],
  ['uuid', [UUID, `{${UUID}}`, ` ${UUID}`, `{${UUID}`, UUID.replaceAll('-', ''), UUID.replace('e4', 'e-4'), 'x']],
  ['bytea', list('|é|\\x48ff|\\x48 FF|\\x4 8|\\x4|\\X48|0x48ff|a\\\\b|a\\001|C:\\dir|\\400')],
  ['json|jsonb', list('{}|{"a":1,"a":2}|"\\u0000"|{"\\ud800":1}|1.0|{|nul|')],
  ['int[]', list('{}|{1, 2}|{"1",0x1F}|{1,NULL}|{{1},{2}}|[0:1]={1,2}|{x}|1|[]|{"1,200,000"}')],
];

const READER = `CREATE FUNCTION stored(value text, type text) RETURNS text LANGUAGE plpgsql AS $$
  DECLARE result text;
  BEGIN
    EXECUTE format('SELECT %L::%s::text', value, type) INTO result;
    RETURN CASE WHEN type ~ '^(numeric|real|float)' THEN trim_scale(result::numeric)::text ELSE result END;
  EXCEPTION WHEN OTHERS THEN RETURN NULL;
  END $$`;

test.each(CASES.flatMap(([types, texts]) => list(types).map((name) => [name, texts] as const)))(
  'a quoted %s stores what Postgres reads, and refuses only what Postgres does',
  async (name, texts) => {
    const type = { kind: 'native', name } as const;
    const database = await databaseWith(READER);
    const stored = async (values: (string | null)[]) =>
      (await database.query<{ v: string | null }>('select stored(unnest($1::text[]), $2) v', [values, name])).rows.map(
        ({ v }) => v,
      );
    const results = texts.map((text) => parseForQuotedType(text, type));
    const values = texts.map((text) => (name.endsWith(']') ? undefined : readInPostgres(text, type)?.value));
    const prefix = behaviourOf(type).kind === 'binary' ? '\\x' : '';
    const passed = await stored(results.map((result) => (result instanceof InvalidValue ? null : result.text)));
    const predicted = await stored(values.map((value) => (value === undefined ? null : prefix + value)));
    const wrong: string[] = [];
    for (const style of ['ISO, DMY', 'ISO, MDY']) {
      await rowsOf(database, `SET DateStyle = '${style}'`);
      (await stored(texts)).forEach((typed, index) => {
        const [text, result] = [texts[index], results[index]];
        const isAsTyped = !(result instanceof InvalidValue) && result.text === text;
        if (typed !== null && !isAsTyped && passed[index] !== typed) wrong.push(`${text}: no longer ${typed}`);
        if (!(result instanceof InvalidValue) && !isAsTyped && passed[index] === null)
          wrong.push(`${text}: rewritten wrongly`);
        if (values[index] !== undefined && (typed === null || predicted[index] !== typed))
          wrong.push(`${text}: ${typed}, not ${values[index]}`);
      });
    }
    expect([...new Set(wrong)]).toEqual([]);
  },
);
