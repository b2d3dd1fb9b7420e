import { createConnection } from 'mysql2/promise';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { compile } from '../../src';
import { lines, outputOf } from '../support/compile';
import { parseArray, testDialect } from '../support/other-databases';
import { startMariaDb } from '../support/servers';

let server: Awaited<ReturnType<typeof startMariaDb>>;
beforeAll(async () => void (server = await startMariaDb()));
afterAll(() => server.stop());

async function rawRows(sql: string) {
  const connection = await createConnection({
    ...server.connection,
    rowsAsArray: true,
    typeCast: (field) => field.buffer(),
  });
  try {
    const [rows] = await connection.query(sql);
    return (Array.isArray(rows) ? rows : []) as (Buffer | null)[][];
  } finally {
    await connection.end();
  }
}

const query = async (sql: string) => (await rawRows(sql)).map((row) => row.map((cell) => cell && String(cell)));

testDialect({
  target: 'mysql',
  load: (script) => server.load(script),
  query,
  read: async ({ sqlName, fields }) =>
    (await rawRows(`SELECT * FROM \`${sqlName.replaceAll('`', '``')}\``)).map((row) =>
      row.map((cell, index) => {
        const { array, type } = fields[index];
        return (
          cell && (array ? parseArray(String(cell), type.kind) : cell.toString(type.kind === 'binary' ? 'hex' : 'utf8'))
        );
      }),
    ),
});

test('a script holds whatever the session was set to, and leaves its mode as it was', async () => {
  const script = await outputOf(lines('T> Id%, A', 'T+ C:\\new é'), { to: 'mysql' });
  expect(server.load(`SET NAMES latin1, sql_mode = 'NO_BACKSLASH_ESCAPES';\n${script}SELECT @@sql_mode AS mode;`)).toBe(
    'mode\nNO_BACKSLASH_ESCAPES\n',
  );
  expect(await query('SELECT A FROM T')).toEqual([['C:\\new é']]);
});

test('a pattern means what it does in Postgres', async () => {
  server.load(await outputOf(lines('T> Id%, A', 'T.A.pattern@ ^[a-z].\\s\\d$'), { to: 'mysql' }));
  const accepts = (text: string) =>
    query(`INSERT INTO T (A) VALUES ('${text}')`).then(
      () => true,
      () => false,
    );
  expect(await Promise.all(['a🙂\u00A01', 'Ab 1', 'ab 1\n', 'a\r 1', 'ab ١'].map(accepts))).toEqual([
    true,
    false,
    false,
    false,
    false,
  ]);
});

test.each(['', '%', ':text(60)', ':text(64)', ':text(1000)', ':uuid', ':decimal(65,30)'])(
  'the widest table of %j fields that compiles, runs',
  async (type) => {
    const scriptFor = async (width: number) =>
      (
        await compile(`T> Id%, ${Array.from({ length: width }, (_, index) => `A${index}${type}`).join(', ')}\nT+`, {
          to: 'mysql',
        })
      ).output;
    let width = 0;
    for (let step = 1024; step >= 1; step /= 2) if (await scriptFor(width + step)) width += step;
    server.load((await scriptFor(width))!);
    expect((await query('SELECT * FROM T'))[0]).toHaveLength(width + 1);
  },
);
