import { expect } from 'vitest';
import { diff } from '../../src';
import { lines, outputOf } from './compile';
import { CATALOG_QUERY } from './catalog';
import { catalogOf, migrationOf, type Postgres } from './migration';

/** Each type with the values that are hardest for another type to hold. */
const EXTREMES: Record<string, string[]> = {
  '': ['"C:\\\\new 顧客 "', '"007"', `"${'x'.repeat(50)}"`],
  ':text(5)': ['"ab, c"', '""'],
  ':text(20)': ['x'.repeat(20)],
  '%': ['-9223372036854775808', '9007199254740993'],
  ':int32': ['-2147483648', '2147483647'],
  ':int16': ['-32768', '2'],
  $: ['-999999999999999.9999', '0.0001'],
  ':decimal(4,0)': ['-9999'],
  ':decimal(5,0)': ['99999'],
  ':decimal(2,2)': ['-0.99'],
  ':decimal(15,5)': ['9999999999.99999'],
  ':float': ['-1.2345678901234568e-300', '0.1'],
  '?': ['true', 'false'],
  '*': ['0x00ff'],
  '#': ['2024-03-10 02:30:00.123456'],
  '@': ['23:59:59.999999'],
  ':date': ['2024-02-29'],
  ':timestamptz': ['2024-11-03T05:30:00.5Z'],
  ':uuid': ['0190a5c4-7b1e-7c3a-9f00-5d2e8b6a4c11'],
  ':json': ['"{\\"a\\": [1]}"', '"\\"s\\""'],
  '~Size': ['small', 'so-so'],
  '~Mood': ['so-so'],
  ':"char(3)"': ['abc'],
  ':"inet"': ['"127.0.0.1"'],
};

const TYPES = Object.keys(EXTREMES);

export const SHAPES = [
  ['', ''],
  ['[]', '[]'],
  ['', '[]'],
  ['[]', ''],
];

const schemaWith = (types: string[]) =>
  lines('Size? small, so-so', 'Mood? so-so', `T> Id%, ${types.map((type, index) => `F${index}${type}`).join(', ')}`);

/**
 * Converts each type to every other. Each conversion must run on rows without values; and where it does not count as a
 * loss, it must run on extreme values, and converting back must restore them.
 */
export async function expectConversions(postgres: Postgres, [fromShape, toShape]: string[]) {
  const zone = "SET TIME ZONE 'America/New_York';\n";
  for (const from of TYPES) {
    const old = schemaWith(TYPES.map(() => from + fromShape));
    const next = schemaWith(TYPES.map((to) => to + toShape));
    const expected = await catalogOf(postgres, next);
    await postgres.load(await outputOf(`${old}T+`));
    await postgres.run(await migrationOf(old, next, { allowDataLoss: true }));
    expect(await postgres.read(CATALOG_QUERY)).toEqual(expected);

    const lossy = (await diff(old, next)).diagnostics.map(({ message }) => /T\.F(\d+)/.exec(message)![1]);
    // JSON has no way back to bytes, and a JSON list is taken for one item of a list of JSON.
    const isOneWay = (to: string) =>
      to === ':json' && (from === '*' || (fromShape !== toShape && (from === to || toShape === '[]')));
    const safe = TYPES.filter((to, index) => !lossy.includes(String(index)) && !isOneWay(to));
    if (safe.length === 0) continue;
    const [before, after] = [schemaWith(safe.map(() => from + fromShape)), schemaWith(safe.map((to) => to + toShape))];
    const values = fromShape ? [`[${EXTREMES[from].join(', ')}]`, '[]', ''] : [...EXTREMES[from], ''];
    await postgres.load(
      await outputOf(before + lines(...values.map((value) => `T+ ${safe.map(() => value).join(', ')}`))),
    );
    const read = () => postgres.read(`SELECT to_jsonb("T")::text FROM "T" ORDER BY "Id"`);
    const rows = await read();
    await postgres.run(zone + (await migrationOf(before, after)));
    await postgres.run(`${await migrationOf(after, before, { allowDataLoss: true })}SET TIME ZONE 'UTC';`);
    expect(await read(), `${from} to ${safe.join(' ')}`).toEqual(rows);
  }
}
