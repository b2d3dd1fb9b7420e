import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CATALOG_QUERY } from '../support/catalog';
import { cts, ROOT } from '../support/cli';
import { outputOf } from '../support/compile';
import { contentsOf, imported, withoutDerivedNames } from '../support/import';
import { printSchema } from '../support/print-schema';
import { seeds } from '../support/random';
import { randomSchema } from '../support/random-schema';
import { startPostgres } from '../support/servers';

const SAMPLES = join(ROOT, '../shared/databases');
const STYLES = [[], ['--inserts'], ['--clean', '--if-exists', '--column-inserts', '--quote-all-identifiers']];

let server: Awaited<ReturnType<typeof startPostgres>>;
beforeAll(async () => void (server = await startPostgres()));
afterAll(() => server?.stop());

function databaseWith(script: string) {
  const database = server.createDatabase();
  server.psql(database, script);
  return database;
}

async function stateOf(database: string, without?: string[]) {
  const ask = (query: string) => server.psql(database, `SET TIME ZONE 'UTC'; ${query}`).split('\n').slice(0, -1);
  return { catalog: withoutDerivedNames(ask(CATALOG_QUERY)), contents: await contentsOf(ask, without) };
}

test.each(seeds(45))('a pg_dump of random schema %i imports as the same database', async (seed) => {
  const original = databaseWith(await outputOf(printSchema(randomSchema(seed))));
  const { script, notes } = await imported(server.dump(original, '--no-owner', ...STYLES[seed % STYLES.length]));
  // Which of two colliding names gets a hash depends on the order of the tables, which pg_dump sorts.
  expect(notes.filter((note) => !note.includes('the name that CTS derives'))).toEqual([]);
  expect(await stateOf(databaseWith(script))).toEqual(await stateOf(original));
});

describe('a database with much that CTS cannot say', () => {
  const source = readFileSync(join(ROOT, 'test/import/observatory.sql'), 'utf8');
  // A generated column's values are in no dump, and one table gains a key.
  const without = ['telescope.area', 'remark.id'];
  const dumps = [...STYLES, ['--create', '--rows-per-insert=2'], ['--clean', '--load-via-partition-root']];

  test.each([undefined, ...dumps].map((style) => [style]))('keeps every row: %j', async (style) => {
    const original = databaseWith(source);
    const { script, notes } = await imported(style ? server.dump(original, ...style) : source);
    const { archive_site: archived, ...contents } = (await stateOf(databaseWith(script), without)).contents;
    expect(contents).toEqual((await stateOf(original, without)).contents);
    expect(archived).toEqual(['["007","",null]', String.raw`["ab","two\nlines \\N","unknown"]`]);
    const said = notes.join('\n');
    for (const name of [
      'bearing',
      'is_sane',
      'open_site',
      'site_count',
      'touched',
      'keep_visits',
      'everyone',
      'site_name',
      'exposure_rest',
      'paid',
    ])
      expect(said).toContain(`"${name}"`);
  });
});

describe.runIf(existsSync(SAMPLES)).each([
  ['chinook', 11, 15_607],
  ['northwind', 14, 3362],
])('%s', (name, tables, rows) => {
  const path = join(SAMPLES, `${name}.sql`);
  let original: string;
  let expected: Awaited<ReturnType<typeof stateOf>>;

  beforeAll(async () => {
    const scratch = databaseWith(readFileSync(path, 'utf8'));
    // This script creates a database of its own.
    original = name === 'chinook' ? name : scratch;
    expected = await stateOf(original);
    expect(Object.keys(expected.contents)).toHaveLength(tables);
    expect(Object.values(expected.contents).flat()).toHaveLength(rows);
  });

  test.each(['the script', 'a pg_dump'])('%s goes through import --data and compile unchanged', async (kind) => {
    const input = kind === 'the script' ? readFileSync(path) : server.dump(original);
    const schema = cts(['import', '-', '--data'], { input });
    const script = cts(['compile', '-'], { input: schema.stdout });
    expect([schema.status, script.status, script.stderr]).toEqual([0, 0, '']);
    expect(await stateOf(databaseWith(script.stdout))).toEqual(expected);
  });
});
