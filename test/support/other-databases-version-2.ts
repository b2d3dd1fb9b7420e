import { expect, test } from 'vitest';
import { compile } from '../../src';
import { lines, outputOf } from './compile';
import { databaseWith, rowsOf } from './pglite';
import { Random, seeds } from './random';
import { OPERAND_RECORDS, OPERANDS, randomExpression, randomVersion2, type Kind } from './random-version-2';
import type { Database } from './round-trip';
import { v2 } from './version-2';

const RESULTS: Record<Kind, string> = { int: '%', dec: ':decimal(14,4)', text: '', bool: '?' };

/** What SQLite and MySQL must both do with version 2. */
export function testVersion2(database: Database & { query(sql: string): Promise<unknown[][]> }) {
  const { target: to, query } = database;
  const load = async (...source: string[]) => database.load(await outputOf(v2(...source), { to }));
  const refuses = (sql: string) => expect(query(sql), sql).rejects.toThrow(/constraint|duplicate/i);

  test('what compiles runs', async () => {
    let ran = 0;
    for (const seed of seeds(400)) {
      const source = randomVersion2(seed);
      const { output } = await compile(source, { to });
      if (output === undefined) continue;
      await expect(
        (async () => database.load(output))().then(() => 'ran', String),
        `${source}\n${output}`,
      ).resolves.toBe('ran');
      ran++;
    }
    expect(ran).toBeGreaterThan(100);
  });

  test('an expression that compiles gives what it does in Postgres', async () => {
    const postgres = await databaseWith();
    const asText = (kind: Kind, cell: unknown) =>
      cell === null ? null : kind === 'text' ? cell : cell === 'true' ? 1 : cell === 'false' ? 0 : Number(cell) + 0;
    let compared = 0;
    for (const seed of seeds(300)) {
      const random = new Random(seed);
      const kind = random.pick(['int', 'dec', 'text', 'bool', 'bool'] as const);
      const source = v2(
        OPERANDS[0],
        `${OPERANDS[1]}, R${RESULTS[kind]}`,
        `T.R.computed@ ${randomExpression(random, kind)}`,
        ...OPERAND_RECORDS,
      );
      const { output } = await compile(source, { to });
      if (output === undefined) continue;
      const expected = await databaseWith(await outputOf(source)).then(
        () => rowsOf(postgres, 'SELECT "R" FROM "T" ORDER BY "Id"'),
        () => undefined,
      );
      if (!expected) continue;
      await expect(
        (async () => database.load(output))().then(() => 'ran', String),
        output,
      ).resolves.toBe('ran');
      const found = (
        await query("SELECT R IS NULL, hex(R), CASE WHEN R IS NULL OR hex(R) = '' THEN 0 ELSE R END FROM T ORDER BY Id")
      ).map(([isNull, hex, value]) =>
        isNull === '1' ? null : kind === 'text' ? Buffer.from(String(hex), 'hex').toString() : value,
      );
      expect(
        found.map((cell) => asText(kind, cell)),
        `${source}\n${output}`,
      ).toEqual(expected.map(([cell]) => asText(kind, cell)));
      compared++;
    }
    expect(compared).toBeGreaterThan(150);
  });

  test('named keys, checks and compound foreign keys hold', async () => {
    await load(
      'naming@ snake_case',
      'Shelf> -, Label, Row%!, Hall:text(5)! ;; Shelf.primaryKey@ shelf_place: Hall, Row',
      'Box> Id%, Row%, Hall:text(5), Low%, High%, Code:text(5)',
      'Box.foreignKey@ box_shelf: Row, Hall references Shelf(Row, Hall) on delete cascade',
      "Box.check@ in_order: Low < High ;; Box.check@ Code like 'B%' ;; Box.uniqueIndex@ one_code: Code desc",
      'Log> -, Line',
      'Shelf+ top, 1, east ;; Box+ 1, east, 1, 2, B1 ;; Log+ a ;; Log+ a',
    );
    await expect(query('INSERT INTO box (low, high) VALUES (2, 1)')).rejects.toThrow('in_order');
    await refuses("INSERT INTO box (code) VALUES ('b2')");
    await refuses("INSERT INTO box (code) VALUES ('B1')");
    await refuses("INSERT INTO box (`row`, hall) VALUES (2, 'east')");
    await refuses("INSERT INTO shelf (`row`, hall) VALUES (1, 'east')");
    await query('DELETE FROM shelf');
    expect(await query('SELECT (SELECT count(*) FROM box), (SELECT count(*) FROM log)')).toEqual([['0', '2']]);
  });

  test('computed fields, identities, SQL defaults and onUpdate@ now are filled', async () => {
    await load(
      'T> Id%, Count%!, Price$!, Total$!, Seen:timestamptz, Day:date, Token:uuid, Turn:int32',
      'T.Id.identity@ by default (start with 100) ;; T.Total.computed@ Count * Price',
      'T.Seen.onUpdate@ now ;; T.Day.onUpdate@ now ;; T.Token.defaultSql@ gen_random_uuid()',
      "T.Turn.defaultSql@ '7'::int / 2",
      'U> -, Name, N% ;; U.N.identity@ always (start with 5 increment by 5) ;; U+ a ;; U+ b',
    );
    await query('INSERT INTO T (Count, Price) VALUES (3, 19.99), (1, 1)');
    await query('UPDATE T SET Count = 3 WHERE Id = 100');
    const today = expect.stringMatching(/^2\d{3}-/);
    expect(await query('SELECT Id, Seen, Day, length(Token), Turn FROM T WHERE Total = 59.97')).toEqual([
      ['100', today, today, '36', '3'],
    ]);
    expect(await query('SELECT Id FROM T WHERE Seen IS NULL')).toEqual([['101']]);
    expect(await query('SELECT N FROM U ORDER BY N')).toEqual([['5'], ['10']]);
  });

  test('constants keep their types', async () => {
    await load('T> Id%, F:float, L%[]', "T.F.defaultSql@ '1'::float / 3", "T.L.defaultSql@ '{1,2}'::bigint[]", 'T+');
    expect(await query("SELECT F > 0.333333333, replace(L, ' ', '') FROM T")).toEqual([['1', '[1,2]']]);
  });

  test("Postgres's other types keep their text", async () => {
    await load(
      'extension@ hstore',
      'T> Id%, A:inet, B:bit(3), C:interval, D:point, E:hstore',
      'T+ 10.0.0.1, 001, 007, "(1,2)", "a=>1"',
    );
    expect(await query('SELECT A, B, C, D, E FROM T')).toEqual([['10.0.0.1', '001', '007', '(1,2)', 'a=>1']]);
  });

  test('a value of a quoted type that only this database takes is stored as typed', async () => {
    const big = to === 'sqlite' ? ['"int"', '5000000000'] : ['"time(0)"', '100:00:00'];
    const source = lines(`T> Id%, A:${big[0]}, B:"date", C:"boolean"`, `T+ ${big[1]}, 0000-00-00, 2`);
    database.load(await outputOf(source, { to }));
    expect(await query('SELECT A, B, C FROM T')).toEqual([[big[1], '0000-00-00', '2']]);
  });
}
