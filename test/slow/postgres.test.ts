import { Kysely, PostgresDialect } from 'kysely';
import { readFileSync } from 'node:fs';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { cts, EXAMPLES } from '../support/cli';
import { lines, outputOf, schemaOf } from '../support/compile';
import { seeds } from '../support/random';
import { doubleQuoted, expectRoundTrip, postgresRowsQuery } from '../support/round-trip';
import { POSTGRES_VERSIONS, startPostgres } from '../support/servers';
import { typeErrors } from '../support/typescript';

/** The narrowest TypeScript type of a value that the driver gave. */
function typeOf(value: unknown): string {
  if (Array.isArray(value)) return `${typeOf(value[0])}[]`;
  if (value instanceof Date) return 'Date';
  if (value instanceof Uint8Array) return 'Uint8Array';
  return JSON.stringify(value);
}

describe.each(POSTGRES_VERSIONS)('PostgreSQL %i', (version) => {
  let server: Awaited<ReturnType<typeof startPostgres>>;
  beforeAll(async () => void (server = await startPostgres(version)));
  afterAll(() => server.stop());

  test('the server is that version, has the usual extensions, and can be dumped', () => {
    const database = server.createDatabase();
    const extensions = ['btree_gist', 'citext', 'pg_trgm', 'pgcrypto', 'uuid-ossp'];
    server.psql(database, extensions.map((name) => `CREATE EXTENSION "${name}";`).join(''));
    const dump = server.dump(database);
    expect(dump).toContain(`Dumped from database version ${version}.`);
    expect(dump.match(/^CREATE EXTENSION/gm)).toHaveLength(extensions.length);
  });

  test.each(EXAMPLES)('%s goes through psql', async (path) => {
    const database = server.createDatabase();
    const { stdout, stderr } = cts(['compile', path]);
    expect(stderr).toBe('');
    server.psql(database, stdout);
    for (const { sqlName, records } of (await schemaOf(readFileSync(path))).tables) {
      expect(server.psql(database, `SELECT count(*) FROM ${doubleQuoted(sqlName)}`)).toBe(`${records.length}\n`);
    }
  });

  test('random schemas go through psql, whatever the session is set to, and give every value back', async () => {
    const database = server.createDatabase();
    const opening =
      "DROP SCHEMA public CASCADE; CREATE SCHEMA public; SET standard_conforming_strings = off; SET DateStyle = 'SQL, DMY'; SET TIME ZONE 'Asia/Tokyo';\n";
    for (const seed of seeds(100)) {
      await expectRoundTrip(seed, {
        target: 'postgres',
        load: (script) => server.psql(database, opening + script),
        read: (table) =>
          server
            .psql(database, `SET TIME ZONE 'UTC'; ${postgresRowsQuery(table)}`)
            .split('\n')
            .filter(Boolean)
            .map((row) => JSON.parse(row)),
      });
    }
  });

  test('Kysely queries through pg give the generated types', async () => {
    const samples = {
      '': 'a',
      '%': '9007199254740993',
      $: '1.5',
      '#': '2024-01-31 09:30',
      '@': '9:30',
      '?': 'yes',
      '*': '0x01',
      ':date': '2024-01-31',
      ':timestamptz': '2024-01-31',
      ':uuid': '123e4567-e89b-42d3-a456-426614174000',
      ':json': '{"a": 1}',
      ':float': '0.5',
      ':int16': '1',
      ':int32': '2',
      ':decimal(8,2)': '3',
      '~Mood': 'calm',
      ':real': '0.5',
      ':numeric': '1.5',
      ':char(3)': 'a',
      ':timestamp(3)': '2024-01-31 09:30',
      ':time(0)': '9:30',
      ':"text"': 'a',
      ':"int8"': '1',
      ':"bool"': 't',
      ':"json"': '{"a": 1}',
      ':"citext"': 'a',
    };
    const fields = Object.keys(samples).flatMap((type, index) => [`One${index}${type}!`, `Many${index}${type}[]!`]);
    const values = Object.values(samples).flatMap((value) => [JSON.stringify(value), `[${JSON.stringify(value)}]`]);
    const source = lines(
      'naming@ snake_case',
      'Mood? calm, wild',
      `EveryType> Id%, ${fields.join(', ')}, Missing`,
      `EveryType+ ${values.join(', ')}`,
      'ShortNote> Id%, Text!, Seen%!=0, At#=now',
    );
    const database = server.createDatabase();
    server.psql(database, `CREATE EXTENSION citext;\n${await outputOf(source)}`);
    const kysely = new Kysely<Record<string, Record<string, unknown>>>({
      dialect: new PostgresDialect({ pool: new pg.Pool(server.connection(database)) }),
    });
    const row = await kysely.selectFrom('every_type').selectAll().executeTakeFirstOrThrow();
    const note = await kysely
      .insertInto('short_note')
      .values({ text: 'a', seen: 2 })
      .returningAll()
      .executeTakeFirstOrThrow();
    await kysely.destroy();

    const shapeOf = (found: object) =>
      `{ ${Object.entries(found)
        .map(([name, value]) => `${name}: ${typeOf(value)}`)
        .join('; ')} }`;
    const usage = lines(
      "import type { Kysely } from 'kysely';",
      "import type { Database } from './database';",
      `export async function check(db: Kysely<Database>, foundRow: ${shapeOf(row)}, foundNote: ${shapeOf(note)}) {`,
      "  let row = await db.selectFrom('every_type').selectAll().executeTakeFirstOrThrow();",
      "  let note = await db.insertInto('short_note').values({ text: 'a', seen: 2 }).returningAll().executeTakeFirstOrThrow();",
      '  row = foundRow;',
      '  note = foundNote;',
      // A type that took anything would pass the two lines above.
      ...Object.keys(row).map((name) => `  // @ts-expect-error\n  row.${name} = Symbol();`),
      '  // @ts-expect-error',
      "  db.insertInto('short_note').values({ seen: 2 });",
      '  const id: string = note.id;',
      '  return id;',
      '}',
    );
    expect(typeErrors({ 'database.ts': await outputOf(source, { to: 'kysely' }), 'usage.ts': usage })).toEqual([]);
  });
});
