import { describe, expect, test } from 'vitest';
import { diff } from '../../src';
import { lossesOf } from '../../src/migrate/history/losses';
import { emptyDatabase, Folder } from '../support/history';
import { diffFindings, migrationOf } from '../support/migration';
import { pusher, pusherWith } from '../support/push';
import { migrateBy, sourceOf, WAYS } from '../support/sync';

const FARE = 'Fare> Code, Price% ;; Fare.sync@ true';
const DECK = 'Deck> Id%, Name!^ ;; Deck.sync@ Name';
const CABIN = 'Cabin> Id%, {Deck!, No%!, Beds% ;; Cabin.unique@ DeckId, No ;; Cabin.sync@ DeckId, No';
const RANK = 'Rank> Code, Place%!^ ;; Rank.sync@ true';
const CREW = 'Crew> Id%, Name!^, Boss~Crew ;; Crew.sync@ Name';

type Case = [name: string, old: string, next: string, query: string, rows: string[], setup?: string];

const CASES: Case[] = [
  [
    'a new record is there before the default that fills a required reference',
    `${FARE} ;; Fare+ a, 1 ;; Fare+ gone, 2 ;; Ticket> Id%, ~Fare`,
    `${FARE} ;; Fare+ a, 3 ;; Fare+ b ;; Ticket> Id%, ~Fare!=b`,
    'SELECT code, price, id FROM fare LEFT JOIN ticket ON fare_code = code ORDER BY 1',
    ['a 3 ', 'b  1'],
    'INSERT INTO ticket DEFAULT VALUES',
  ],
  [
    'an enum becomes a lookup table',
    'Kind? a, b ;; Ticket> Id%, Fare~Kind!',
    `Ticket> Id%, Fare~Fare! ;; ${FARE} ;; Fare+ a, 1 ;; Fare+ b, 2`,
    'SELECT price FROM ticket JOIN fare ON code = fare',
    ['2'],
    `INSERT INTO ticket (fare) VALUES ('b')`,
  ],
  [
    'new required, unique and checked fields get their values first',
    `${FARE} ;; Fare+ a ;; Fare+ b, 0`,
    'Fare> Code, Price%!, Title!^ ;; Fare.Price.min@ 1 ;; Fare.sync@ true ;; Fare+ a, 1, A ;; Fare+ b, 2, B',
    'SELECT * FROM fare ORDER BY 1',
    ['a 1 A', 'b 2 B'],
  ],
  [
    'links find the keys that the database chose',
    `${DECK} ;; Deck+ up|up ;; ${CABIN} ;; Cabin+ [up], 1, 2 ;; Cabin+ [up], 2`,
    `${DECK} ;; Deck+ low|low ;; Deck+ up|up ;; ${CABIN} ;; Cabin+ [low], 1 ;; Cabin+ 2, 1, 4`,
    'SELECT d.id, name, c.id AS cabin, beds FROM cabin c JOIN deck d ON d.id = deck_id ORDER BY 1',
    ['1 up 1 4', '41 low 3 '],
    `SELECT setval('deck_id_seq', 40)`,
  ],
  [
    'a row moves to a new parent before its old one is deleted',
    `${DECK} ;; Deck+ up ;; Bar> Code, {Deck! ;; Bar.sync@ true ;; Bar+ x, 1`,
    `${DECK} ;; Deck+ top ;; Bar> Code, {Deck! ;; Bar.sync@ true ;; Bar+ x, 1`,
    'SELECT code, name FROM deck LEFT JOIN bar ON id = deck_id',
    ['x top'],
  ],
  [
    'new rows link to each other and to themselves',
    `${CREW} ;; Crew+ a`,
    `${CREW} ;; Crew+ a, [c] ;; Crew+ b, [c]|b ;; Crew+ c, [b]|c ;; Crew+ d, [d]|d`,
    'SELECT c.name, b.name AS boss FROM crew c JOIN crew b ON b.id = c.boss ORDER BY 1',
    ['a c', 'b c', 'c b', 'd d'],
  ],
  [
    'the sequence stays ahead of written keys',
    'Pier> Id%, Name ;; Pier.Id.identity@ always ;; Pier.sync@ true ;; Pier+ a|=1',
    'Pier> Id%, Name ;; Pier.Id.identity@ always ;; Pier.sync@ true ;; Pier+ a|=1 ;; Pier+ b|=9',
    'INSERT INTO pier DEFAULT VALUES RETURNING id',
    ['10'],
  ],
  [
    'the sequence never goes back',
    'Pier> Id% ;; Pier.sync@ true ;; Pier+ |=1',
    'Pier> Id% ;; Pier.sync@ true ;; Pier+ |=1 ;; Pier+ |=2',
    'INSERT INTO pier DEFAULT VALUES RETURNING id',
    ['41'],
    `SELECT setval('pier_id_seq', 40)`,
  ],
  [
    'unique values swap',
    `${RANK} ;; Rank+ a, 1 ;; Rank+ b, 2`,
    `${RANK} ;; Rank+ c, 1 ;; Rank+ a, 2 ;; Rank+ b, 3`,
    'SELECT * FROM rank ORDER BY 1',
    ['a 2', 'b 3', 'c 1'],
  ],
  [
    'a flag that one row may have moves',
    'Flag> Code, Main?! ;; Flag.unique@ Main where Main ;; Flag.sync@ true ;; Flag+ a, no ;; Flag+ b, yes',
    'Flag> Code, Main?! ;; Flag.unique@ Main where Main ;; Flag.sync@ true ;; Flag+ a, yes ;; Flag+ b, no',
    'SELECT code FROM flag WHERE main',
    ['a'],
  ],
  [
    'references follow values that swap',
    `${RANK} ;; Rank+ a, 1 ;; Rank+ b, 2 ;; Sailor> Id%, Place~Rank.Place ;; Sailor.Place.onUpdate@ cascade`,
    `${RANK} ;; Rank+ a, 2 ;; Rank+ b, 1 ;; Sailor> Id%, Place~Rank.Place ;; Sailor.Place.onUpdate@ cascade`,
    'SELECT code, place FROM sailor JOIN rank USING (place)',
    ['a 2'],
    'INSERT INTO sailor (place) VALUES (1)',
  ],
  [
    'renames, a new enum value and a new type',
    'Size? s, m ;; Box> ~Size, N% ;; Box.sync@ true ;; Box+ s, 1 ;; Box+ m, 2 ;; Use> Id%, {Box',
    'Size? small, m, l ;; Size.was@ {"small": "s"} ;; Crate> ~Size, Count ;; Crate.was@ Box ;; Crate.Count.was@ N ;; ' +
      'Crate.sync@ true ;; Crate+ small, 1 ;; Crate+ m, two ;; Crate+ l, 3 ;; Use> Id%, BoxSize{Crate',
    'SELECT size, count, id FROM crate LEFT JOIN use ON box_size = size ORDER BY 1',
    ['small 1 1', 'm two ', 'l 3 '],
    `INSERT INTO use (box_size) VALUES ('s')`,
  ],
  [
    'a row uses a new enum value',
    'Size? s ;; Box> Code, ~Size ;; Box.sync@ true ;; Box+ a, s',
    'Size? s, l ;; Box> Code, ~Size ;; Box.sync@ true ;; Box+ a, l',
    'SELECT * FROM box',
    ['a l'],
  ],
  [
    'rows are matched by a new field',
    'Pier> Id%, Name ;; Pier.sync@ true ;; Pier+ a|=5',
    'Pier> Id%, Name, Code!^ ;; Pier.Id.generated@ false ;; Pier.sync@ Code ;; Pier+ 5, a, x ;; Pier+ 6, b, y',
    'SELECT * FROM pier ORDER BY 1',
    ['5 a x', '6 b y'],
  ],
  [
    'a table is synced for the first time',
    'Fare> Code, Price%',
    `${FARE} ;; Fare+ a, 1 ;; Fare+ b, 2`,
    'SELECT * FROM fare ORDER BY 1',
    ['a 1', 'b 2'],
    `INSERT INTO fare VALUES ('a', 9)`,
  ],
  [
    'what the database fills stays',
    'Fare> Code, Price%, At:date=now ;; Fare.sync@ true ;; Fare+ a, 1',
    'Fare> Code, Price%, At:date=now ;; Fare.sync@ true ;; Fare+ a, 2',
    'SELECT * FROM fare',
    ['a 2 2001-01-01'],
    `UPDATE fare SET at = '2001-01-01'`,
  ],
];

describe.each(WAYS)('by %s', (way) => {
  test.each(CASES)('%s', async (_, old, next, query, expected, setup) => {
    const { rows, sql } = await migrateBy(way, old, next, setup);
    expect(await rows(query), sql).toEqual(expected);
  });
});

test('a deleted row is a loss that names its cascades', async () => {
  const rest = `${FARE} ;; Fare+ a ;; Ticket> Id%, {Fare ;; Scan> Id%, {Ticket`;
  const { output, diagnostics } = await diff(sourceOf(`${rest} ;; Fare+ b`), sourceOf(rest));
  expect(output).toBeUndefined();
  expect(diagnostics).toMatchObject([
    { code: 'data-loss', message: `1 row of "Fare" is deleted: 'b'. That cascades to the rows of "Ticket", "Scan".` },
  ]);
});

test('a first sync deletes the old records that are gone, and warns of other rows', async () => {
  const [old, next] = [sourceOf('Fare> Code, Price% ;; Fare+ a ;; Fare+ b'), sourceOf(`${FARE} ;; Fare+ a`)];
  expect(await diffFindings(old, next)).toEqual(['new:3 data-loss', 'new:4 records-not-migrated (warning)']);
});

test('rows that cannot be matched are refused', async () => {
  const old = sourceOf('Pier> Id% ;; Pier.sync@ true ;; Pier+ |=5');
  const next = sourceOf('Pier> Id%, Code!^ ;; Pier.sync@ Code ;; Pier+ x');
  expect(await diffFindings(old, next)).toEqual(['new:3 unsupported']);
});

test('another order of the records changes nothing', async () => {
  const decks = (order: string) => sourceOf(`${DECK} ;; ${order} ;; ${CABIN} ;; Cabin+ [a], 1`);
  expect(await migrationOf(decks('Deck+ a|a ;; Deck+ b'), decks('Deck+ b ;; Deck+ a|a'))).toBe('');
});

test('a live database is compared by value, and brought back to the records', async () => {
  const source = sourceOf(
    'Kind? a, "b c" ;; T> At:timestamptz, N:numeric, M$, F:real, D:float, J:json, B*, Y?, L:date[], K~Kind[], C:char(4), I:interval, W:time ;; ' +
      'T.sync@ true ;; T+ 2031-01-02 03:04+01, 1.50, 2.5, 0.1, 1e21, "{\\"b\\":1,\\"a\\":2}", 0xFF, yes, [2031-01-02], [a, "b c"], "x ", 90 min, 9:30',
  );
  const { push, plan, run, attempt } = await pusherWith();
  await push(source);
  expect((await plan(source, 'new')).sql).toBe('');
  await run(`UPDATE t SET m = 3, n = 1.500; INSERT INTO t (at) VALUES (now())`);
  expect((await attempt(source, false)).outcome).toBe('refused');
  expect((await push(source)).sql).toMatch(/DELETE FROM[^]* SET "?m"? = 2.5 WHERE/);
});

test('a history undoes rows, and adds up those of two branches', async () => {
  const fares = (...rows: string[]) => sourceOf([FARE, ...rows.map((row) => `Fare+ ${row}`)].join(' ;; '));
  const base = new Folder();
  await base.add(fares('a, 1'));
  const [left, right] = [base.branch(), base.branch()];
  await left.add(fares('a, 1', 'b'));
  const { file } = await right.add(fares('a, 2'));
  expect(lossesOf(right.history.files.find(({ name }) => name === file)!)).toEqual([]);
  const folder = left.merge(right);
  expect((await folder.add(fares('a, 2', 'b'))).up).toBe('');
  await folder.add(fares('b, 5', 'c'));
  const database = await emptyDatabase();
  const read = () => pusher(database).rows('SELECT * FROM fare ORDER BY 1');
  await folder.up(database);
  expect(await read()).toEqual(['b 5', 'c ']);
  await folder.down(database);
  expect(await read()).toEqual(['a 2', 'b ']);
});
