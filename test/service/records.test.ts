import { expect, test } from 'vitest';
import { completion } from '../../src/service/completion';
import { codeActions } from '../../src/service/fixes';
import { inlayHints } from '../../src/service/inlay-hints';
import { rename } from '../../src/service/rename';
import { signatureHelp } from '../../src/service/signature-help';
import { lines } from '../support/compile';
import { edited, editedAll, open, openAmong, openAt, URI, wholeOf } from '../support/editor';

const v2 = (...rest: string[]) => lines('ctsVersion@ 2', 'T> Id%, Name, Note, Phone', ...rest);

test('hints and signatures follow columns@', () => {
  const [document, position] = openAt(v2('T.columns@ Phone, Id', 'T+ 555, ‸7'));
  expect(inlayHints(document, wholeOf(document)).map(({ label }) => label)).toEqual(['Phone:', 'Id:']);
  expect(signatureHelp(document, position)).toMatchObject({
    signatures: [{ label: 'T+ Phone, Id' }],
    activeParameter: 1,
  });
});

test('columns@ completes the fields that it lacks', () => {
  const [document, position] = openAt(v2('T.columns@ Phone, ‸'));
  expect(completion(document, position, {}).items.map(({ label }) => label)).toEqual(['Id', 'Name', 'Note']);
});

test('a quick fix adds columns@ to a table with records', () => {
  const [document, position] = openAt(v2('T+ a‸, b'));
  const [action] = codeActions(document, { start: position, end: position });
  const text = edited(v2('T+ a, b'), action!.edit!.changes![URI]!);
  expect(text).toBe(v2('T.columns@ Name, Note, Phone', 'T+ a, b'));
  expect(codeActions(open(text), { start: position, end: position })).toEqual([]);
});

test('a rename reaches columns@, sync@ and the header of a file', () => {
  const schema = (name: string) =>
    lines('ctsVersion@ 2', `T> Id%, ${name}^, B`, `T.columns@ B, ${name}`, `T.sync@ ${name}`, 'T.records@ t.csv');
  const files = { 'a.cts': schema('Name'), 't.csv': 'B;name\nb;n\n' };
  const { document, position } = openAmong({ ...files, 'a.cts': files['a.cts'].replace('Name', 'Na‸me') });
  expect(editedAll(files, rename(document, position, 'Title')!.changes!)).toEqual({
    'a.cts': schema('Title'),
    't.csv': 'B;Title\nb;n\n',
  });
});
