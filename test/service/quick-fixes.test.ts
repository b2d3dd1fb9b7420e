import { expect, test } from 'vitest';
import { codeActions, diagnostics } from '../../src/service';
import { edited, open, openAt, URI } from '../support/editor';

function fixesAt(marked) {
  const [document, position] = openAt(marked);
  const actions = codeActions(document, { start: position, end: position });
  return Object.fromEntries(actions.map(({ title, edit }) => [title, edited(document.text, edit!.changes![URI])]));
}

test.each([
  ['Customer> Id%\nA> {Cust‸mer', 'Change to "Customer"', 'Customer> Id%\nA> {Customer'],
  ['A> N\nA.N.requ‸ierd@ true', 'Change to "required"', 'A> N\nA.N.required@ true'],
  ['A> Id%, N\nA+ one,‸ two', 'Quote the value', 'A> Id%, N\nA+ "one, two"'],
  ['A> T, N%\nA+ one, two, ‸3', 'Quote "one, two" as T', 'A> T, N%\nA+ "one, two", 3'],
  ['A> T, U\nA+ a, b‸, c', 'Quote "a, b" as T', 'A> T, U\nA+ "a, b", c'],
  ['A> T, P$\nA+ a, 1,2‸00.50', 'Quote the number', 'A> T, P$\nA+ a, "1,200.50"'],
  ['A> Id%, ~Ki‸nd', 'Create the enum "Kind"', 'Kind? value\nA> Id%, ~Kind'],
  [
    'E? x // y\r\nA> Id%, ~Ki‸nd=new, L~Kind[]\r\nA+ old, [new, "a, b"]',
    'Create the enum "Kind"',
    'E? x // y\r\nKind? new, old, "a, b"\r\nA> Id%, ~Kind=new, L~Kind[]\r\nA+ old, [new, "a, b"]',
  ],
  ['A> Id%, {Sh‸op', 'Create the table "Shop"', 'Shop> Id%, Name\nA> Id%, {Shop'],
  [
    'B> Id%\n// a\nA> Id%, ~Sh‸op.Code',
    'Create the table "Shop"',
    'B> Id%\nShop> Id%, Code^\n// a\nA> Id%, ~Shop.Code',
  ],
  ['"My S‸hop"+ a, b, c', 'Create the table "My Shop"', '"My Shop"> Id%, Name, Field2, Field3\n"My Shop"+ a, b, c'],
  [
    'ctsVersion@ 2\nA> Id%, K:uuid, N%\nA.foreignKey@ K, N references Sh‸op(Key, No)',
    'Create the table "Shop"',
    'ctsVersion@ 2\nA> Id%, K:uuid, N%\nShop> Id%, Key:uuid, No%\nA.foreignKey@ K, N references Shop(Key, No)',
  ],
  ['E? a // c\nA> Id%, ~E\nA+ ne‸w', 'Add "new" to the enum "E"', 'E? a, new // c\nA> Id%, ~E\nA+ new'],
  ['E? a\nA> Id%, ~E[]\nA+ [a, "x‸, y"]', 'Add "x, y" to the enum "E"', 'E? a, "x, y"\nA> Id%, ~E[]\nA+ [a, "x, y"]'],
  ['E? a\nA> Id%, ~E=ne‸w', 'Add "new" to the enum "E"', 'E? a, new\nA> Id%, ~E=new'],
  [
    "ctsVersion@ 2\nE? a\nA> Id%, ~E\nA.check@ E <> 'it‸''s'",
    `Add "it's" to the enum "E"`,
    "ctsVersion@ 2\nE? a, it's\nA> Id%, ~E\nA.check@ E <> 'it''s'",
  ],
  ['A> Id%\n‸| CREATE VIEW v AS SELECT 1;', 'Add ctsVersion@ 2', 'ctsVersion@ 2\nA> Id%\n| CREATE VIEW v AS SELECT 1;'],
])('%j is fixed by %j', (marked, title, result) => {
  expect(fixesAt(marked)[title]).toBe(result);
  expect(diagnostics(open(result))).toEqual([]);
});

test('only a problem at the cursor has its fixes offered, and only a lookup can want an enum', () => {
  expect(fixesAt('‸A> Id%, ~Kind')).toEqual({});
  expect(fixesAt('Ki‸nd.description@ x')).toEqual({});
});

test('a diagnostic has its code, its hint and its other place', () => {
  const at = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });
  expect(diagnostics(open('"😀"> Id%\r\n\r"😀"? a'))).toEqual([
    {
      range: at(2, 0, 4),
      severity: 1,
      source: 'cts',
      code: 'duplicate-name',
      message: 'There is already a table named "😀".\nRename or remove one of them.',
      relatedInformation: [{ location: { uri: URI, range: at(0, 0, 4) }, message: 'The first one is here.' }],
    },
  ]);
});

test('of very many diagnostics, errors come first and the rest are counted', () => {
  const found = diagnostics(open(`A> Id%, N\n${'A+ a, b\n'.repeat(1500)}B+ x`));
  expect(found).toHaveLength(1001);
  expect([found[0].code, found.at(-1)!.message]).toEqual(['unknown-table', '501 more diagnostics not shown.']);
});
