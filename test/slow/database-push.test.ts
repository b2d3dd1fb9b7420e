import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { importDatabase } from '../../src/database';
import { connect, type ServerConnection } from '../../src/database/connect';
import { importLive } from '../../src/database/import';
import { DATABASE_QUERY } from '../support/catalog';
import { cts, folderWith } from '../support/cli';
import { outputOf } from '../support/compile';
import { HARBOUR, samples, useServer } from '../support/live';
import { EMPTY_DATABASE } from '../support/pglite';
import { printSchema } from '../support/print-schema';
import { pusher } from '../support/push';
import { Random, seeds } from '../support/random';
import { randomlyEdited, readyForEdits } from '../support/random-edits';
import { randomSchema } from '../support/random-schema';
import { POSTGRES_VERSIONS } from '../support/servers';
import { randomFamily, WRITINGS } from '../support/variant-migrations';
import { CTS_FAMILIES, sqlOf } from '../support/variants';
import { familiesFor } from '../support/versions';

/** Gives each constraint, index and column's sequence a name that depends on the seed. */
const renameAll = (seed: number) => `DO $$
  DECLARE statement text;
  BEGIN
    FOR statement IN
      SELECT format('ALTER TABLE %s RENAME CONSTRAINT %I TO %I', conrelid::regclass, conname, 'K "' || md5(conname || conrelid || ${seed}))
      FROM pg_constraint WHERE connamespace = 'public'::regnamespace AND conrelid <> 0
      UNION ALL SELECT format('ALTER TABLE %s RENAME TO %I', oid::regclass, md5(relname || ${seed})) FROM pg_class
      WHERE relnamespace = 'public'::regnamespace AND relkind IN ('i', 'S') AND oid NOT IN (SELECT conindid FROM pg_constraint)
    LOOP EXECUTE statement; END LOOP;
  END $$`;

describe.each(POSTGRES_VERSIONS)('PostgreSQL %i', (version) => {
  const databaseWith = useServer(version);

  test.each([{ name: 'every kind', script: HARBOUR }, ...samples()])(
    '$name imports by url and plans empty',
    ({ script }) => {
      const { url } = databaseWith(script);
      for (const options of [[], ['--no-names']]) {
        const cwd = folderWith();
        expect(cts(['import', url, '-o', 'schema.cts', ...options], { cwd }).status).toBe(0);
        const empty = { status: 0, stdout: '', stderr: 'cts: The database needs no change.\n' };
        expect(cts(['diff', url, 'schema.cts', '--exit-code'], { cwd })).toEqual(empty);
        expect(cts(['diff', 'schema.cts', url, '--exit-code'], { cwd })).toEqual(empty);
        if (options.length > 0) continue;
        const copy = databaseWith().url;
        expect(cts(['push', '--db', copy, '--yes'], { cwd })).toMatchObject({ status: 0 });
        expect(cts(['push', '--db', copy], { cwd })).toEqual(empty);
        expect(cts(['diff', copy, url, '--exit-code'], { cwd })).toEqual(empty);
      }
    },
  );

  test('rows and sequences survive an import with data, and a push', async () => {
    const original = databaseWith(`
      CREATE TABLE kind (id serial PRIMARY KEY, name text, at timestamptz, bytes bytea, ratio float8, tags text[], twice int GENERATED ALWAYS AS (id * 2) STORED);
      INSERT INTO kind (name, at, bytes, ratio, tags) SELECT E'a, "b"\\n' || n, '2020-02-03 04:05+02', '\\x00ff', 0.1 + 0.2::float8, '{x,"y z"}' FROM generate_series(1, 5001) n;
      CREATE TABLE log (kind_id int REFERENCES kind, day date) PARTITION BY LIST (day); CREATE TABLE log_rest PARTITION OF log DEFAULT;
      INSERT INTO log VALUES (2, '2001-02-03'), (NULL, NULL); CREATE SEQUENCE ticket; SELECT setval('ticket', 9000)`);
    const { output } = await importDatabase(`${original.url}?options=-c%20datestyle%3DGerman`, { data: true });
    const copy = databaseWith();
    const { status, stdout, stderr } = cts(['push', '-', '--db', copy.url, '--yes'], { input: output! });
    expect([status, stderr]).toEqual([0, expect.stringContaining('with 5,003 records')]);
    expect(stdout.length).toBeLessThan(5000);
    const contents = "TABLE kind; TABLE log; SELECT nextval('kind_id_seq'), nextval('ticket')";
    expect(copy.psql(contents)).toBe(original.psql(contents));
  });

  describe('in one session', () => {
    let connection: ServerConnection;
    beforeAll(async () => void (connection = await connect(`${databaseWith().url}?options=-c%20jit%3Doff`)));
    afterAll(() => connection?.close());
    const load = (script: string) => connection.run(EMPTY_DATABASE).then(() => connection.run(script));
    const facts = () => pusher(connection).rows(DATABASE_QUERY);
    /** A name that the file does not state is no difference. */
    const withoutNames = (all: string[]) =>
      all
        .filter((fact) => !/^\["relation", "(\\.|[^"])*", "[iIS]"/.test(fact))
        .map((fact) =>
          fact
            .replace(/^(\["constraint", [^,]*, [^,]*), [^,]*|^(\["sequence"), [^,]*/, '$1$2')
            .replace(/INDEX \S+ ON|nextval\('[^']*'/, ''),
        )
        .sort();

    test.each(seeds(60))('random edits %i are pushed onto random names, and then the plan is empty', async (given) => {
      const seed = given + version * 1000;
      const random = new Random(~seed);
      const { plan, attempt, push, rows } = pusher(connection);
      let spec = await readyForEdits(randomSchema(seed), random);
      await load('');
      await push(printSchema(spec));
      for (const round of [1, 2]) {
        await connection.run(renameAll(seed + round));
        expect((await plan(printSchema(spec, { records: false }))).sql).toBe('');
        const edited = await randomlyEdited(spec, random);
        const source = printSchema((spec = edited.spec), { records: false }) + edited.hints;
        const { sql, notes } = await plan(source);
        if (notes.some((note) => note.startsWith('ambiguous-rename'))) return;
        // Rows stop the plan exactly if they were counted, or a warning says that they could not be.
        const failure = await connection.run(sql!.replace(/COMMIT;\n$/, '')).then(() => undefined, String);
        await connection.run('ROLLBACK');
        const result = await attempt(source).catch((thrown) => ({ outcome: 'failed', notes: [String(thrown)] }));
        const story = [source, sql, failure, ...result.notes].join('\n');
        expect(result.outcome, story).toMatch(failure ? /refused/ : /applied|unchanged/);
        if (failure) {
          const tables = await rows(
            "SELECT oid::regclass FROM pg_class WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace",
          );
          await connection.run(`TRUNCATE ${tables.join()}`);
          expect((await attempt(source)).outcome, story).toBe('applied');
        }
        const again = await plan(source);
        if (!again.notes.some((note) => note.includes('swap their names')))
          expect(again.sql, [story, ...again.notes].join('\n')).toBe('');
        const last = await plan(printSchema(spec, { records: false }));
        expect(last.sql, [story, ...last.notes].join('\n')).toBe('');
      }
    });

    const families = [...familiesFor(version), ...CTS_FAMILIES, ...seeds(8).map(randomFamily)];
    test.for(families)('$name is pushed from each variant to the next, and then the plan is empty', async (family) => {
      const { plan, push } = pusher(connection);
      const versions = [];
      for (const variant of family.variants) {
        const text = sqlOf(family, variant);
        const source = family.isCts ? `ctsVersion@ 2\n${text}\n` : WRITINGS['as SQL lines'](text);
        await load(family.isCts ? await outputOf(source) : text);
        const { output } = await importLive(connection, false, false);
        for (const written of output!.includes('is left out') ? [source] : [source, output!])
          expect((await plan(written)).sql, written).toBe('');
        versions.push({ source, facts: await facts() });
      }
      for (const next of versions) {
        const { sql } = await push(next.source);
        // What the file no longer has of these is left alone.
        if (!/GRANT|REVOKE|SCHEMA|EXTENSION/i.test(family.variants.join()))
          expect(withoutNames(await facts()), sql).toEqual(withoutNames(next.facts));
      }
    });
  });
});
