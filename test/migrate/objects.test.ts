import { PGlite } from '@electric-sql/pglite';
import { citext } from '@electric-sql/pglite/contrib/citext';
import { cube } from '@electric-sql/pglite/contrib/cube';
import { earthdistance } from '@electric-sql/pglite/contrib/earthdistance';
import { afterAll, describe, expect, test } from 'vitest';
import { diff } from '../../src';
import { DATABASE_QUERY } from '../support/catalog';
import { outputOf } from '../support/compile';
import { diffFindings, migrationOf } from '../support/migration';
import { EMPTY_DATABASE, rowsOf } from '../support/pglite';
import { WRITINGS } from '../support/variant-migrations';
import { v2 } from '../support/version-2';
import { LOSSY } from './migrated';

const database = new PGlite({ extensions: { citext, cube, earthdistance } });
afterAll(() => database.close());

const schemaOf = WRITINGS['as SQL lines'];

/** The rows of a query after the migration, which must reach what the new SQL creates. */
async function migrated(old: string, next: string, rows = '', query = 'SELECT') {
  await database.exec(`ROLLBACK; ${EMPTY_DATABASE} ${await outputOf(schemaOf(next))}`);
  const expected = await rowsOf(database, DATABASE_QUERY);
  await database.exec(`${EMPTY_DATABASE} ${await outputOf(schemaOf(old))} ${rows}`);
  await database.exec(await migrationOf(schemaOf(old), schemaOf(next), LOSSY));
  expect(await rowsOf(database, DATABASE_QUERY)).toEqual(expected);
  return (await rowsOf(database, query)).map((row) => row.join(' '));
}

async function messagesOf(old: string, next: string, code: string) {
  const { diagnostics } = await diff(schemaOf(old), schemaOf(next), LOSSY);
  return diagnostics.filter((each) => each.code === code).map(({ message }) => message);
}

describe('a type that columns use', () => {
  const RANGE = 'CREATE TYPE r AS RANGE (subtype = int);';
  const TABLE = '\nCREATE TABLE t (x r);';

  test.each([
    [RANGE, "CREATE TYPE r AS ENUM ('a');", 'type'],
    [RANGE, 'CREATE DOMAIN r AS int4range;', 'type'],
    [RANGE, 'CREATE TYPE r AS (a int);', 'type'],
    [RANGE, 'CREATE TABLE r (a int);', 'type'],
    ['CREATE TABLE r (a int);', RANGE, 'table'],
    ['CREATE VIEW r AS SELECT 1 AS a;', 'CREATE TYPE r AS (a int);', 'view'],
  ])('does not pass its name on: %s to %s', async (old, next, kind) => {
    expect(await messagesOf(old + TABLE, next + TABLE, 'unsupported')).toEqual([
      expect.stringContaining(`The ${kind} "r" would have to be recreated`),
    ]);
  });

  test('can be replaced under another name, as the hint says', async () => {
    const next = 'CREATE DOMAIN d AS int4range;\nCREATE TABLE t (x d);';
    const rows = "INSERT INTO t VALUES ('[1,3)')";
    expect(await migrated(RANGE + TABLE, next, rows, 'SELECT x::text FROM t')).toEqual(['[1,3)']);
  });

  test('comes before a column of its multirange, and goes after it', async () => {
    const [multirange, text] = [`${RANGE}\nCREATE TABLE t (x r_multirange);`, 'CREATE TABLE t (x text);'];
    const rows = "INSERT INTO t VALUES ('{[1,3)}')";
    expect(await migrated(multirange, text, rows, 'SELECT x FROM t')).toEqual(['{[1,3)}']);
    expect(await migrated(text, multirange, rows, 'SELECT x::text FROM t')).toEqual(['{[1,3)}']);
  });
});

test.each([
  ['partitions', 'PARTITION BY LIST (day);\nCREATE TABLE child PARTITION OF t DEFAULT;'],
  ['a child', ';\nCREATE TABLE child () INHERITS (t);'],
])('a new identity numbers the rows of a table with %s', async (_, rest) => {
  const old = `CREATE TABLE t (day int) ${rest}`;
  const next = `CREATE TABLE t (day int, id int GENERATED ALWAYS AS IDENTITY (START WITH 5 INCREMENT BY 5)) ${rest}`;
  await migrated(old, next, 'INSERT INTO child VALUES (1), (2)');
  await database.exec('INSERT INTO t (day) VALUES (3)');
  expect((await rowsOf(database, 'SELECT id FROM t ORDER BY day')).flat()).toEqual(['5', '10', '15']);
  // Before version 17, Postgres refuses this for partitions too.
  expect(await migrationOf(schemaOf(old), schemaOf(next))).not.toMatch(/ADD COLUMN.*IDENTITY/);
});

describe('an extension', () => {
  const version = (number: string) => `CREATE EXTENSION citext VERSION '${number}';`;
  const EARTH = 'CREATE EXTENSION earthdistance CASCADE;';

  test('is upgraded, but not downgraded', async () => {
    const query = "SELECT extversion FROM pg_extension WHERE extname = 'citext'";
    expect(await migrated(version('1.4'), version('1.6'), '', query)).toEqual(['1.6']);
    expect(await messagesOf(version('1.10'), version('1.9'), 'unsupported')).toEqual([
      'The extension "citext" cannot be downgraded from version 1.10 to 1.9.',
    ]);
  });

  test('may be newer than the version that it is given', async () => {
    expect(await diffFindings(schemaOf('CREATE EXTENSION citext;'), schemaOf(version('1.4')))).toEqual([
      'new:2 may-fail (warning)',
    ]);
  });

  test.each([
    [EARTH, '', []],
    ['CREATE SCHEMA geo;\nCREATE EXTENSION earthdistance SCHEMA geo CASCADE;', '', []],
    [EARTH, 'CREATE EXTENSION cube;', ['cube']],
    ['CREATE EXTENSION cube;\nCREATE EXTENSION earthdistance;', EARTH, ['cube', 'earthdistance']],
  ])('that CASCADE created stays only while it is needed: %j to %j', async (old, next, names) => {
    const table = 'CREATE TABLE t (a int);\n';
    const query = "SELECT extname FROM pg_extension WHERE extname <> 'plpgsql' ORDER BY 1";
    expect(await migrated(table + old, table + next, '', query)).toEqual(names);
  });

  test('whose requirements are unknown is dropped with a warning', async () => {
    expect(await messagesOf('CREATE EXTENSION postgis_raster CASCADE;', 'CREATE TABLE t (a int);', 'left-out')).toEqual(
      [
        'The extension "postgis_raster" is dropped. If its CASCADE created other extensions, they stay in the database.',
      ],
    );
  });
});

describe('a compound foreign key that moves to another target', () => {
  const SHELF = 'CREATE TABLE shelf (room int, no int, code int NOT NULL UNIQUE, PRIMARY KEY (room, no));\n';
  const old = `${SHELF}CREATE TABLE book (id int, room int, place int, FOREIGN KEY (room, place) REFERENCES shelf);`;
  const book = 'CREATE TABLE book (id int, place int REFERENCES shelf (code));';
  const rows =
    'INSERT INTO shelf VALUES (1, 1, 7), (2, 1, 8); INSERT INTO book VALUES (1, 2, 1), (2, 1, 1), (3, 1, NULL)';

  test.each([SHELF, 'CREATE TABLE shelf (code int NOT NULL UNIQUE);\n'])(
    'keeps its parents though one of its columns is dropped: %s',
    async (shelf) => {
      const query = 'SELECT coalesce(place, 0) FROM book ORDER BY id';
      expect(await migrated(old, shelf + book, rows, query)).toEqual(['8', '7', '0']);
    },
  );

  test('does not clear the value of a row that has only a part of the key', async () => {
    expect(await messagesOf(old, SHELF + book, 'may-fail')).toEqual([expect.stringContaining('is NULL')]);
    await expect(migrated(old, SHELF + book, `${rows}, (4, NULL, 1)`)).rejects.toThrow('book.place');
  });
});

describe('a foreign key that cannot move, since rows would get other parents', () => {
  const SHELF = 'CREATE TABLE shelf (id int PRIMARY KEY, code int NOT NULL UNIQUE);\n';
  const KEY = 'FOREIGN KEY (place) REFERENCES shelf (?)';
  const PARTITIONED = 'PARTITION BY LIST (place);\nCREATE TABLE part PARTITION OF book';

  test.each([
    [`CREATE TABLE book (place int) ${PARTITIONED} (${KEY}) DEFAULT;`, '"part.place"'],
    [`CREATE TABLE book (place int);\nCREATE TABLE part (${KEY}) INHERITS (book);`, '"part.place"'],
    [
      `CREATE TABLE room (id int PRIMARY KEY);\nCREATE TABLE book (place int REFERENCES room, ${KEY});`,
      '"book_place_fkey"',
    ],
    [
      `CREATE TABLE book (place int, ${KEY});\nCREATE TABLE part (${KEY.replace('?', 'id')}) INHERITS (book);`,
      '"part_place_fkey"',
    ],
  ])('%s', async (sql, name) => {
    const [old, next] = ['id', 'code'].map((target) => SHELF + sql.replace('?', target));
    expect(await messagesOf(old, next, 'unsupported')).toEqual([expect.stringContaining(name)]);
  });
});

test.each([
  ['CREATE TABLE t (id serial);', "CREATE SEQUENCE q;\nCREATE TABLE t (id int DEFAULT nextval('q'));"],
  ["CREATE SEQUENCE q;\nCREATE TABLE t (id int DEFAULT nextval('q'));", 'CREATE TABLE t (id serial);'],
  [
    "CREATE SEQUENCE q;\nCREATE TABLE t (id int DEFAULT nextval('q'));",
    "CREATE SEQUENCE z;\nCREATE TABLE t (id int DEFAULT nextval('z'));",
  ],
])('a new sequence repeats no number: %j to %j', async (old, next) => {
  const rows = 'INSERT INTO t VALUES (DEFAULT), (DEFAULT), (DEFAULT); DELETE FROM t WHERE id = 3';
  expect(await migrated(old, next, rows, 'INSERT INTO t DEFAULT VALUES RETURNING id')).toEqual(['4']);
});

test('forced row security hides no row from a migration that its owner runs', async () => {
  const secured = (table: string) =>
    `| ALTER TABLE ${table} ENABLE ROW LEVEL SECURITY;\n| ALTER TABLE ${table} FORCE ROW LEVEL SECURITY;`;
  const schema = (...rest: string[]) =>
    v2('naming@ snake_case', 'Plan> Code, Seats%', 'Plan.sync@ true', ...rest, secured('plan'), secured('team'));
  const old = schema('Plan+ free, 1', 'Plan+ old, 2', 'Team> Id%, Name', 'Team.Id.generated@ false', 'Team+ 7');
  const next = schema('Plan+ free, 3', 'Team> Id%, Name!=new');
  await database.exec(
    `ROLLBACK; ${EMPTY_DATABASE} CREATE ROLE app; GRANT ALL ON SCHEMA public TO app; ${await outputOf(old)}`,
  );
  await database.exec('ALTER TABLE plan OWNER TO app; ALTER TABLE team OWNER TO app; SET ROLE app');
  await database.exec(await migrationOf(old, next, LOSSY)).finally(() => database.exec('ROLLBACK; RESET ROLE'));
  expect(await rowsOf(database, 'TABLE plan')).toEqual([['free', '3']]);
  expect(await rowsOf(database, "SELECT name, nextval('team_id_seq') FROM team")).toEqual([['new', '8']]);
  expect(await rowsOf(database, 'SELECT count(*) FROM pg_class WHERE relforcerowsecurity')).toEqual([['2']]);
});

describe('a filled materialized view', () => {
  const view = (type: string, clause = '') =>
    `CREATE TABLE t (a ${type});\nCREATE MATERIALIZED VIEW m AS SELECT a FROM t ${clause};`;

  test('stays as it is if it gains WITH NO DATA', async () => {
    expect(await migrationOf(schemaOf(view('int')), schemaOf(view('int', 'with no data')))).toBe('');
  });

  test('is filled again when it is recreated, or else there is a warning', async () => {
    expect(await migrated(view('int'), view('bigint'), 'INSERT INTO t VALUES (1)', 'TABLE m')).toEqual(['1']);
    expect(await messagesOf(view('int'), view('bigint'), 'left-out')).toEqual([]);
    expect(await messagesOf(view('int', 'WITH NO DATA'), view('bigint', 'WITH NO DATA'), 'left-out')).toEqual([
      'The materialized view "m" is recreated WITH NO DATA, so queries on it fail until it is refreshed.',
    ]);
  });
});
