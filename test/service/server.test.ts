import { expect, test } from 'vitest';
import { cts } from '../support/cli';
import { edited, URI } from '../support/editor';
import { startServer } from '../support/lsp-client';

const textDocument = { uri: URI };
const at = (line, character) => ({ line, character });
const span = (line, from, to = from) => ({ start: at(line, from), end: at(line, to) });
const opening = (text) => ({ textDocument: { uri: URI, languageId: 'cts', version: 1, text } });

test('diagnostics follow incremental and full changes, and go when the file is closed', async () => {
  const server = await startServer();
  const after = async (version, method, params) => {
    const published = server.diagnostics(version);
    await server.notify(`textDocument/${method}`, params);
    return (await published).map(({ code, range }) => ({ code, range }));
  };
  const change = (version, ...contentChanges) =>
    after(version, 'didChange', { textDocument: { uri: URI, version }, contentChanges });

  expect(await after(1, 'didOpen', opening('Shop> Id%\r\n"😀"> Id%, {Shp\r\n'))).toEqual([
    { code: 'unknown-table', range: span(1, 12, 15) },
  ]);
  expect(await change(2, { range: span(0, 0), text: '\r\n' }, { range: span(2, 14), text: 'o' })).toEqual([]);
  expect(await change(3, { text: 'A>' })).toEqual([{ code: 'empty-table', range: span(0, 0, 1) }]);
  expect(await after(undefined, 'didClose', { textDocument })).toEqual([]);
  expect(await server.request('textDocument/hover', { textDocument, position: at(0, 0) })).toBeNull();
  await server.request('shutdown');
  await server.notify('exit');
  expect([await server.exited, server.stderr()]).toEqual([0, '']);
});

test('every feature answers', async () => {
  const text = 'Shop> Id%, Name\nItem>Id%,\n  {Shop, ~Kind\nShop+ Corner\n';
  const server = await startServer({
    textDocument: {
      completion: { completionItem: { snippetSupport: true } },
      rename: { prepareSupport: true },
      documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    },
    workspace: { applyEdit: true },
  });
  await server.notify('textDocument/didOpen', opening(text));
  const ask = (method, params = {}) =>
    server.request<never>(`textDocument/${method}`, {
      textDocument,
      position: at(2, 4),
      range: span(2, 11),
      ...params,
    });

  expect(JSON.stringify(await ask('hover'))).toContain('CREATE TABLE');
  expect(await ask('definition')).toEqual({ uri: URI, range: span(0, 0, 4) });
  expect(await ask('references', { context: { includeDeclaration: false } })).toHaveLength(2);
  expect(await ask('documentHighlight')).toHaveLength(3);
  expect(await ask('prepareRename')).toEqual({ range: span(2, 3, 7), placeholder: 'Shop' });
  expect(edited(text, (await ask('rename', { newName: 'Store' }))['changes'][URI])).toBe(
    text.replaceAll('Shop', 'Store'),
  );
  await expect(ask('rename', { newName: 'Item' })).rejects.toThrow(/^There is already a table named "Item"\.$/);
  expect(await ask('completion')).toMatchObject({ items: [{ label: 'Shop' }, { label: 'Item' }] });
  expect(JSON.stringify(await ask('completion', { position: at(4, 0) }))).toContain('${1:Table}');
  expect(await ask('codeAction', { context: { diagnostics: [] } })).toMatchObject([
    { title: 'Create the enum "Kind"' },
    { title: 'Create the table "Kind"' },
  ]);
  expect(await ask('signatureHelp', { position: at(3, 6) })).toMatchObject({ signatures: [{ label: 'Shop+ Name' }] });
  expect(await ask('inlayHint', { range: span(3, 0, 12) })).toMatchObject([{ label: 'Name:', position: at(3, 6) }]);
  expect(await ask('documentSymbol')).toMatchObject([{ name: 'Shop' }, { name: 'Item' }, { name: 'Shop+' }]);
  expect(await ask('foldingRange')).toEqual([{ startLine: 1, endLine: 2 }]);
  expect(await ask('formatting')).toEqual([{ range: span(1, 5), newText: ' ' }]);
  expect(await ask('rangeFormatting')).toEqual([]);
  expect((await ask('semanticTokens/full'))['data']).toHaveLength(8 * 5);
  expect((await ask('semanticTokens/range'))['data']).toHaveLength(3 * 5);
});

test('a plain client gets plain answers, and the end of stdin ends the server', async () => {
  const server = await startServer({}, [`--clientProcessId=${process.pid}`]);
  expect(server.capabilities).toMatchObject({ renameProvider: true, semanticTokensProvider: { full: true } });
  await server.notify('textDocument/didOpen', opening(''));
  const list = JSON.stringify(await server.request('textDocument/completion', { textDocument, position: at(0, 0) }));
  expect(list).toContain('"newText":"Table> Id%, Name"');
  expect(list).not.toContain('insertTextFormat');
  server.closeInput();
  expect([await server.exited, server.stderr()]).toEqual([1, '']);
});

test('a file as an argument is wrong usage', () => {
  expect(cts(['lsp', 'shop.cts'])).toMatchObject({ status: 2, stderr: expect.stringContaining('takes no files') });
});
