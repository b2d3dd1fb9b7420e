import { diff } from '../../src';
import { planOf } from './plan';
import type { Postgres } from './migration';

/** Each type with values that are ordinary, and values that are hard for another type to hold. */
const SAMPLES: Record<string, string[]> = {
  text: ['1', '1.23456789', 'abcdefg', 'ab      ', '2024-01-02 10:00:00.1234567+02', '101', 'x'.repeat(70)],
  'varchar(5)': ['1.234', 'ab '],
  'char(3)': ['1', 'abc'],
  name: ['1.234'],
  smallint: ['5', '-32768'],
  integer: ['16777217', '0'],
  bigint: ['9007199254740993', '-1'],
  'numeric(4,2)': ['99.99', '0.05'],
  'numeric(3,1)': ['-1.5'],
  numeric: ['0.12345678901234567891', '1e400'],
  real: ['0.1', '1e30'],
  'double precision': ['0.12345678901234566', '1e300', '2'],
  money: ['12.55', '90000000000000000.01'],
  boolean: ['true', 'false'],
  'bit(8)': ['00000101', '11111111'],
  varbit: ['0101', '1'.repeat(70)],
  bytea: ['\\x31', '\\xff'],
  date: ['2024-02-29'],
  time: ['23:59:58.999999'],
  'time(0)': ['10:00'],
  timetz: ['10:00:00.5+02'],
  timestamp: ['2024-03-10 02:30:00.123456'],
  'timestamp(3)': ['2024-03-10 02:30:00.123'],
  timestamptz: ['2024-11-03 05:30:00.55555+00'],
  interval: ['1 day 00:00:01.5'],
  'interval(0)': ['2 hours'],
  uuid: ['0190a5c4-7b1e-7c3a-9f00-5d2e8b6a4c11'],
  json: ['{"b": 1,  "a": 2, "a": 3}', '1.239'],
  jsonb: ['"2024-01-02 10:00+02"', '1.239', 'null'],
  inet: ['10.0.0.1/8'],
  cidr: ['10.0.0.0/8'],
};

const TYPES = Object.keys(SAMPLES);
const NUMBERS = /int$|^(integer|numeric|real|double|money)/;
const SAYS_CHANGE = /rounded|cut off|los(e|es|t) |becomes? |kept|are ignored/;

/** A value as a number, a moment or text, so that it can be compared with one of another type. */
function meaning(value: string, type: string, other: string) {
  if ([type, other].some((each) => NUMBERS.test(each))) {
    if (/bit/.test(type))
      return `(SELECT sum(substr(${value}::text, length(${value}::text) - i, 1)::int * 2::numeric ^ i) FROM generate_series(0, length(${value}::text) - 1) i)`;
    if (type === 'boolean') return `${value}::int`;
    return type === 'money' ? `${value}::numeric` : `(to_jsonb(${value}) #>> '{}')::numeric`;
  }
  if ([type, other].some((each) => /^(timestamp|date)/.test(each))) return `(to_jsonb(${value}) #>> '{}')::timestamptz`;
  if ([type, other].some((each) => /^time/.test(each)))
    return `(to_jsonb(${value}) #>> '{}')::timetz AT TIME ZONE 'UTC'`;
  if ([type, other].some((each) => /^interval/.test(each))) return `(to_jsonb(${value}) #>> '{}')::interval`;
  if ([type, other].every((each) => /^(text|varchar|char|name)/.test(each))) return `${value}::text`;
  return undefined;
}

/**
 * Converts each sample to every other type, and gives what the warnings got wrong: a value that stops the migration or
 * comes out different, where the warning does not say so.
 */
export async function falseClaims(postgres: Postgres, types = TYPES) {
  const wrong: string[] = [];
  await postgres.load('');
  for (const from of types) {
    const trials = [];
    for (const to of TYPES) {
      const [old, next] = [from, to].map((type) => `T> Id%, F:"${type}"`);
      const claim = (await diff(old, next)).diagnostics.find(({ code }) => code === 'data-loss')?.message ?? '';
      const sql = (await planOf(old, next)).steps.map((step) => step.sql).join('\n');
      const [before, after] = [meaning('was', from, to), meaning('"F"', to, from)];
      const isSame = `"F" IS NOT NULL${before && after ? ` AND ${before} = ${after}` : ''}`;
      for (const value of SAMPLES[from]) trials.push({ to, claim, sql, value, isSame });
    }
    // Each trial ends in an exception, which takes it back and carries its outcome.
    await postgres.run(`
      CREATE OR REPLACE FUNCTION try(t jsonb) RETURNS text LANGUAGE plpgsql SET TimeZone = 'America/New_York' AS $f$
      DECLARE outcome text := 'stops';
      BEGIN
        EXECUTE format('INSERT INTO "T" VALUES (%L, %1$L)', t->>'value');
        EXECUTE t->>'sql';
        outcome := 'unknown';
        SET LOCAL TIME ZONE 'UTC';
        EXECUTE format('SELECT CASE WHEN %s THEN ''stays'' ELSE ''changes'' END FROM "T"', t->>'isSame') INTO outcome;
        RAISE EXCEPTION 'done';
      EXCEPTION WHEN OTHERS THEN RETURN CASE WHEN SQLSTATE LIKE '42%' THEN SQLERRM ELSE outcome END;
      END $f$;
      DROP TABLE IF EXISTS "T"; CREATE TABLE "T" ("F" ${from}, was ${from});`);
    const outcomes = await postgres.read(`SELECT try(t) FROM jsonb_array_elements($j$${JSON.stringify(trials)}$j$) t`);
    trials.forEach(({ to, claim, value }, index) => {
      const outcome = outcomes[index];
      const isSaid =
        outcome === 'stops'
          ? claim.includes('fail')
          : outcome === 'changes'
            ? SAYS_CHANGE.test(claim)
            : /^(stays|unknown)$/.test(outcome);
      if (!isSaid) wrong.push(`${from} ${value} to ${to} ${outcome}: ${claim}`);
    });
  }
  return wrong;
}
