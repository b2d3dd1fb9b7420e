import { expect, test } from 'vitest';
import { updateDatabase } from '../../src/database/embedded/update';
import { pgliteConnection } from '../../src/database/pglite';
import { analyzeSource } from '../../src/schema/source';
import { lines } from '../support/compile';
import { databaseWith } from '../support/pglite';

async function start() {
  const connection = pgliteConnection(await databaseWith());
  await connection.run('DROP TABLE IF EXISTS information_schema.cts_dev_records');
  return {
    async save(...source: string[]) {
      const analysis = await analyzeSource(lines('ctsVersion@ 2', 'naming@ snake_case', ...source), undefined);
      const { findings, ...update } = await updateDatabase(connection, analysis);
      const problems = findings.flatMap(({ problems }) => problems).filter(({ code }) => code !== 'may-fail');
      return { ...update, messages: problems.map(({ message }) => message) };
    },
    rows: async (sql: string) => (await connection.query(sql)).map((row) => Object.values(row).join(' ').trim()),
  };
}

const TABLES = ['Team> Id%, Name!', 'Task> Id%, {Team!, Title!, Done?!=false'];
const TASKS = 'SELECT name, title FROM task JOIN team ON team.id = team_id ORDER BY title';
const QUIET = { added: 0, changed: 0, messages: [] };

test("new records get free keys and the right parents, wherever they stand, and the application's rows stay", async () => {
  const { save, rows } = await start();
  const old = ['Team+ Red|red', 'Task+ [red], a'];
  expect(await save(...TABLES, ...old)).toMatchObject({ outcome: 'applied', added: 2 });
  await rows("INSERT INTO team (name) VALUES ('Mine')");
  await rows("INSERT INTO task (team_id, title) VALUES (2, 'm')");
  const all = [...TABLES, 'Team+ Blue|blue', 'Task+ [blue], b', ...old, 'Task+ [red], c'];
  expect(await save(...all)).toEqual({ ...QUIET, outcome: 'unchanged', added: 3 });
  expect(await save(...all)).toMatchObject(QUIET);
  await rows("INSERT INTO task (team_id, title) VALUES (2, 'n')");
  expect(await rows(TASKS)).toEqual(['Red a', 'Blue b', 'Red c', 'Mine m', 'Mine n']);
});

test('a record does not come again after the application, a rename or a new type has changed its row', async () => {
  const { save, rows } = await start();
  const records = ['Team+ Red|red', 'Task+ [red], a', 'Task+ [red], b'];
  await save(...TABLES, ...records);
  await rows("UPDATE team SET name = 'Crimson'");
  await rows("DELETE FROM task WHERE title = 'b'");
  const renamed = [
    'Crew> Id%, Label!, Size%',
    'Crew.was@ Team',
    'Crew.Label.was@ Name',
    'Task> Id%, TeamId{Crew!, Title:varchar!, Done?!=false',
  ];
  expect(await save(...renamed, 'Crew+ Red|red', ...records.slice(1))).toEqual({ ...QUIET, outcome: 'applied' });
  expect(await rows('SELECT label, title FROM crew, task')).toEqual(['Crimson a']);
});

test('an edit reaches the row, but no value that the application wrote', async () => {
  const { save, rows } = await start();
  await save(...TABLES, 'Team+ Red|red', 'Task+ [red], a', 'Task+ [red], b');
  await rows("UPDATE task SET title = 'mine' WHERE title = 'b'");
  const edited = ['Team> Id%, Name!, Size%', TABLES[1], 'Team+ Red, 4|red', 'Task+ [red], aa', 'Task+ [red], bb'];
  expect(await save(...edited)).toMatchObject({ added: 0, changed: 2, messages: [expect.stringContaining('Title')] });
  expect(await rows('SELECT size, title FROM team, task ORDER BY title')).toEqual(['4 aa', '4 mine']);
  expect(await save(...edited)).toMatchObject(QUIET);
});

test('a record that is removed keeps its row, and is not added again when it comes back', async () => {
  const { save, rows } = await start();
  for (const records of [['Team+ Red', 'Team+ Blue'], ['Team+ Blue'], ['Team+ Blue', 'Team+ Red']])
    await save(...TABLES, ...records);
  expect(await rows('SELECT name FROM team ORDER BY id')).toEqual(['Red', 'Blue']);
});

test("a row with the record's unique value stands for it, and a refused record stops no other", async () => {
  const { save, rows } = await start();
  const schema = ['Team> Id%, Name!^', TABLES[1], 'Team+ Red|red'];
  await save(...schema);
  await rows("INSERT INTO team (name) VALUES ('Mine'), ('Blue')");
  await rows("DELETE FROM team WHERE name = 'Red'");
  expect(await save(...schema, 'Team+ Blue|blue', 'Task+ [red], a', 'Task+ [blue], b')).toMatchObject({
    added: 1,
    messages: [expect.stringContaining('same key or unique value'), expect.stringContaining('was not added')],
  });
  expect(await rows(TASKS)).toEqual(['Blue b']);
});

test('links work in a loop, to a UUID, through a shared key and to a synced table, and no trigger fires', async () => {
  const { save, rows } = await start();
  const schema = [
    'Plan> Id%, Code!^',
    'Plan.sync@ Code',
    'User> Id:uuid, Name!, Friend~User, ~Plan',
    'Card> {User, Text',
    "| CREATE FUNCTION stop() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''fired''; END';",
    '| CREATE TRIGGER stop BEFORE INSERT ON card FOR EACH ROW EXECUTE FUNCTION stop();',
    'Plan+ free|free',
  ];
  const old = 'User+ Old, , [free]';
  await save(...schema, old);
  const added = ['User+ Ann, [bob], [free]|ann', 'User+ Bob, [ann], [free]|bob', 'Card+ [ann], hello'];
  expect(await save(...schema, ...added, old)).toMatchObject({ ...QUIET, added: 3 });
  expect(await save(...schema, ...added, old)).toMatchObject(QUIET);
  expect(
    await rows(`SELECT u.name, f.name AS friend, text FROM "user" u LEFT JOIN "user" f ON f.id = u.friend
      LEFT JOIN card ON user_id = u.id ORDER BY 1`),
  ).toEqual(['Ann Bob hello', 'Bob Ann', 'Old']);
  await expect(rows('INSERT INTO card SELECT friend FROM "user" LIMIT 1')).rejects.toThrow('fired');
});

test('records that something else has loaded are not added twice', async () => {
  const { save, rows } = await start();
  const schema = [...TABLES, 'Team+ Red|red', 'Task+ [red], a'];
  await save(...schema);
  await rows('DROP TABLE information_schema.cts_dev_records');
  expect(await save(...schema)).toMatchObject(QUIET);
  expect(await rows(TASKS)).toEqual(['Red a']);
});

test('what holds no data is dropped, and what holds some is not', async () => {
  const { save, rows } = await start();
  await save('Size? s, m, l', 'Box> Id%, Name, Note, ~Size', 'Spare> Id%', 'Box+ a, , m');
  expect(await save('Size? s, m', 'Box> Id%, Name, ~Size', 'Box+ a, m')).toEqual({ ...QUIET, outcome: 'applied' });
  expect(await save('Size? s, m', 'Box> Id%, ~Size')).toMatchObject({ outcome: 'loses-data' });
  expect(await save('Other> Id%')).toMatchObject({ outcome: 'loses-data' });
  expect(await save('Size? s', 'Box> Id%, Name, ~Size')).toMatchObject({ outcome: 'loses-data' });
  expect(await save('Size? s, m', 'Box> Id%, Name, ~Size, Rank%!')).toMatchObject({ outcome: 'refused' });
  expect(await rows('SELECT * FROM box')).toEqual(['1 a m']);
  await save('Size? s, m', 'Box> Id%, Name, ~Size, Fits~Size[]');
  await rows("UPDATE box SET fits = '{s}'");
  expect(await save('Size? m', 'Box> Id%, Name, ~Size, Fits~Size[]')).toMatchObject({ outcome: 'loses-data' });
});

test("a new synced record can become the default and a new record's parent, and deleting one is a loss", async () => {
  const { save, rows } = await start();
  const plans = ['Plan> Code, Name!', 'Plan.sync@ true', 'Tag> Id%, Name!^', 'Tag.sync@ Name', 'Plan+ free, Free'];
  const org = (plan: string) => [`Org> Id%, Name!, ~Plan!=${plan}, ~Tag`, 'Org+ First, free, [old]'];
  await save(...plans, 'Tag+ old|old', ...org('free'));
  const more = [
    ...plans,
    'Plan+ trial, Trial',
    'Tag+ new|new',
    'Tag+ old|old',
    ...org('trial'),
    'Org+ Second, , [new]',
  ];
  expect(await save(...more)).toEqual({ ...QUIET, outcome: 'applied', added: 1 });
  await rows("INSERT INTO org (name) VALUES ('Mine')");
  const listed =
    'SELECT org.name, plan_code, tag.name AS tag FROM org LEFT JOIN tag ON tag.id = tag_id ORDER BY org.id';
  expect(await rows(listed)).toEqual(['First free old', 'Second trial new', 'Mine trial']);
  await save(...more, 'Plan+ gold, Gold');
  expect(await save(...more)).toMatchObject({ outcome: 'loses-data' });
});
