import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import type { TextEdit } from 'vscode-languageserver';
import * as service from '../../src/service';
import { allDiagnostics } from '../../src/service/diagnostics';
import { runJob } from '../../vscode/src/run-job';
import { folderWith } from '../support/cli';
import { lines } from '../support/compile';
import { edited, editedAll, nameOf, open, openAmong, uriOf, workspaceOn } from '../support/editor';
import { startServer } from '../support/lsp-client';

const FILES = {
  'main.cts': lines(
    'ctsVersion@ 2',
    'naming@ snake_case',
    'include@ parts/loans.cts, views.sql',
    'State? out, back',
    'Reader> Id%, Name',
  ),
  'parts/loans.cts': lines('// Loans', '// of books', 'Loan> Id%, {Reader, ~State'),
  'views.sql': lines('CREATE VIEW v AS', '  SELECT 1 AS n FROM reader;'),
};

/** With one text replaced in one file. */
const at = (name: string, from: string, to: string, files: Record<string, string> = FILES) =>
  openAmong({ ...files, [name]: files[name].replace(from, to) });
const place = ({ uri, range }) => `${nameOf(uri)}:${range.start.line}:${range.start.character}`;
const codes = (...documents) =>
  Object.fromEntries(
    [...allDiagnostics(documents)].map(([uri, found]) => [nameOf(uri), found.map(({ code }) => code)]),
  );

test('a part is checked in its schema, and each diagnostic is in its own file', () => {
  const { document } = at('parts/loans.cts', 'Loan>', '‸Reader> Id%, Name\nLoan>');
  expect(codes(document)).toEqual({ 'main.cts': ['duplicate-name'], 'parts/loans.cts': [], 'views.sql': [] });
  const [{ range, relatedInformation }] = allDiagnostics([document]).get(uriOf('main.cts'))!;
  expect([range.start.line, place(relatedInformation![0].location)]).toEqual([4, 'parts/loans.cts:2:0']);
});

test('unsaved text counts until its file is closed, and the disk after a refresh', () => {
  const { document, files } = at('parts/loans.cts', 'Loan', '‸Loan');
  const main = new service.OpenDocument(
    document.workspace,
    uriOf('main.cts'),
    files['main.cts'].replace('State?', 'Kind?'),
  );
  expect(service.diagnostics(document)).toMatchObject([{ code: 'unknown-type' }]);
  main.close();
  expect(service.diagnostics(document)).toEqual([]);
  expect(document.workspace.refresh()).toBe(false);
  delete files['views.sql'];
  expect(document.workspace.refresh()).toBe(true);
  expect(codes(document)['main.cts']).toEqual(['cannot-include']);
});

test('navigation crosses files', () => {
  const { document, position } = at('parts/loans.cts', '{Reader', '{Rea‸der');
  expect(place(service.definition(document, position)!)).toBe('main.cts:4:0');
  expect(service.references(document, position, false).map(place)).toEqual(['parts/loans.cts:2:12', 'views.sql:1:21']);
  expect(service.highlights(document, position)).toHaveLength(1);
  const path = at('main.cts', 'loans', 'lo‸ans');
  expect(place(service.definition(path.document, path.position)!)).toBe('parts/loans.cts:0:0');
});

test("a part's outline, folds, tokens and formatting are its own", () => {
  const { document } = at('parts/loans.cts', 'Loan> ', '‸Loan>');
  expect(service.outline(document)).toMatchObject([{ name: 'Loan', children: [{}, { name: 'ReaderId' }, {}] }]);
  expect(service.foldingRanges(document)).toEqual([{ startLine: 0, endLine: 1, kind: 'comment' }]);
  expect(service.semanticTokens(document).data.slice(0, 3)).toEqual([2, 0, 4]);
  expect(edited(document.text, service.formatting(document))).toBe(FILES['parts/loans.cts']);
  expect(service.formatting(at('views.sql', 'AS', '‸AS ').document)).toEqual([]);
});

test('a rename reaches every file of each schema that has the declaration', () => {
  const others = {
    'main2.cts': lines('ctsVersion@ 2', 'include@ shared.cts', 'B> Id%, ~Land'),
    'shared.cts': 'Land> Code',
  };
  const both = { ...others, 'main.cts': lines('ctsVersion@ 2', 'A> Id%, ~Land', 'include@ shared.cts') };
  for (const [marked, from, to] of [
    [at('parts/loans.cts', '{Reader', '{‸Reader'), /([rR])eader/g, '$1enter'],
    [at('main.cts', '~Land', '~‸Land', both), /Land/g, 'Renter'],
  ] as const) {
    const { document, position, files } = marked;
    const expected = Object.entries(files).map(([name, text]) => [name, text.replace(from, to)]);
    expect(editedAll(files, service.rename(document, position, 'Renter')!.changes)).toEqual(
      Object.fromEntries(expected),
    );
  }
  const { document, position } = at('main.cts', '~Land', '~‸Land', both);
  expect(() => service.rename(document, position, 'B')).toThrow('already a table');
});

test('a rename waits for a missing file', () => {
  const { document, position } = at('main.cts', 'views.sql\nState', 'gone.sql\n‸State');
  expect(() => service.rename(document, position, 'Kind')).toThrow('cannot be read');
});

test.each([
  ['include@ ‸', ['a, b.cts', 'parts/'], 'include@ "a, b.cts"'],
  ['include@ parts/‸', ['more.cts'], 'include@ parts/more.cts'],
  ['include@ "parts/m‸o"', ['more.cts'], 'include@ "parts/more.cts"'],
  ['include@ views.sql, parts/../parts/m‸', ['more.cts'], 'include@ views.sql, parts/../parts/more.cts'],
  ['A> Id%, {‸', ['Loan', 'Reader', 'A'], 'A> Id%, {Loan'],
])('completion at %j', (line, labels, result) => {
  const more = { ...FILES, 'a, b.cts': '', 'parts/more.cts': '', 'notes.txt': '' };
  const { document, position } = at('main.cts', 'Name\n', `Name\n${line}`, more);
  const { items } = service.completion(document, position, { snippets: false });
  expect(items.map(({ label }) => label)).toEqual(labels);
  expect(edited(document.text, [items[0].textEdit as TextEdit])).toBe(FILES['main.cts'] + result);
});

test.each([
  [
    at('parts/loans.cts', '~State', '~State=lo‸st'),
    'Add "lost" to the enum "State" in main.cts',
    FILES['main.cts'].replace('back', 'back, lost'),
  ],
  [
    openAmong({ 'main.cts': 'include@ b.cts', 'b.cts': 'include@ parts/c.cts', 'parts/c.cts': 'Log> ‸-, Line' }),
    'Add ctsVersion@ 2 in main.cts',
    'ctsVersion@ 2\ninclude@ b.cts',
  ],
])('a quick fix edits the file that needs it', ({ document, position, files }, title, main) => {
  const action = service
    .codeActions(document, { start: position, end: position })
    .find((found) => found.title === title);
  expect(editedAll(files, action!.edit!.changes!)).toEqual({ ...files, 'main.cts': main });
});

test('without a disk, open documents include each other', () => {
  const { workspace } = open(lines('ctsVersion@ 2', 'include@ part.cts', 'A> Id%'));
  expect(service.diagnostics(new service.OpenDocument(workspace, uriOf('part.cts'), 'B> Id%, {A'))).toEqual([]);
});

test('an SQL file that no schema includes is none of our business', () => {
  expect(codes(new service.OpenDocument(workspaceOn(FILES), uriOf('seed.sql'), 'DROP it'))).toEqual({});
});

function folderOfFiles() {
  const folder = folderWith({});
  for (const name of ['.git', 'parts']) mkdirSync(join(folder, name));
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  return { path: (name) => join(folder, name), uri: (name) => pathToFileURL(join(folder, name)).href };
}

test('the server follows the disk and unsaved SQL, and withdraws what no open file needs', async () => {
  const { path, uri } = folderOfFiles();
  const server = await startServer();
  const published = () =>
    expect.poll(
      () =>
        Object.entries(server.published).flatMap(([file, found]) => found.map((code) => `${basename(file)} ${code}`)),
      { timeout: 30_000 },
    );
  const opening = (name, languageId, text) =>
    server.notify('textDocument/didOpen', { textDocument: { uri: uri(name), languageId, version: 1, text } });
  const closing = (name) => server.notify('textDocument/didClose', { textDocument: { uri: uri(name) } });

  await opening('parts/loans.cts', 'cts', FILES['parts/loans.cts']);
  await opening('views.sql', 'sql', 'CREATE VIEW;');
  await published().toEqual(['views.sql sql-syntax']);
  await closing('views.sql');
  await published().toEqual([]);

  // No event tells of this change.
  writeFileSync(path('views.sql'), "\nCREATE FUNCTION f() RETURNS bigint LANGUAGE sql AS 'SELECT id FROM loan';");
  const position = { line: 2, character: 0 };
  const renaming = { textDocument: { uri: uri('parts/loans.cts') }, position, newName: 'Hire' };
  await server.request('textDocument/rename', renaming);
  expect(server.messages).toEqual([
    expect.stringContaining('line 2 of views.sql'),
    expect.stringContaining('It adds the was@'),
  ]);
  mkdirSync(path('migrations'));
  writeFileSync(path('migrations/1_start.up.sql'), 'CREATE TABLE loan (id bigint);');
  expect(JSON.stringify(await server.request('textDocument/rename', renaming))).toContain('Hire.was@ loan');

  rmSync(path('views.sql'));
  await server.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: uri('views.sql'), type: 3 }] });
  await published().toEqual(['main.cts cannot-include']);
  await closing('parts/loans.cts');
  await published().toEqual([]);
  expect(server.stderr()).toBe('');
});

test("the extension compiles a part's whole schema, with the editor's text", async () => {
  const { path, uri } = folderOfFiles();
  const source = uri('parts/loans.cts');
  const compile = (text) => runJob({ source, open: [{ uri: uri('views.sql'), text }], target: 'postgres' });
  const { output, schemas } = await compile(readFileSync(path('views.sql'), 'utf8').replace('VIEW v', 'VIEW unsaved'));
  expect(output).toMatch(/TABLE "loan"[^]*TABLE "reader"[^]*VIEW unsaved/);
  expect(schemas).toEqual([Object.keys(FILES).map(uri)]);
  expect((await compile('\nDROP VIEW v')).diagnostics).toMatchObject([{ file: uri('views.sql'), line: 2 }]);
});
