import { Kysely, PostgresDialect, sql } from 'kysely';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import * as zod from 'zod';
import { outputOf } from '../support/compile';
import { startPostgres } from '../support/servers';
import { evaluate } from '../support/typescript';
import { v2 } from '../support/version-2';

const UUID = '123e4567-e89b-42d3-a456-426614174000';
const TEXTS = ['', 'NULL', 'a "b", {c} \\ é🙂\n'].map((text): Sample => [text, text]);

/** A value that Zod accepts, and the text that Postgres then holds. */
type Sample = [given: unknown, stored: string];

/** Dates are made late, in the zone of the test. */
const cases = (): [type: string, accepted: Sample[], refused: unknown[]][] => [
  ['', TEXTS, ['a\0', '\ud800', 1]],
  [':citext', TEXTS, [1]],
  [':text(2)', [['🙂🙂', '🙂🙂']], ['abc']],
  [':char(3)', [['a', 'a']], ['abcd']],
  [':code', [['ab', 'ab']], ['abcdef']],
  [
    '~Mood',
    [
      ['calm', 'calm'],
      ['so, "so"', 'so, "so"'],
      ['null', 'null'],
    ],
    ['Calm'],
  ],
  [':int16', [[-32768, '-32768']], [32768, 0.5, '1']],
  [':int32', [[2147483647, '2147483647']], [2147483648]],
  [':amount', [[5, '5']], ['x']],
  [
    '%',
    [
      ['9223372036854775807', '9223372036854775807'],
      [-(2n ** 63n), '-9223372036854775808'],
      [12, '12'],
    ],
    ['9223372036854775808', 2 ** 53, 1.5, '1e3', '', ' 1'],
  ],
  [
    '$',
    [
      [19.99, '19.9900'],
      [-0.0001, '-0.0001'],
    ],
    [0.00001, 1e15, NaN, '1.00001', '1,5', 'NaN'],
  ],
  [':numeric', [[1.5e-7, '0.00000015']], [Infinity]],
  [
    ':numeric(2,-2)',
    [
      [1200, '1200'],
      [0, '0'],
    ],
    [1250, 10000],
  ],
  [
    ':float',
    [
      [0.1 + 0.2, '0.30000000000000004'],
      [1e308, '1e+308'],
    ],
    ['1'],
  ],
  [':real', [[0.1, '0.1']], [0.1 + 0.2, 1e39]],
  [
    '?',
    [
      [true, 'true'],
      [false, 'false'],
    ],
    ['true', 0],
  ],
  [
    '*',
    [
      [new Uint8Array([0, 92, 255]), '\\x005cff'],
      [Buffer.alloc(0), '\\x'],
    ],
    ['ab'],
  ],
  [':uuid', [[UUID.toUpperCase(), UUID]], ['x']],
  [
    '@',
    [
      ['09:30', '09:30:00'],
      ['23:59:59.123456', '23:59:59.123456'],
    ],
    ['9', '09:30:00.1234567'],
  ],
  [
    ':date',
    [
      ['2024-01-31', '2024-01-31'],
      ['0001-01-01', '0001-01-01'],
      ['2018-11-04', '2018-11-04'],
      [new Date(2024, 6, 1), '2024-07-01'],
      [new Date(2024, 6, 1).toJSON(), '2024-07-01'],
    ],
    ['2023-02-29', '0000-01-01', new Date(2024, 6, 1, 12), new Date(NaN), '31.1.2024', 0],
  ],
  [
    '#',
    [
      ['2024-01-31T09:30:00.125', '2024-01-31 09:30:00.125'],
      ['1800-01-01T00:00', '1800-01-01 00:00:00'],
      [new Date(2024, 6, 1, 12), '2024-07-01 12:00:00'],
      [new Date(2024, 6, 1, 12).toJSON(), '2024-07-01 12:00:00'],
    ],
    ['2024-01-31T09:30:00.1234', 'soon', new Date(8e15)],
  ],
  [':timestamp(0)', [['2024-01-31T09:30:15', '2024-01-31 09:30:15']], [new Date(500)]],
  [
    ':timestamptz',
    [
      ['2024-01-31T09:30:00.125+05:30', '2024-01-31 04:00:00.125+00'],
      [new Date('2024-11-03T06:30:00Z'), '2024-11-03 06:30:00+00'],
    ],
    ['2024-01-31T09:30:00', '2024-01-31', '2024-01-31T09:30:00.000001Z'],
  ],
  ...[':json', ':"json"'].map((type): ReturnType<typeof cases>[number] => [
    type,
    [
      ['text', '"text"'],
      ['null', '"null"'],
      [[], '[]'],
      [[null], '[null]'],
      [0, '0'],
      [false, 'false'],
      [JSON.parse('{"__proto__":1}'), type === ':json' ? '{"__proto__": 1}' : '{"__proto__":1}'],
    ],
    [
      '\0',
      { '\ud800': 1 },
      NaN,
      [undefined],
      { a: new Date() },
      new Map(),
      1n,
      JSON.parse(`${'['.repeat(9999)}${']'.repeat(9999)}`),
    ],
  ]),
  [':inet', [['10.0.0.0/8', '10.0.0.0/8']], [1]],
  [':tsvector', [["'a' 'b'", "'a' 'b'"]], [1]],
  [':interval', [['1 day', '1 day']], [1]],
  [':point', [['(1,2)', '(1,2)']], [1]],
];

let server: Awaited<ReturnType<typeof startPostgres>>;
beforeAll(async () => void (server = await startPostgres()));
afterAll(() => server.stop());

async function withSchema(
  source: string,
  use: (
    db: Kysely<Record<string, Record<string, unknown>>>,
    schemas: Record<string, zod.ZodType<Record<string, unknown>>>,
  ) => Promise<void>,
) {
  const database = server.createDatabase();
  server.psql(database, await outputOf(source));
  const pool = new pg.Pool({ ...server.connection(database), options: '-c TimeZone=UTC' });
  const db = new Kysely<Record<string, Record<string, unknown>>>({ dialect: new PostgresDialect({ pool }) });
  await use(db, evaluate(await outputOf(source, { to: 'kysely-zod' }), { zod })).finally(() => db.destroy());
}

describe.each(['UTC', 'America/New_York', 'America/Sao_Paulo', 'Asia/Kolkata'])('in a process in %s', (zone) => {
  beforeAll(() => void vi.stubEnv('TZ', zone));
  afterAll(() => void vi.unstubAllEnvs());

  test('what Zod accepts is stored unchanged, and what is read passes and can be written again', async () => {
    const source = v2(
      'naming@ snake_case ;; extension@ citext',
      'Mood? calm, "so, \\"so\\"", "null"',
      '| CREATE DOMAIN code AS varchar(5); CREATE DOMAIN amount AS int;',
      ...cases().map(([type], index) => `T${index}> Id%, One${type}, Many${type}[]`),
    );
    await withSchema(source, async (db, schemas) => {
      for (const [index, [type, accepted, refused]] of cases().entries()) {
        const [row, insert, update] = [`T${index}Schema`, `NewT${index}Schema`, `T${index}UpdateSchema`].map(
          (name) => schemas[name],
        );
        const table = `t${index}`;
        const stored = (id: unknown) =>
          db
            .selectFrom(table)
            .select([sql`one::text`.as('one'), sql`(SELECT array_agg(item::text) FROM unnest(many) item)`.as('many')])
            .where('id', '=', id)
            .executeTakeFirst();
        for (const [given, text] of [...accepted, [null, null]]) {
          const values = insert.parse({ one: given, many: given === null ? null : [given, given] });
          const read = await db.insertInto(table).values(values).returningAll().executeTakeFirstOrThrow();
          const expected = { one: text, many: text === null ? null : [text, text] };
          expect(await stored(read.id), type).toEqual(expected);
          expect(row.parse(read), type).toEqual(read);
          // The driver reads these as objects, or their arrays as text.
          if (/interval|point|amount/.test(type)) continue;
          for (const body of type === '*' ? [read] : [read, JSON.parse(JSON.stringify(read))]) {
            await db.updateTable(table).set(update.parse(body)).where('id', '=', read.id).execute();
            expect(await stored(read.id), type).toEqual(expected);
          }
        }
        const empty = await db
          .insertInto(table)
          .values(insert.parse({ many: [] }))
          .returningAll()
          .executeTakeFirstOrThrow();
        expect(row.parse(empty), type).toEqual(empty);
        for (const [place, value] of refused.entries())
          expect(
            [insert.safeParse({ one: value }).success, insert.safeParse({ many: [value] }).success],
            `${type} ${place}`,
          ).toEqual([false, false]);
      }
    });
  });

  test('a time that the zone skips or repeats is stored as it is given, or refused', async () => {
    await withSchema(v2('T> Id%, L#, Z:timestamptz'), async (db, { NewTSchema }) => {
      const times = ['2024-03-10T02:30:00', '2024-11-03T06:30:00Z', '2018-11-04T00:30:00', '1800-01-01T00:00:00Z'];
      let refusals = 0;
      for (const [column, time] of times.flatMap((time) =>
        (time.endsWith('Z') ? ['L', 'Z'] : ['L']).map((name) => [name, time]),
      )) {
        const { data } = NewTSchema.safeParse({ [column]: time });
        if (!data) refusals++;
        if (!data) continue;
        const read = await db
          .insertInto('T')
          .values(data)
          .returning([column, sql`to_json("L")`.as('text')])
          .executeTakeFirstOrThrow();
        expect(time.endsWith('Z') ? read[column] : read.text).toEqual(time.endsWith('Z') ? new Date(time) : time);
      }
      expect(refusals > 0).toBe(zone !== 'UTC');
    });
  });
});

test('bounds, defaults, computed fields, identities and namespaces work together', async () => {
  const source = v2(
    'Line> Id%, Count%!=1, Price:decimal(30,2)!, Total:numeric, Day:date, Doc:json!={}, At:timestamptz!=now, Ratio:float, Tags:labels',
    'Line.schema@ shop ;; Line.Id.identity@ always ;; Line.Total.computed@ Count * Price',
    'Line.Count.max@ 9007199254740993 ;; Line.Price.min@ 0.01 ;; Line.Day.min@ 2024-01-31 ;; Line.At.max@ 2999-01-01',
    'Line+ , 1, , "null", , NaN',
    'Note> -, Text ;; Counter> Id%',
    '| CREATE DOMAIN labels AS text[];',
  );
  await withSchema(
    source,
    async (db, { LineSchema, NewLineSchema, LineUpdateSchema, NewNoteSchema, NewCounterSchema }) => {
      const given = {
        Id: 9,
        Total: 0,
        Count: '9007199254740993',
        Price: '12345678901234567890.10',
        Day: '2024-01-31',
        Tags: ['a'],
      };
      await db.insertInto('shop.Line').values(NewLineSchema.parse(given)).execute();
      const rows = await db.selectFrom('shop.Line').selectAll().execute();
      expect(rows.map((row) => LineSchema.parse(row))).toMatchObject([
        { Doc: null, Ratio: NaN },
        { Id: '2', Count: given.Count, Price: given.Price, Tags: ['a'] },
      ]);
      const changes = [
        {},
        { Id: 1 },
        { Count: '9007199254740994' },
        { Price: 0 },
        { Price: 'x' },
        { Day: '2024-01-30' },
        { At: '2999-01-01T00:00:00.001Z' },
        { Doc: null },
      ];
      expect(changes.filter((change) => LineUpdateSchema.safeParse(change).success)).toEqual([]);
      expect(await db.insertInto('Note').values(NewNoteSchema.parse({})).returningAll().execute()).toEqual([
        { Text: null },
      ]);
      expect(NewCounterSchema.safeParse({}).success).toBe(false);
    },
  );
});
