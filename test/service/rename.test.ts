import { expect, test } from 'vitest';
import { definition, highlights, prepareRename, references, rename } from '../../src/service';
import { lines } from '../support/compile';
import { edited, openAt, textIn, URI } from '../support/editor';

function renamed(marked, name) {
  const [document, position] = openAt(marked);
  return edited(document.text, rename(document, position, name)!.changes![URI]);
}

/** Each test is one text with the name as `§`, so the result is the same text with the new name. */
function expectRename(template, from, to) {
  expect(renamed(template.replaceAll('§', from), to)).toBe(template.replace('‸', '').replaceAll('§', to));
}

test('a table takes its references, records, annotations, formats and derived names along', () => {
  const template = lines(
    '‸§> Id%, Title',
    'Product> Id%, {§.Id^, Other~§, Groupie',
    'Note> Id%, ~Product.§Id',
    '§+ Group|Group',
    '§.description@ A Group',
    '§& "{Title}"',
    'Product.§Id.onDelete@ restrict',
    'Product.index@ §Id, Groupie',
    'Note.Product§Id.index@ true',
    'Note& "{Product§Id.§Id.Title} Group"',
  );
  expectRename(template, 'Group', 'Team');
  expectRename(lines('‸§> Id%, Name', 'Book> Id%, Writer{§', 'Book& "{§.Name}"'), 'Author', 'Person');
});

test('a key takes along the names that a short reference derives from it', () => {
  const template = lines('User> ‸§%', 'Profile> {User', 'Post> Id%, {Profile', 'Post.ProfileUser§.index@ true');
  expectRename(template, 'Id', 'Key');
});

test('a field of a group is renamed in every table that uses it', () => {
  const template = lines(
    'Audit= §#',
    'A> Id%, ...Audit',
    'B> Id%, ...Audit',
    'C> Id%, At',
    'A.index@ §',
    'B.‸§.min@ 2020-01-01',
  );
  expectRename(template, 'At', 'Created');
  expectRename(lines('§= At#', 'More= ...§', 'Audit> Id%, ...‸§'), 'Audit', 'Stamps');
});

test('an enum takes along the fields named after it', () => {
  expectRename(lines('§? a', 'T> Id%, ~‸§, Genre2~§', 'T.§.required@ true', '§.description@ x'), 'Genre', 'Kind');
});

test('an enum value is renamed in defaults, records, lists and was@, and not in text', () => {
  const template = lines('E? §, b', 'T> Id%, ~E=§, L~E[], Name', 'T+ ‸§, [b, §], old', 'E.was@ {"§": "old0"}');
  expectRename(template, 'old', 'new');
  expect(renamed('E? ‸a\nT> Id%, L~E[]\nT+ [A]', 'x, y]')).toBe('E? "x, y]"\nT> Id%, L~E[]\nT+ ["x, y]"]');
});

test('a capture is renamed only in the links that mean it', () => {
  const template = lines('A> Id%, Tags[]', 'B> Id%, {A', 'B+ [§]', 'A+ [p]|‸§', 'B+ [§]', 'A+ |p', 'B+ [p]');
  expectRename(template, 'p', 'q');
});

test('a field without a name of its own gets one', () => {
  const source = lines('G> Id%', 'P> Id%, {G.Id', 'P.GId.required@ true');
  const result = lines('G> Id%', 'P> Id%, Owner{G.Id', 'P.Owner.required@ true');
  expect(renamed(source.replace('P.G', 'P.‸G'), 'Owner')).toBe(result);
  expect(renamed(source.replace('{', '‸{'), 'Owner')).toBe(result);
  expect(prepareRename(...openAt(source.replace('{', '‸{')))?.placeholder).toBe('GId');
});

test('a name is spelled as each place needs', () => {
  const source = lines('T> Id%, ‸A', 'T.index@ ["A"]', 'T.unique@ A', 'T& "{A}"');
  expect(renamed(source, 'B')).toBe(lines('T> Id%, B', 'T.index@ ["B"]', 'T.unique@ B', 'T& "{B}"'));
  const spaced = lines('T> Id%, "No. 1"', 'T.index@ ["No. 1"]', 'T.unique@ "No. 1"', 'T& "{No\\u002e 1}"');
  expect(renamed(source, 'No. 1')).toBe(spaced);
  expect(renamed(source, '"No. 1"')).toBe(spaced);
});

test('it works past a broken line, with CRLF and emoji', () => {
  expectRename('"😀"> Id%, "🎉", ‸§\r\n???\r\n"😀".§.required@ true\r\n"😀".§', 'A', 'Bee');
});

test.each([
  ['‸A> Id%\nB> Id%', 'B', 'already a table named "B"'],
  ['‸A> Id%\nB> Id%, {A, CId', 'C', 'already has a field named "CId"'],
  ['‸A> Id%', ' ', 'cannot be empty'],
  ['‸A> Id%', 'x'.repeat(64), 'Postgres keeps only 63'],
  ['A> Id%\nA+ |‸a\nA+ |b', 'b', 'already captured'],
  ['A> Id%, N\nB> Id%, X{A, ‸Y~B, N\nB& "{A.N}"', 'A', 'display format'],
])('a harmful rename is refused: %j to %j', (source, name, reason) => {
  expect(() => renamed(source, name)).toThrow(reason);
});

test('there is nothing to rename in a value, a comment or an unknown name', () => {
  for (const marked of ['A> N\nA+ te‸xt', '// ‸A', 'A> {‸B']) expect(prepareRename(...openAt(marked))).toBeUndefined();
});

test.each([
  ['A> Id%\nB> {‸A', 0, 'A'],
  ['G= N\nA> Id%, ...G\nB> ~A.‸N', 0, 'N'],
  ['A> Id%\nB> {A\nB& "{AI‸d}"', 1, '{A'],
  ['A> Id%, ~A\nA+ |a\nA+ |a\nA+ [‸a]', 2, 'a'],
  ['E? x, "y"\nA> ~E\nA+ ‸Y', 0, '"y"'],
])('the definition in %j', (marked, line, text) => {
  const [document, position] = openAt(marked);
  const { range } = definition(document, position)!;
  expect([range.start.line, textIn(document, range)]).toEqual([line, text]);
});

test('references and highlights', () => {
  const [document, position] = openAt(lines('A> Id%, ‸N', 'B> Id%, N, ~A.N', 'A.unique@ N', 'A& "{N}"'));
  const places = (found) => found.map(({ range: { start } }) => `${start.line}:${start.character}`);
  expect(places(references(document, position, false))).toEqual(['1:14', '2:10', '3:5']);
  expect(places(references(document, position, true))).toEqual(['0:8', '1:14', '2:10', '3:5']);
  expect(highlights(document, position).map(({ kind }) => kind)).toEqual([3, 2, 2, 2]);
});
