import { describe, expect, test } from 'vitest';
import { CompletionItemKind, ErrorCodes, SymbolKind } from 'vscode-languageserver';
import { lines } from '../support/compile';
import { edited, URI } from '../support/editor';
import { connectToServer, startServer } from '../support/lsp-client';

const TEXT = lines('My_Shop> Id%, Name, Size%', 'Item> Id%, {My_Shp', 'Kind? a', 'Kind? b', 'My_Shop+ Corner, 3');
const textDocument = { uri: URI };
const opening = { textDocument: { uri: URI, languageId: 'cts', version: 1, text: TEXT } };
const at = (line, character) => ({ position: { line, character } });
const TYPO = { range: { start: at(1, 13).position, end: at(1, 13).position }, context: { diagnostics: [] } };
const numbersTo = (last) => Array.from({ length: last }, (_, index) => index + 1);

async function openWith(capabilities) {
  const server = await startServer(capabilities);
  const published = server.diagnostics(1);
  await server.notify('textDocument/didOpen', opening);
  const ask = (method, params = {}) => server.request<never>(`textDocument/${method}`, { textDocument, ...params });
  return { server, ask, duplicate: (await published).at(-1)! };
}

describe("the client's capabilities", () => {
  test('one that declares everything gets everything', async () => {
    const { server, ask, duplicate } = await openWith({
      textDocument: {
        codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } }, isPreferredSupport: true },
        completion: { completionItem: { labelDetailsSupport: true }, completionItemKind: { valueSet: numbersTo(25) } },
        documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: numbersTo(26) } },
        hover: { contentFormat: ['markdown', 'plaintext'] },
        publishDiagnostics: { relatedInformation: true },
        signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
      },
    });
    expect(server.capabilities.codeActionProvider).toEqual({ codeActionKinds: ['quickfix'] });
    expect(duplicate.relatedInformation).toHaveLength(1);
    expect((await ask('hover', at(0, 0)))['contents']).toEqual({
      kind: 'markdown',
      value: expect.stringContaining('table **My\\_Shop**'),
    });
    expect((await ask('documentSymbol'))[0]).toMatchObject({
      kind: SymbolKind.Struct,
      children: [{ name: 'Id', kind: SymbolKind.Key }, { name: 'Name' }, { name: 'Size' }],
    });
    expect((await ask('completion', at(1, 12)))['items'][0]).toMatchObject({
      kind: CompletionItemKind.Struct,
      labelDetails: { description: 'table' },
    });
    expect(await ask('signatureHelp', at(4, 9))).toMatchObject({
      signatures: [{ parameters: [{ label: [9, 13] }, { label: [15, 19] }] }],
    });
    expect(await ask('codeAction', TYPO)).toMatchObject([
      { kind: 'quickfix', isPreferred: true, edit: {} },
      { kind: 'quickfix' },
    ]);
    expect(await ask('codeAction', { ...TYPO, context: { diagnostics: [], only: ['source.fixAll'] } })).toEqual([]);
  });

  test('one that declares nothing gets the first forms of the protocol', async () => {
    const { server, ask, duplicate } = await openWith({});
    expect(duplicate).not.toHaveProperty('relatedInformation');
    expect(duplicate.message).toMatch(/\nLine 3: \S/);

    const { kind, value } = (await ask('hover', at(0, 0)))['contents'] as Record<string, string>;
    expect(kind).toBe('plaintext');
    expect(value).toMatch(/^table My_Shop\n\n3 fields, 1 record\.\n\nPostgres:\nCREATE TABLE "My_Shop"/);
    expect(value).not.toMatch(/[`*\\]/);

    const symbols: { kind: number }[] = await ask('documentSymbol');
    const location = { uri: URI, range: expect.anything() };
    expect(symbols.slice(0, 2)).toEqual([
      { name: 'My_Shop', kind: SymbolKind.Class, location },
      { name: 'Id', kind: SymbolKind.Field, location, containerName: 'My_Shop' },
    ]);
    expect(symbols.filter((symbol) => symbol.kind > SymbolKind.Array)).toEqual([]);

    for (const place of [at(1, 12), at(0, 18)]) {
      const items: { kind: number }[] = (await ask('completion', place))['items'];
      expect(items).not.toEqual([]);
      expect(items.filter((item) => item.kind > CompletionItemKind.Reference || 'labelDetails' in item)).toEqual([]);
    }
    expect(await ask('signatureHelp', at(4, 9))).toMatchObject({
      signatures: [{ parameters: [{ label: 'Name' }, { label: 'Size' }] }],
    });
    expect(server.capabilities).not.toHaveProperty('codeActionProvider');
    expect(await ask('codeAction', TYPO)).toEqual([]);
  });

  test('a preference for plain text stands, and without literals a quick fix is a command', async () => {
    const { server, ask } = await openWith({
      textDocument: { hover: { contentFormat: ['plaintext', 'markdown'] } },
      workspace: { applyEdit: true },
    });
    expect(await ask('hover', at(0, 0))).toMatchObject({ contents: { kind: 'plaintext' } });
    const [{ title, ...command }]: { title: string; command: string }[] = await ask('codeAction', TYPO);
    expect(title).toBe('Change to "My_Shop"');
    expect(server.capabilities).toMatchObject({
      codeActionProvider: true,
      executeCommandProvider: { commands: [command.command] },
    });

    let text = TEXT;
    server.answer('workspace/applyEdit', ({ edit }) => {
      text = edited(text, edit.changes[URI]);
      return { applied: true };
    });
    await server.request('workspace/executeCommand', command);
    expect(text).toBe(TEXT.replace('My_Shp', 'My_Shop'));
    server.answer('workspace/applyEdit', () => ({ applied: false, failureReason: 'Read-only' }));
    await expect(server.request('workspace/executeCommand', command)).rejects.toThrow('Read-only');
    await expect(server.request('workspace/executeCommand', { command: 'other' })).rejects.toMatchObject({
      code: ErrorCodes.InvalidParams,
    });
  });
});

test('the server works only between initialize and shutdown', async () => {
  const server = connectToServer();
  const params = { textDocument, ...at(0, 0), processId: null, rootUri: null, capabilities: {} };
  const codesOf = (...methods) =>
    Promise.all(methods.map((method) => server.request(method, params).catch(({ code }) => code)));
  const { InvalidRequest, MethodNotFound, ServerNotInitialized } = ErrorCodes;

  await server.notify('textDocument/didOpen', opening);
  expect(await codesOf('textDocument/hover', 'unknown')).toEqual([ServerNotInitialized, ServerNotInitialized]);
  await server.request('initialize', params);
  expect(await codesOf('textDocument/hover', 'unknown', 'initialize')).toEqual([null, MethodNotFound, InvalidRequest]);

  expect(await server.request('shutdown')).toBeNull();
  let hasPublished = false;
  void server.diagnostics(1).then(() => (hasPublished = true));
  await server.notify('textDocument/didOpen', opening);
  const late = ['textDocument/hover', 'textDocument/inlayHint', 'workspace/executeCommand', 'unknown', 'initialize'];
  expect(await codesOf(...late)).toEqual(late.map(() => InvalidRequest));
  await expect(server.request('shutdown')).rejects.toMatchObject({ code: InvalidRequest });
  await server.notify('exit');
  expect([await server.exited, server.stderr(), hasPublished]).toEqual([0, '', false]);
});
