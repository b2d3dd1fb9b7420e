import { createConnection } from 'mysql2/promise';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { compile } from '../../src';
import { lines, outputOf } from '../support/compile';
import { parseArray, testDialect } from '../support/other-databases';
import { startMariaDb, startMysql } from '../support/servers';

describe.each([
  ['MySQL', startMysql],
  ['MariaDB', startMariaDb],
])('%s', (_, start) => {
  let server: Awaited<ReturnType<typeof start>>;
  beforeAll(async () => void (server = await start()));
  afterAll(() => server?.stop());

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
            cell &&
            (array ? parseArray(String(cell), type.kind) : cell.toString(type.kind === 'binary' ? 'hex' : 'utf8'))
          );
        }),
      ),
  });

  test('a script holds whatever the session was set to, and leaves its mode as it was', async () => {
    const script = await outputOf(lines('T> Id%, A', 'T+ C:\\new é'), { to: 'mysql' });
    expect(
      server.load(`SET NAMES latin1, sql_mode = 'NO_BACKSLASH_ESCAPES';\n${script}SELECT @@sql_mode AS mode;`),
    ).toBe('mode\nNO_BACKSLASH_ESCAPES\n');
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

  test('its own types stay as they are written, with their defaults and indexes', async () => {
    const types = [
      'tinyint',
      'int unsigned',
      'int(11)',
      'float(7,2)',
      'datetime',
      'mediumtext',
      'varbinary(4)',
      'tinytext',
    ];
    const marks = ['=1', '', '', '', '=now', '=x', '^', '^'];
    const source = lines(
      `T> Id%, ${types.map((type, index) => `A${index}:"${type}"${marks[index]}`).join(', ')}`,
      'T+ , 4000000000, 2, 1.5, 2024-01-31 9:30, , ab, y',
    );
    server.load(await outputOf(source, { to: 'mysql' }));
    expect((await query('SELECT * FROM T'))[0].join()).toBe('1,1,4000000000,2,1.50,2024-01-31 09:30:00,x,ab,y');
    await query('INSERT INTO T () VALUES ()');
    expect(await query('SELECT count(A4) FROM T')).toEqual([['2']]);
  });

  test('a serial beside a key that is not generated is numbered', async () => {
    server.load(await outputOf(lines('T> Code:text(2), N:serial', 'T.N.description@ x', 'T+ a, 4'), { to: 'mysql' }));
    await query("INSERT INTO T (Code) VALUES ('b')");
    expect(await query('SELECT N FROM T ORDER BY N')).toEqual([['4'], ['5']]);
  });

  test('a check that it would refuse is left out, and the others hold', async () => {
    const checks = ['"Id" > 0', '"UId" > 0', '"N" > 0'].map((sql) => `T.check@ ${sql}`);
    server.load(await outputOf(lines('U> Id%', 'T> Id%, {U, N%', ...checks), { to: 'mysql' }));
    await expect(query('INSERT INTO T (N) VALUES (0)')).rejects.toThrow(/constraint/i);
  });

  test('a foreign key from fields to themselves is left out, and one that shares a field holds', async () => {
    const keys = ['A, B references T(A, B)', 'A, C references T(A, B)'].map((key) => `T.foreignKey@ ${key}`);
    const source = lines('ctsVersion@ 2', 'T> Id%, A%, B%, C%', 'T.unique@ A, B', ...keys);
    const { output, diagnostics } = await compile(source, { to: 'mysql' });
    expect(diagnostics).toMatchObject([{ line: 4, message: expect.stringContaining('refer to themselves') }]);
    server.load(output!);
    await expect(query('INSERT INTO T (A, B, C) VALUES (1, 2, 3)')).rejects.toThrow(/constraint/i);
  });

  test('signs in a set stand for themselves', async () => {
    server.load(await outputOf(lines('T> Id%, A', 'T.A.pattern@ ^[:a:][a&&b][+--]$', 'T+ ":&,"'), { to: 'mysql' }));
    expect(await query('SELECT A FROM T')).toEqual([[':&,']]);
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
});
