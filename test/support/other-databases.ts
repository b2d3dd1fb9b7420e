import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { EXAMPLES } from './cli';
import { lines, outputOf, schemaOf } from './compile';
import { testVersion2 } from './other-databases-version-2';
import { seeds } from './random';
import { expectRoundTrip, type Database } from './round-trip';

/** An array column holds JSON, whose numbers must be read as text to stay exact. */
export const parseArray = (json: string, kind: string) =>
  kind === 'json'
    ? JSON.parse(json).map((item: unknown) => JSON.stringify(item))
    : JSON.parse(
        json.replace(/"(?:[^"\\]|\\.)*"|[-\d][\d.e+-]*/g, (token) => (token[0] === '"' ? token : `"${token}"`)),
      );

/** What SQLite and MySQL must both do. `query` gives rows of text, and rejects when the database refuses. */
export function testDialect(database: Database & { query(sql: string): Promise<unknown[][]> }) {
  const load = async (...source: string[]) => database.load(await outputOf(lines(...source), { to: database.target }));

  test('random schemas run and give every value back', async () => {
    for (const seed of seeds(200)) await expectRoundTrip(seed, database);
  });

  describe('version 2', () => testVersion2(database));

  test.each(EXAMPLES)('%s runs', async (path) => {
    const source = readFileSync(path, 'utf8');
    await load(source);
    for (const table of (await schemaOf(source)).tables)
      expect(await database.read(table)).toHaveLength(table.records.length);
  });

  test('the ends of each range, and awkward enum values, come back', async () => {
    const rows = [
      ['0001-01-01', '🙂', '1.7976931348623157e+308'],
      ['9999-12-31', '😀', '2.2250738585072014e-308'],
      ['1582-10-10', '2', '0.30000000000000004'],
      ['1970-01-01', '1', '-1.2345678901234567e-200'],
    ];
    await load('E? 🙂, 😀, 2, 1', 'T> Day:date, ~E=😀, F:float', ...rows.map((row) => `T+ ${row.join(', ')}`));
    await database.query("INSERT INTO T (Day) VALUES ('2000-01-01')");
    for (const [day, value, float] of rows)
      expect(await database.query(`SELECT Day, E FROM T WHERE F = ${float}`)).toEqual([[day, value]]);
    expect(await database.query('SELECT E FROM T WHERE F IS NULL')).toEqual([['😀']]);
  });

  test('constraints hold for later inserts', async () => {
    await load(
      'E? on, On',
      'P> Id%',
      'T> Id%, ~P, ~E, Code:text(2)^, N:int16, Doc:json, Tags[], Name!=x, Story:text(5000)',
      'T.N.min@ 0',
      'T.Tags.maxLength@ 1',
      'T.check@ "N" <> 7',
      'T+ , , ab',
    );
    const insert = (column: string, value: string) => database.query(`INSERT INTO T (${column}) VALUES (${value})`);
    const refused = {
      PId: ['9'],
      E: ["'ON'"],
      Code: ["'ab'", "'abc'"],
      N: ['-1', '7', '32768'],
      Doc: ["'{'"],
      Tags: ["'[1,2]'", "'1'"],
      Name: ['NULL'],
      Story: [`'${'x'.repeat(5001)}'`],
    };
    for (const [column, values] of Object.entries(refused))
      for (const value of values)
        await expect(insert(column, value), `${column} ${value}`).rejects.toThrow(/constraint|column|duplicate/i);
    await insert('Code, E', "'AB', 'On'");
    expect(await database.query("SELECT Code, Name FROM T WHERE E = 'On'")).toEqual([['AB', 'x']]);
  });

  test('the database generates keys and fills defaults', async () => {
    await load(
      'A> Id%, N',
      'B> Id:uuid, N, D:date=now, T@=now, S#=now, Z:timestamptz!=now',
      'A+ x|=0',
      'A+ y|=40',
      'B+ x',
    );
    await database.query("INSERT INTO A (N) VALUES ('z')");
    await database.query("INSERT INTO B (N) VALUES ('z')");
    expect(await database.query('SELECT Id FROM A ORDER BY 1')).toEqual([['0'], ['40'], ['41']]);
    const filled = [/^[\da-f-]{36}$/, /^\d{4}-\d\d-\d\d$/, /^\d\d:/, /^\d{4}.* \d\d:/, /^\d{4}.* \d\d:/].map(
      (pattern) => expect.stringMatching(pattern),
    );
    expect(await database.query('SELECT Id, D, T, S, Z FROM B')).toEqual([filled, filled]);
  });

  test('native types hold what they do in Postgres', async () => {
    await load(
      'T> Id:"serial", A:"bool"=t, B:"int4", C:real, D:"numeric", E:"text"!^=x, F:"jsonb"={}, G:"bytea", H:char(2)',
      'U> Id%, ~T, L:"int[]", At:"timestamp(3)", Made:timestamp(3)!=now, Day:"date"=now, Z:timestamptz(0)=now, N:numeric(2,-2)',
      'T.B.min@ 0',
      String.raw`T+ 7, off, 0x1F, 0.5, 19.99, é, , \x6869, ab|t`,
      'U+ [t], "{1, 2}", 31 Jan 2024 9:30:00.125, , , , 1200',
    );
    await database.query('INSERT INTO T (B) VALUES (1)');
    expect(await database.query('SELECT Id, A, B, E, F FROM T ORDER BY Id')).toEqual([
      ['7', '0', '31', 'é', '{}'],
      ['8', '1', '1', 'x', '{}'],
    ]);
    expect(await database.query('SELECT G, H FROM T WHERE C = 0.5 AND D = 19.99')).toEqual([['hi', 'ab']]);
    const today = expect.stringMatching(/^2\d{3}-/);
    expect(await database.query("SELECT TId, replace(L, ' ', ''), At, Made, Day, Z, N FROM U")).toEqual([
      ['7', '[1,2]', '2024-01-31 09:30:00.125', today, today, today, '1200'],
    ]);
    for (const change of ['B = -1', "H = 'abc'", "F = '{'"])
      await expect(database.query(`UPDATE T SET ${change}`), change).rejects.toThrow(/constraint|column/i);
  });

  test('required references load in a cycle, and deletes cascade', async () => {
    await load(
      'A> Id%, {B!, Next{A',
      'B> Id%, {A!',
      'C> Id%, {B',
      'A+ [b], [a2]|a',
      'A+ [b]|a2',
      'B+ [a]|b',
      'B+ [a]|b2',
      'C+ [b2]',
    );
    await database.query('DELETE FROM B WHERE Id = 2');
    expect(await database.query('SELECT (SELECT count(*) FROM A), (SELECT count(*) FROM C)')).toEqual([['2', '0']]);
  });

  test('many records load, in several statements', async () => {
    await load('T> Id%, Text, ~T', ...Array.from({ length: 5000 }, () => `T+ ${'x'.repeat(100)}, 5000`));
    expect(await database.query('SELECT count(*) FROM T')).toEqual([['5000']]);
  });
}
