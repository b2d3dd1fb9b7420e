import { expect, test } from 'vitest';
import { lines } from '../support/compile';
import { diffFindings, migrationOf } from '../support/migration';
import { LOSSY, migrated } from './migrated';

const TABLE = 'T> Id%, One~S, Many~S[]';
const OLD = lines('S? a, b, c', TABLE, 'T+ a, [a, b, c]', 'T+ b, []', 'T+ c');
const ROWS = `SELECT concat("One", ':', "Many") FROM "T" ORDER BY "Id"`;
const UNCHANGED = ['a:{a,b,c}', 'b:{}', 'c:'];

test('values are added anywhere without touching a table', async () => {
  const next = lines('S? x, y, a, z, b, c, v, w', TABLE);
  expect(await migrated(OLD, next, ROWS)).toEqual(UNCHANGED);
  expect(await migrationOf(OLD, next)).not.toContain('TABLE');
});

test.each([
  ['a default', 'T> Id%, One~S=x, Many~S[]'],
  ["an array's default", 'T> Id%, One~S, Many~S[]=[a, x]'],
  ['a new field', `${TABLE}, More~S!=x`],
  ['a new table', `${TABLE}\nU> Id%, ~S=x`],
  ['a check', `${TABLE}\nT.check@ "One" <> 'x'`],
  ['a check on an array', `${TABLE}\nT.check@ NOT "Many" && '{x}'`],
  ['a check that names the enum', `${TABLE}\nU> Name\nU.check@ "Name"::"S" <> 'x'`],
  ['a default in raw SQL', `${TABLE}\nT.One.defaultSql@ 'x'`],
])('an added value can be used at once in %s', async (_, tables) => {
  expect(await migrated(OLD, lines('S? a, b, c, x', tables), ROWS)).toEqual(UNCHANGED);
});

test('a check that does not use the added value leaves the type in place', async () => {
  const rest = lines(TABLE, `T.check@ "One" <> 'a'`);
  expect(await migrationOf(`S? a\n${rest}`, `S? a, new\n${rest}`)).toBe(
    `BEGIN;\n\nALTER TYPE "S" ADD VALUE 'new';\n\nCOMMIT;\n`,
  );
});

test.each([
  ['reordered', 'c, a, b', '{}', UNCHANGED],
  ['renamed', 'x, b, c', '{"x": "a"}', ['x:{x,b,c}', 'b:{}', 'c:']],
  ['swapped', 'b, a, c', '{"a": "b", "b": "a"}', ['b:{b,a,c}', 'a:{}', 'c:']],
  ['swapped and reordered', 'a, b, c', '{"a": "b", "b": "a"}', ['b:{b,a,c}', 'a:{}', 'c:']],
  ['renamed in a chain', 'a, b, c, d', '{"b": "a", "c": "b", "d": "c"}', undefined],
])('values can be %s', async (_, values, hints, expected = ['b:{b,c,d}', 'c:{}', 'd:']) => {
  expect(await migrated(OLD, lines(`S? ${values}`, `S.was@ ${hints}`, TABLE), ROWS)).toEqual(expected);
});

test('an enum, its values and the field named after it are renamed at once', async () => {
  const old = lines('S? a, b', 'T> Id%, ~S=a', 'T+');
  const next = lines('R? b, x', 'R.was@ S', 'R.was@ {"x": "a"}', 'T> Id%, ~R=x');
  expect(await migrated(old, next, 'SELECT "R" FROM "T"')).toEqual(['x']);
});

test('a default and a check keep their text when the values under them swap', async () => {
  const table = lines('T> Id%, ~S=a', `T.check@ "S" <> 'b'`);
  const next = lines('S? b, a', 'S.was@ {"a": "b", "b": "a"}') + table;
  expect(await migrated(`S? a, b\n${table}`, next, 'INSERT INTO "T" DEFAULT VALUES RETURNING "S"')).toEqual(['a']);
});

test('a removed value is guarded, and then cleared from rows and arrays', async () => {
  const next = lines('S? a, c', TABLE);
  expect(await diffFindings(OLD, next)).toContain('old:1 data-loss');
  expect(await migrated(OLD, next, ROWS, LOSSY)).toEqual(['a:{a,c}', ':{}', 'c:']);
});

test('a removed value in a required field stops the migration', async () => {
  const [old, next] = [lines('S? a, b', 'T> Id%, ~S!'), lines('S? a', 'T> Id%, ~S!')];
  expect(await diffFindings(old, next, LOSSY)).toEqual(['old:1 data-loss (warning)', 'new:2 may-fail (warning)']);
  expect(await migrated(`${old}T+ a`, next, 'SELECT "S" FROM "T"', LOSSY)).toEqual(['a']);
  await expect(migrated(`${old}T+ b`, next, '', LOSSY)).rejects.toThrow('invalid input value for enum "S": "b"');
});

test('a rename onto another value merges the two', async () => {
  const next = lines('S? a, c', 'S.was@ {"a": "b"}', TABLE);
  expect(await diffFindings(OLD, next)).toContain('old:1 data-loss');
  expect(await migrated(OLD, next, ROWS, LOSSY)).toEqual(['a:{a,a,c}', 'a:{}', 'c:']);
});

test('an enum becomes text freely, and text an enum with leave', async () => {
  const text = 'T> Id%, One, Many[]\n';
  expect(await migrated(OLD, text, ROWS)).toEqual(UNCHANGED);
  const old = `S? a\n${text}T+ x, [a, x]`;
  expect(await diffFindings(old, lines('S? a, x', TABLE))).toContain('new:2 data-loss');
  expect(await migrated(old, lines('S? a, x', TABLE), ROWS, LOSSY)).toEqual(['x:{a,x}']);
});

test('a field moves freely to an enum that has all its values', async () => {
  expect(await migrated(OLD, lines('R? c, b, a, z', 'T> Id%, One~R, Many~R[]'), ROWS)).toEqual(UNCHANGED);
  expect(await diffFindings(OLD, lines('R? a, b', 'T> Id%, One~R, Many[]'))).toContain('new:2 data-loss');
});

test('a table is replaced by an enum of its name, and back', async () => {
  const table = lines('Kind> Name', 'T> Id%, Kind~Kind', 'Kind+ a', 'T+ a');
  const enumeration = lines('Kind? a, b', 'T> Id%, ~Kind', 'T+ a');
  expect(await migrated(table, enumeration, 'SELECT "Kind" FROM "T"', LOSSY)).toEqual(['a']);
  // The new table starts empty, so no row can refer to it yet.
  expect(await diffFindings(enumeration, table)).toContain('new:2 may-fail (warning)');
  expect(await migrated(enumeration, lines('Kind> Name', 'T> Id%, Kind'), 'SELECT "Kind" FROM "T"')).toEqual(['a']);
});

test('an enum that is a key, or is named like a type of Postgres, can be rebuilt', async () => {
  const rest = lines('A> ~text', 'B> Id%, {A', 'text_old> Id%', 'A+ a', 'B+ a');
  expect(await migrated(`text? a, b\n${rest}`, `text? b, a\n${rest}`, 'SELECT "Atext" FROM "B"')).toEqual(['a']);
});

test('an enum whose name holds a line break can be rebuilt', async () => {
  const table = lines('T> Id%, V~"a\\nb"', 'T+ x');
  expect(await migrated(`"a\\nb"? x, y\n${table}`, `"a\\nb"? y, x\n${table}`, 'SELECT "V" FROM "T"')).toEqual(['x']);
});
