import { expect, test } from 'vitest';
import { MigrationError } from '../../src/database/history/errors';
import { undoLast } from '../../src/database/history/run';
import { columnOf, emptyDatabase, Folder } from '../support/history';

const TABLES =
  "SELECT relname FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relname !~ '^cts_' ORDER BY 1";

function folderOf(...ups: string[]) {
  const folder = new Folder();
  return { folder, files: ups.map((up) => folder.write(up)) };
}

test.each([
  ['with no BEGIN', 'CREATE TABLE b ();\n\nSELECT 1,\n  oops;', 4],
  ['after its COMMIT', 'BEGIN;\nCREATE TABLE b ();\nCOMMIT;\nSELECT 1 / 0;', 4],
  [
    'at its COMMIT',
    'BEGIN;\nCREATE TABLE b (n int UNIQUE INITIALLY DEFERRED);\nINSERT INTO b VALUES (1), (1);\n\nCOMMIT;',
    5,
  ],
])('a file that fails %s leaves nothing, and is reported with its line', async (_, up, line) => {
  const { folder, files } = folderOf('CREATE TABLE a ();', up, 'CREATE TABLE c ();');
  const database = await emptyDatabase();
  await expect(folder.up(database)).rejects.toMatchObject({ name: 'StatementError', file: files[1], line });
  expect(await columnOf(database, TABLES)).toEqual(['a']);
  expect(await folder.states(database)).toEqual(['applied', 'pending', 'pending']);
});

test.each([
  'BEGIN; SELECT 1;',
  'SELECT 1; COMMIT;',
  'BEGIN; ROLLBACK;',
  'BEGIN; BEGIN; COMMIT;',
  'BEGIN; COMMIT AND CHAIN;',
  '\\i other.sql',
  'COPY a FROM stdin;',
])('%s stops up before it runs any file', async (up) => {
  const { folder } = folderOf('CREATE TABLE a ();', up);
  const database = await emptyDatabase();
  await expect(folder.up(database)).rejects.toMatchObject({ diagnostics: [{ code: 'bad-migration' }] });
  expect(await columnOf(database, TABLES)).toEqual([]);
});

test('savepoints, bodies with semicolons, and files without a statement run', async () => {
  const { folder } = folderOf(
    'BEGIN ISOLATION LEVEL SERIALIZABLE; SAVEPOINT s; CREATE TABLE a (); ROLLBACK TO s; CREATE TABLE b (); END',
    'CREATE FUNCTION f(int) RETURNS int BEGIN ATOMIC SELECT $1; END; DO $$ BEGIN PERFORM f(1); END $$',
    '-- nothing',
  );
  const database = await emptyDatabase();
  expect(await folder.up(database)).toHaveLength(3);
  expect(await columnOf(database, TABLES)).toEqual(['b']);
  expect(await folder.up(database)).toEqual([]);
});

test("a file's settings, role and temporary tables reach neither the next file nor the history", async () => {
  const { folder } = folderOf(
    'CREATE SCHEMA other; CREATE TEMP TABLE a (); SET search_path = other; SET ROLE pg_monitor;',
    'CREATE TABLE a (n int); INSERT INTO a VALUES (1);',
  );
  const database = await emptyDatabase('CREATE SCHEMA AUTHORIZATION CURRENT_USER');
  await folder.up(database);
  expect(await columnOf(database, 'SELECT n FROM public.a')).toEqual(['1']);
});

test('line ends and a byte-order mark are no edit, and anything else is', async () => {
  const text = "CREATE TABLE a (t text DEFAULT 'x\ny');\n";
  const { folder, files } = folderOf(`\uFEFF${text.replaceAll('\n', '\r\n')}`);
  const database = await emptyDatabase();
  await folder.up(database);
  expect(await columnOf(database, 'INSERT INTO a DEFAULT VALUES RETURNING t')).toEqual(['x\ny']);
  folder.files.set(files[0], text);
  expect(await folder.states(database)).toEqual(['applied']);
  folder.files.set(files[0], `${text}-- edited`);
  folder.write('CREATE TABLE b ();');
  expect(await folder.states(database)).toEqual(['edited', 'pending']);
  await expect(folder.up(database)).rejects.toThrow(/is edited/);
});

test('a missing file stops up, unless the database is only ahead of the folder', async () => {
  const { folder, files } = folderOf('SELECT 1', 'SELECT 2');
  const database = await emptyDatabase();
  await folder.up(database);
  const without = (file: string) => new Folder(new Map([...folder.files].filter(([name]) => name !== file)));
  const [gap, behind] = files.map(without);
  expect(await gap.states(database)).toEqual(['missing', 'applied']);
  await expect(gap.up(database)).rejects.toThrow(/is missing/);
  expect(await behind.up(database)).toEqual([]);
  await expect(behind.down(database)).rejects.toThrow(/is missing/);
  behind.write('SELECT 3');
  await expect(behind.up(database)).rejects.toThrow(/is missing/);
});

const STAGED = `CREATE SCHEMA s; SET search_path = s;
BEGIN; CREATE TABLE a (n int); INSERT INTO a VALUES (1), (1); COMMIT;
CREATE UNIQUE INDEX CONCURRENTLY one ON a (n);
CREATE TABLE b ();`;

test('a file with stages goes on where it failed, with its settings, and leaves no invalid index', async () => {
  const { folder, files } = folderOf(STAGED);
  const database = await emptyDatabase();
  await expect(folder.up(database)).rejects.toMatchObject({ sqlState: '23505', line: 3 });
  expect(await columnOf(database, "SELECT to_regclass('s.one')")).toEqual([null]);
  expect(await folder.states(database)).toEqual(['half-applied']);
  await expect(folder.down(database)).rejects.toThrow(/Run cts migrate up/);
  folder.files.set(files[0], STAGED.replace('(1), (1)', '(1)'));
  await expect(folder.up(database)).rejects.toThrow(/the part that ran has been edited/);
  folder.files.set(files[0], STAGED.replace('UNIQUE ', ''));
  await folder.up(database);
  expect(await columnOf(database, "SELECT concat(to_regclass('s.one'), to_regclass('s.b'))")).toEqual(['s.ones.b']);
  expect(await folder.states(database)).toEqual(['applied']);
});

test("an index that was there before is never taken for the file's own", async () => {
  const { folder } = folderOf('CREATE UNIQUE INDEX CONCURRENTLY one ON a (n);');
  const database = await emptyDatabase('CREATE TABLE a (n int); CREATE INDEX one ON a (n)');
  for (let run = 0; run < 2; run++) await expect(folder.up(database)).rejects.toThrow(/already exists/);
  expect([await folder.states(database), await columnOf(database, TABLES)]).toEqual([['pending'], ['a', 'one']]);
});

test('down asks first, goes on where it failed, and keeps up away meanwhile', async () => {
  const folder = new Folder();
  const down = 'DROP INDEX CONCURRENTLY one;\nDROP TABLE a;';
  folder.write('CREATE TABLE a (n int); CREATE INDEX one ON a (n);', down);
  const database = await emptyDatabase();
  await folder.up(database);
  const refuse = (_: string, losses: readonly string[]) => Promise.reject(new MigrationError(losses.join()));
  await expect(undoLast(database, folder.history, undefined, refuse)).rejects.toThrow(/down\.sql:2: "DROP TABLE a"/);
  await database.run('CREATE VIEW v AS TABLE a');
  await expect(folder.down(database)).rejects.toMatchObject({ line: 2 });
  await expect(folder.up(database)).rejects.toThrow(/Run cts migrate down/);
  await database.run('DROP VIEW v');
  await folder.down(database);
  expect([await folder.states(database), await folder.down(database)]).toEqual([['pending'], undefined]);
});
