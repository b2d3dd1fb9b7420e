import { expect, test } from 'vitest';
import * as zod from 'zod';
import { findingsOf, lines, outputOf } from '../support/compile';
import { HOSTILE_SCHEMAS } from '../support/hostile';
import { databaseWith, rowsOf } from '../support/pglite';
import { evaluate, typeErrors } from '../support/typescript';

const schemasOf = async (source: string) =>
  evaluate(await outputOf(source, { to: 'zod' }), { zod }) as Record<string, zod.ZodType>;

const bytes = (length: number) => new Uint8Array(length);

test.each<[field: string, annotations: string[], accepted: unknown[], refused: unknown[]]>([
  ['V!', [], ['', 'a'], [null, undefined, 'a\0b']],
  ['V!=x', [], [undefined], [null]],
  ['V:text(2)', [], ['ab', '🙂🙂', null, undefined], ['abc']],
  ['V', ['minLength@ 2', 'maxLength@ 3'], ['ab', 'abc'], ['a', '🙂', 'abcd']],
  ['V', ['pattern@ ^\\w+@.\\d{2}$'], ['a_1@🙂12'], ['é@x12', 'a@\n12', 'a@x12\n', 'a@x١٢']],
  ['V%', ['min@ -1', 'max@ 5'], [-1, 5], [-2, 6, 1.5]],
  ['V:int16', [], [32767, -32768], [32768, -32769]],
  ['V:int32', [], [2147483647], [2147483648]],
  ['V:decimal(4,2)', [], [99.99, -99.99, 0], [100, 99.999, -100]],
  ['V:numeric', ['min@ 0.10000000000000000001'], [1e300, 0.1000000000000001], [0.1]],
  ['V:numeric(2,-2)', [], [0, 9900], [10000]],
  ['V:real', [], [0.1, 3.4e38, 1e-45, 0], [1e39, 1e-50]],
  ['V:"int2"!', [], [32767], [32768, undefined]],
  ['V:serial', [], [5, undefined], [null, 2 ** 31]],
  ['V:char(3)', ['minLength@ 2', 'pattern@ b$'], ['ab', 'ab '], ['b ', 'abc', 'aaab']],
  ['V:"int[]"', ['maxLength@ 1'], [[1]], [[1, 2], [1.5]]],
  ['V:inet', [], ['10.0.0.1'], ['\0']],
  ['V', [], [], ['\ud83d', 'a\ude42']],
  ['V:json', [], [{ '🙂': ['\\u0000'] }], [{ a: [{ b: '\0' }] }, { '\0': 1 }, { a: '\ud83d' }, { a: { '\ude42': 1 } }]],
  ['V:date', [], ['0001-01-01'], ['0000-01-01']],
  ['V#', [], ['0001-01-01T00:00:00Z', '2024-01-31T09:30:00.123456000+00:00'], ['0000-01-01T00:00:00']],
  ['V:timestamptz', [], ['2024-01-31T09:30:00-15:59'], ['0000-06-01', '2024-01-31T09:30:00+16:00']],
  ['V@', ['max@ 9:00:00.0005'], ['09:00:00.0005'], ['09:00:00.0006']],
  ['V:float', ['min@ 0.5'], [0.5, 1e300], [0.49]],
  ['V~E', [], ['on'], ['On', 'other']],
  ['V~E[]', ['maxLength@ 1'], [[], ['off']], [['other'], ['on', 'off']]],
  ['V:date', ['min@ 2024-01-01'], ['2024-02-29'], ['2023-12-31', '2025-02-29', 'soon']],
  [
    'V#',
    ['max@ 2024-01-31 12:00'],
    ['2024-01-31', '2024-01-31T12:00:00', '2024-01-31 11:00:00.5', '2024-01-31T12:00:00Z'],
    ['2024-01-31T12:00:00.0001', '2024-01-32T00:00:00'],
  ],
  [
    'V:timestamptz',
    ['min@ 2024-01-31 12:00'],
    ['2024-01-31T12:00:00Z', '2024-01-31 14:00:00+02', '2024-02-01'],
    ['2024-01-31T13:00:00+02:00', '2024-01-31'],
  ],
  ['V@', ['min@ 9:00'], ['09:00', '23:59:59.5'], ['08:59:59', '25:00']],
  ['V:uuid', [], ['123E4567-e89b-02d3-0456-426614174000'], ['123e4567']],
  ['V*', ['minLength@ 1', 'maxLength@ 2'], [bytes(1), bytes(2)], [bytes(0), bytes(3)]],
  ['V:json!', [], [{ a: [1, null] }], [null]],
  ['V?', [], [true, false], ['maybe']],
])('Zod and Postgres agree on %s %j', async (field, annotations, accepted, refused) => {
  const source = lines('E? on, off', `T> Id%, ${field}`, ...annotations.map((annotation) => `T.V.${annotation}`));
  const { NewTSchema } = await schemasOf(source);
  const database = await databaseWith(await outputOf(source));
  // As a driver sends them: the server does all the checking.
  const asText = (value: unknown) =>
    value === null
      ? null
      : value instanceof Uint8Array
        ? `\\x${Buffer.from(value).toString('hex')}`
        : Array.isArray(value)
          ? `{${value}}`
          : typeof value === 'object'
            ? JSON.stringify(value)
            : String(value);
  const insert = (value: unknown) =>
    value === undefined
      ? database.query('INSERT INTO "T" DEFAULT VALUES')
      : field.includes(':json')
        ? database.query('INSERT INTO "T" ("V") VALUES ($1::text::jsonb)', [asText(value)])
        : database.query(`INSERT INTO "T" ("V") SELECT "V" FROM json_populate_record(NULL::"T", $1::text::json)`, [
            JSON.stringify({ V: asText(value) }),
          ]);
  for (const value of [...accepted, ...refused]) {
    const verdicts = {
      value,
      zod: NewTSchema.safeParse({ v: value }).success,
      postgres: await insert(value).then(
        () => true,
        () => false,
      ),
    };
    expect(verdicts).toEqual({ value, zod: accepted.includes(value), postgres: accepted.includes(value) });
  }
});

test.each<[type: string, value: string | number, stored: string]>([
  ['#', '2024-01-31T12:00:00-05:00', '2024-01-31 12:00:00'],
  ['#', '2024-01-31 12:00:00+02', '2024-01-31 12:00:00'],
  ['#', '2024-01-31T12:00:00.1234567', '2024-01-31 12:00:00.123457'],
  [':timestamptz(0)', '2024-01-31T12:00:00.6Z', '2024-01-31 12:00:01+00'],
  [':time(2)', '23:59:59.999', '24:00:00'],
  [':decimal(4,2)', 1.234, '1.23'],
  [':numeric(2,-2)', 150, '200'],
  ['$', 1e-7, '0.0000'],
  [':real', 0.123456789, '0.12345679'],
  [':real', 16777217, '1.6777216e+07'],
  [':text(2)', 'ab ', 'ab'],
])('Zod refuses what Postgres would change: %s %j', async (type, value, stored) => {
  const source = `T> Id%, V${type}`;
  const database = await databaseWith(await outputOf(source), `INSERT INTO "T" ("V") VALUES ('${value}')`);
  expect(await rowsOf(database, 'SELECT "V"::text FROM "T"')).toEqual([[stored]]);
  expect((await schemasOf(source)).NewTSchema.safeParse({ v: value }).success).toBe(false);
});

test('the schemas have the shapes of strict TypeScript', async () => {
  const source = lines(
    'E? on, off',
    'T> Id%, ~E!, Name, Bytes*!, At#!=now, Tags[], Price$!, N:serial, R:real, C:char(2), L:"bool[]", H:time(0), I:inet',
    'T.H.min@ 9:00',
  );
  const usage = lines(
    "import type { z } from 'zod';",
    "import type { NewTSchema, TSchema } from './schemas';",
    "import type { INewT, IT } from './types';",
    'export const same = (a: IT, b: z.infer<typeof TSchema>): [typeof b, typeof a] => [a, b];',
    'export const sameNew = (a: INewT, b: z.infer<typeof NewTSchema>): [typeof b, typeof a] => [a, b];',
  );
  expect(
    typeErrors({
      'schemas.ts': await outputOf(source, { to: 'zod' }),
      'types.ts': await outputOf(source, { to: 'typescript-strict' }),
      'usage.ts': usage,
    }),
  ).toEqual([]);
});

test('hostile text stays text', async () => {
  for (const { text, source } of HOSTILE_SCHEMAS) {
    const enumeration = Object.values(await schemasOf(source)).find((schema) => schema instanceof zod.ZodEnum)!;
    expect(enumeration.options.toSorted()).toEqual([text, 'other'].sort());
  }
});

test('a check in raw SQL gets a warning', async () => {
  expect(await findingsOf(lines('T> Id%', 'T.check@ "Id" > 0'), { to: 'zod' })).toEqual(['2 unsupported (warning)']);
});
