import { PGlite } from '@electric-sql/pglite';
import { btree_gist } from '@electric-sql/pglite/contrib/btree_gist';
import { citext } from '@electric-sql/pglite/contrib/citext';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { compile, type TargetName } from '../../src';
import { TARGET_NAMES } from '../../src/emit/targets';
import { mutated } from '../support/mutate-source';
import { rowsOf } from '../support/pglite';
import { Random, seeds } from '../support/random';
import { randomFiles } from '../support/random-files';
import { randomVersion2 } from '../support/random-version-2';
import { spreadSchema } from '../support/spread-schema';

type Files = Record<string, string | Uint8Array>;

const database = new PGlite({ extensions: { btree_gist, citext } });
beforeAll(() => database.exec(`CREATE EXTENSION btree_gist; CREATE EXTENSION citext; SET TIME ZONE 'UTC'`), 0);
afterAll(() => database.close());

/** The script's transaction stays open until the next one starts. */
const failureOf = (script: string) => database.exec(`ROLLBACK; BEGIN; ${script}`).then(() => undefined, String);

/** Without a collation that PGlite lacks, and with a check that every default meets. */
const randomSchema = (seed: number) =>
  randomVersion2(seed).replaceAll('en-x-icu', 'POSIX').replaceAll('Z < now()', `Z < now() + interval '2 days'`);

/** The lines in which a name may be of something that only the database knows: see docs/limits.md. */
const leftToPostgres = (files: Files) =>
  Object.entries(files)
    .flatMap(([path, text]) =>
      path.endsWith('.sql') ? text : (String(text).match(/^\s*(\||extension).*|collate.*|:\s*".*/gm) ?? []),
    )
    .join();

const compileFiles = (files: Files, to?: TargetName) =>
  compile(files['main.cts'], { to, path: 'main.cts', loader: (path) => files[path] });

function withRows(random: Random): Files {
  const { source, files } = randomFiles(random);
  return { ...files, 'main.cts': source };
}

function withOneFileMutated(random: Random, files: Files): Files {
  const path = random.pick(Object.keys(files).filter((name) => typeof files[name] === 'string'));
  return { ...files, [path]: mutated(random, files[path] as string) };
}

test('rows from included files and CSV files are stored as they are written', async () => {
  for (const seed of seeds(40)) {
    const { source, files, rows, query } = randomFiles(new Random(seed));
    const { output, diagnostics } = await compileFiles({ ...files, 'main.cts': source });
    const shown = JSON.stringify({ seed, source, files }, undefined, 1);
    expect(diagnostics, shown).toEqual([]);
    expect(await failureOf(output!), shown).toBeUndefined();
    expect(await rowsOf(database, query), shown).toEqual(rows);
  }
}, 0);

test('a random schema that compiles runs on Postgres', async () => {
  let ran = 0;
  for (const seed of seeds(60)) {
    const source = randomSchema(seed);
    const { output } = await compile(source);
    if (output === undefined) continue;
    expect(await failureOf(output), source).toBeUndefined();
    ran++;
  }
  expect(ran).toBeGreaterThan(10);
}, 0);

test('no mutated file makes a target throw, each error has a place and a way out, and what compiles runs', async () => {
  for (const seed of seeds(120)) {
    const random = new Random(seed);
    const original = random.pick([spreadSchema, withRows, () => ({ 'main.cts': randomSchema(seed) })])(random);
    const files = withOneFileMutated(random, original);
    const shown = JSON.stringify({ seed, files }, undefined, 1);
    const others = TARGET_NAMES.filter((name) => name !== 'postgres' && name !== 'svg');
    const first = await compileFiles(files);
    // The other targets see little of a schema with errors, and the diagram's layout is slow.
    const targets = first.output === undefined ? [random.pick(others)] : seed % 20 === 0 ? TARGET_NAMES : others;
    const results = [first];
    for (const to of targets) results.push(await compileFiles(files, to));
    for (const { output, diagnostics } of results) {
      expect(output === undefined, shown).toBe(diagnostics.some(({ severity }) => severity === 'error'));
      const misplaced = diagnostics.filter(({ file, line, column, hint }) => {
        const text = files[file!];
        return !hint || (typeof text === 'string' && !(column <= text.split(/\r\n?|\n/)[line - 1].length + 1));
      });
      expect(misplaced, shown).toEqual([]);
    }
    if (first.diagnostics.length === 0 && leftToPostgres(files) === leftToPostgres(original))
      // Only Postgres reads an inet.
      expect((await failureOf(first.output!)) ?? 'ran', shown).toMatch(/^ran$|type inet/);
  }
}, 0);
