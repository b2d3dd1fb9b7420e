import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { cts, ROOT } from '../support/cli';
import { outputOf } from '../support/compile';
import { contentsOf, imported } from '../support/import';
import { printSchema } from '../support/print-schema';
import { seeds } from '../support/random';
import { randomSchema } from '../support/random-schema';
import { POSTGRES_VERSIONS, startPostgres } from '../support/servers';
import { ddlCasesFor } from '../support/versions';

const SHARED = join(ROOT, '../shared');
const SAMPLES = existsSync(SHARED)
  ? readdirSync(join(SHARED, 'databases')).filter((name) => name.endsWith('.sql'))
  : [];
const STYLES = [[], ['--inserts'], ['--clean', '--if-exists', '--column-inserts', '--quote-all-identifiers']];
const EXPECTED_NOTE = /owners and privileges|leaves no table|NOT NULL gets the name/;

/** The lines that only one of them has. Vitest would take minutes to show how two long lists differ. */
function differences(found: string[], expected: string[]) {
  const only = (lines: string[], others: Set<string>) => lines.filter((line) => !others.has(line)).slice(0, 10);
  return {
    extra: only(found, new Set(expected)),
    missing: only(expected, new Set(found)),
    more: found.length - expected.length,
  };
}
const NONE = { extra: [], missing: [], more: 0 };

describe.each(POSTGRES_VERSIONS)('PostgreSQL %i', (version) => {
  let server: Awaited<ReturnType<typeof startPostgres>>;
  beforeAll(async () => void (server = await startPostgres(version)));
  afterAll(() => server?.stop());

  function databaseWith(script: string, user?: string) {
    const database = server.createDatabase();
    server.psql(database, script, user);
    return database;
  }

  const dumpOf = (database: string, ...args: string[]) => server.dump(database, '-U', 'postgres', ...args);

  /** As pg_dump sees it, without what differs from run to run, and what import does not keep. */
  const schemaOf = (database: string) =>
    dumpOf(database, '--schema-only', '--no-owner', '--no-privileges')
      .replace(/^\\(un)?restrict.*\n|.*SET \(pg_attver=\d+\);\n|pg_attver=\d+, /gm, '')
      .replace(/CONSTRAINT \S+_not_null\d* NOT NULL/g, 'NOT NULL')
      .replaceAll('CURRENT_TIMESTAMP', 'now()');

  const rowsOf = (database: string) =>
    contentsOf((query) => server.psql(database, `SET TIME ZONE 'UTC'; ${query}`).split('\n').slice(0, -1));

  test.each(ddlCasesFor(version))('$name, as written and as dumped', async ({ sql, isPrivileged }) => {
    const user = isPrivileged ? 'postgres' : 'app';
    const original = databaseWith(sql, user);
    const expected = schemaOf(original);
    for (const source of [sql, dumpOf(original, '--schema-only')]) {
      const { script, notes } = await imported(source, {});
      expect(notes.filter((note) => !EXPECTED_NOTE.test(note))).toEqual([]);
      expect(schemaOf(databaseWith(script, user))).toBe(expected);
    }
  });

  test.each(seeds(20))('a pg_dump of random schema %i imports as the same database', async (seed) => {
    const original = databaseWith(await outputOf(printSchema(randomSchema(seed + version * 100))));
    const { script, notes } = await imported(dumpOf(original, '--no-owner', ...STYLES[seed % STYLES.length]));
    expect(notes).toEqual([]);
    const copy = databaseWith(script);
    expect([schemaOf(copy), await rowsOf(copy)]).toEqual([schemaOf(original), await rowsOf(original)]);
  });

  const dumps = [...STYLES, ['--create', '--rows-per-insert=2'], ['--clean', '--load-via-partition-root']];
  test.each([undefined, ...dumps].map((style) => [style]))(
    'a database with all kinds of object keeps every row: %j',
    async (style) => {
      const source = readFileSync(join(ROOT, 'test/import/observatory.sql'), 'utf8');
      const original = databaseWith(source);
      const copy = databaseWith((await imported(style ? dumpOf(original, ...style) : source)).script);
      expect(await rowsOf(copy)).toEqual(await rowsOf(original));
      expect(server.psql(copy, 'TABLE archive.site')).toBe(server.psql(original, 'TABLE archive.site'));
    },
  );

  test.each(SAMPLES)('%s has the same catalog and rows after import and compile', async (name) => {
    const source = readFileSync(join(SHARED, 'databases', name), 'utf8');
    const query = readFileSync(join(SHARED, 'conformance/catalog.sql'), 'utf8');
    const factsOf = (database: string) => server.psql(database, query).split('\n').sort();
    // Only a superuser can create some of the extensions. One script creates a database of its own.
    const scratch = databaseWith(source, 'postgres');
    const original = /^\\c (\w+)/m.exec(source)?.[1] ?? scratch;
    const rowsIn = async (database: string) =>
      Object.entries(
        await contentsOf((sql) => server.psql(database, sql, 'postgres').split('\n').slice(0, -1)),
      ).flatMap(([table, rows]) => rows.map((row) => `${table} ${row}`));
    for (const [input, flags] of [
      [source, []],
      [source, ['--data']],
      [dumpOf(original), ['--data']],
    ] as const) {
      const schema = cts(['import', '-', ...flags], { input });
      const script = cts(['compile', '-'], { input: schema.stdout });
      expect([schema.status, script.status, script.stderr]).toEqual([0, 0, '']);
      const copy = databaseWith(script.stdout, 'postgres');
      expect(differences(factsOf(copy), factsOf(original))).toEqual(NONE);
      if (flags.length > 0) expect(differences(await rowsIn(copy), await rowsIn(original))).toEqual(NONE);
    }
  });
});
