import { spawnSync } from 'node:child_process';
import { appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  baseline,
  migrateDown,
  migrateUp,
  MigrationError,
  migrationStatus,
  newMigration,
  plan,
} from '../../src/database';
import { withConnection } from '../../src/database/connect';
import { CLI, cts, folderWith } from '../support/cli';
import { blocks } from '../support/docs';
import { factsOf } from '../support/history';
import { HARBOUR, samples, useServer } from '../support/live';
import { POSTGRES_VERSIONS } from '../support/servers';

function project(schema: string) {
  const cwd = folderWith({ 'db/schema.cts': schema });
  const options = { schema: join(cwd, 'db/schema.cts'), dir: join(cwd, 'db/migrations') };
  return { cwd, options, save: (text: string) => writeFileSync(options.schema, text) };
}

describe.each(POSTGRES_VERSIONS)('the commands of a history on PostgreSQL %i', (version) => {
  const database = useServer(version);

  test('the page from a database to a deployed change runs as it says', () => {
    const [[setup, excerpt], [changed], commands] = ['sql', 'cts', 'sh'].map((each) => blocks('docs/deploy.md', each));
    const { url, psql } = database(setup);
    const cwd = folderWith();
    const run = (script: string) => {
      const line = `cts() { "${process.execPath}" "${CLI}" "$@"; }\n${script}`;
      const { status, stderr } = spawnSync('sh', ['-ec', line], {
        cwd,
        env: { ...process.env, DATABASE_URL: url },
        encoding: 'utf8',
      });
      expect(status, `${script}${stderr}`).toBe(0);
    };
    commands.slice(0, 2).forEach(run);
    writeFileSync(join(cwd, 'schema.cts'), changed);
    commands.slice(2, 4).forEach(run);
    expect(readFileSync(join(cwd, 'migrations', readdirSync(join(cwd, 'migrations')).at(-1)!), 'utf8')).toContain(
      excerpt,
    );
    expect(psql('SELECT full_name FROM customer')).toBe('Ada');
    run(commands[3].replace(/^/, `DATABASE_URL=${database().url}\n`));
    run(commands[4]);
    expect(psql('SELECT name FROM customer')).toBe('Ada');
  });

  test('status and down give their exit codes, and psql runs the same files', () => {
    const { url, psql } = database();
    const { cwd } = project('Note> Id%, Text');
    const migrate = (...args: string[]) => cts(['migrate', ...args], { cwd, env: { DATABASE_URL: url } });
    const [up, down] = migrate('new', 'first notes')
      .stdout.split('\n')
      .map((path) => join(cwd, path));
    expect(migrate('status')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^pending +\d{14}_first_notes\n$/),
    });
    expect(psql("SELECT to_regclass('cts_migrations')")).toBe('');
    expect(migrate('up')).toMatchObject({ status: 0, stdout: '' });
    expect(migrate('down')).toMatchObject({ status: 1, stderr: expect.stringMatching(/"Note" is dropped[^]*--yes/) });
    expect(migrate('baseline')).toMatchObject({ status: 1, stderr: expect.stringContaining('has a history') });
    appendFileSync(up, 'SELECT 1 / 0;\n');
    expect(migrate('status')).toMatchObject({ status: 1, stdout: expect.stringMatching(/^edited/) });
    expect(migrate('down', '--yes').status).toBe(0);
    expect(migrate('up')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/up\.sql:\d+: The server says: division by zero/),
    });
    writeFileSync(up, readFileSync(up, 'utf8').replace('1 / 0', '1'));
    const adopted = migrate('up', '--db', database(readFileSync(up, 'utf8')).url);
    expect(adopted).toMatchObject({ status: 1, stderr: expect.stringContaining('cts migrate baseline') });
    database(readFileSync(up, 'utf8') + readFileSync(down, 'utf8'));
    expect(migrate('up').status).toBe(0);
    rmSync(up);
    expect(migrate('status')).toMatchObject({ status: 1, stdout: expect.stringMatching(/^missing/) });
  });

  const LEGACY = `CREATE SEQUENCE counter;
    CREATE TABLE "Shop" ("Id" bigint DEFAULT nextval('counter') CONSTRAINT k1 PRIMARY KEY, "Name" varchar, "Code" varchar);
    CREATE UNIQUE INDEX u1 ON "Shop" ("Code"); CREATE INDEX i1 ON "Shop" ("Name");
    CREATE UNIQUE INDEX "Shop_Name_Idx" ON "Shop" (lower("Name")); CREATE VIEW names AS SELECT "Name" FROM "Shop";`;

  test('after a baseline, migrations use the real names, leave the rest alone, and build a new database', async () => {
    const { url, psql } = database(LEGACY);
    const { options, save } = project('Shop> Id%, Name, Code^, More\nShop.index@ Name');
    await expect(baseline(url, options)).rejects.toMatchObject({
      diagnostics: [{ code: 'not-baseline', message: expect.stringContaining('"More"') }],
    });
    expect([readdirSync(join(options.dir, '..')), psql("SELECT to_regclass('cts_migrations')")]).toEqual([
      ['schema.cts'],
      '',
    ]);
    save('Shop> Id%, Name, Code^\nShop.index@ Name');
    expect(await baseline(url, options)).toEqual({ files: [expect.any(String), expect.any(String)], diagnostics: [] });
    await expect(migrateDown(url, { ...options, allowDataLoss: true })).rejects.toThrow(/baseline cannot be undone/);
    expect((await newMigration('none', options)).files).toEqual([]);
    save('Store> Id%, Name, Code\nStore.was@ Shop');
    await newMigration('next', options);
    const INDEXES = `SELECT string_agg(indexname, ' ' ORDER BY indexname COLLATE "C") FROM pg_indexes WHERE tablename IN ('Shop', 'Store')`;
    const fresh = database();
    expect([(await migrateUp(url, options)).length, (await migrateUp(fresh.url, options)).length]).toEqual([1, 2]);
    expect([psql(INDEXES), fresh.psql(INDEXES), psql('SELECT count(*) FROM names')]).toEqual([
      'Shop_Name_Idx k1',
      'k1',
      '0',
    ]);
    await migrateDown(url, options);
    expect(psql(INDEXES)).toBe('Shop_Name_Idx i1 k1 u1');
    expect((await migrationStatus(url, options)).map(({ state }) => state)).toEqual(['applied', 'pending']);
  });

  test('a history that was written first learns the real names in a baseline', async () => {
    const script = 'CREATE TABLE t (id bigserial CONSTRAINT k1 PRIMARY KEY, a text CONSTRAINT u1 UNIQUE)';
    const [first, second, fresh] = [database(script), database(script), database()];
    const { options, save } = project('ctsVersion@ 2\nt> id%');
    await newMigration('init', options);
    save('ctsVersion@ 2\nt> id%, a^');
    await expect(baseline(first.url, options)).rejects.toThrow(/Run cts migrate new first/);
    await newMigration('a', options);
    expect((await baseline(first.url, options)).files).toHaveLength(2);
    expect((await baseline(second.url, options)).files).toEqual([]);
    save('ctsVersion@ 2\nt> id%, a, b');
    await newMigration('b', options);
    for (const { url } of [first, second, fresh]) {
      await migrateUp(url, options);
      expect((await plan(url, options)).output).toBe('');
    }
    await expect(migrateDown(fresh.url, options)).rejects.toThrow(MigrationError);
  });

  test.for([{ name: 'harbour', script: HARBOUR }, ...samples()])(
    '$name is built again from its baseline',
    async ({ script }) => {
      const [old, fresh] = [database(), database()];
      old.psql(`SET ROLE plain;\n${script.replace(/^(ALTER .* OWNER TO|GRANT|REVOKE) .*$/gm, '')}`, 'postgres');
      const { options } = project('');
      expect(cts(['import', old.url, '--no-names', '-o', options.schema]).status).toBe(0);
      const { diagnostics } = await baseline(old.url, options);
      expect([
        diagnostics.filter(({ code }) => code === 'bad-migration'),
        (await newMigration('none', options)).files,
      ]).toEqual([[], []]);
      await migrateUp(fresh.url, options);
      expect((await plan(fresh.url, options)).output).toBe('');
      const names = async ({ url }: typeof old) =>
        (await withConnection(url, factsOf))
          .filter((fact) => /^\["(relation|constraint)/.test(fact!))
          .map((fact) => JSON.parse(fact!).slice(0, 4));
      expect(await names(fresh)).toEqual(await names(old));
    },
  );
});
