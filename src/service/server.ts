import {
  CodeActionKind,
  createConnection,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  TextDocumentSyncKind,
  type Connection,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  WorkspaceEdit,
} from 'vscode-languageserver/node';
import { version } from '../../package.json';
import { loadParser, type CtsParser } from '../syntax/parser';
import * as service from '.';
import { APPLY_FIX, Client } from './client';
import { Lifecycle } from './lifecycle';
import { Publisher } from './publisher';

/** What the handlers share, from `initialize` on. */
interface Session {
  readonly connection: Connection;
  readonly lifecycle: Lifecycle;
  readonly client: Client;
  readonly documents: Map<string, service.OpenDocument>;
}

/** Speaks the Language Server Protocol on stdin and stdout. */
export async function serve(): Promise<void> {
  const parser = await loadParser();
  const connection = createConnection(process.stdin, process.stdout);
  const lifecycle = new Lifecycle();
  let publisher: Publisher | undefined;
  connection.onInitialize(({ capabilities }) => {
    lifecycle.initialize();
    const client = new Client(capabilities);
    const session: Session = { connection, lifecycle, client, documents: new Map() };
    publisher = new Publisher(connection, client);
    followEdits(session, publisher, parser);
    answerRequests(session);
    return { serverInfo: { name: 'cts', version }, capabilities: capabilitiesFor(client) };
  });
  connection.onShutdown(() => {
    lifecycle.shutDown();
    publisher?.stop();
  });
  // Takes each request that has no handler, which before `initialize` is nearly every one.
  connection.onRequest((method) => {
    lifecycle.checkRunning();
    throw new ResponseError(ErrorCodes.MethodNotFound, `Unhandled method ${method}`);
  });
  connection.listen();
}

function capabilitiesFor(client: Client): ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
    ...client.offers,
    completionProvider: { triggerCharacters: service.TRIGGER_CHARACTERS },
    definitionProvider: true,
    documentFormattingProvider: true,
    documentHighlightProvider: true,
    documentRangeFormattingProvider: true,
    documentSymbolProvider: true,
    foldingRangeProvider: true,
    hoverProvider: true,
    inlayHintProvider: true,
    referencesProvider: true,
    // An editor that can ask for just the visible lines should not ask for the whole file after each edit.
    semanticTokensProvider: {
      legend: service.TOKEN_LEGEND,
      range: true,
      full: !client.asksForTokenRanges,
    },
    signatureHelpProvider: { triggerCharacters: ['+', ','] },
  };
}

function followEdits({ connection, lifecycle, documents }: Session, publisher: Publisher, parser: CtsParser): void {
  connection.onDidOpenTextDocument(({ textDocument: { uri, text, version } }) => {
    if (!lifecycle.isRunning) return;
    const document = new service.OpenDocument(parser, uri, text);
    documents.set(uri, document);
    publisher.schedule(document, version);
  });
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
    const document = documents.get(uri);
    if (!document || !lifecycle.isRunning) return;
    for (const change of contentChanges) document.change(change);
    publisher.schedule(document, version);
  });
  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    const document = documents.get(uri);
    documents.delete(uri);
    if (document && lifecycle.isRunning) publisher.withdraw(document);
  });
}

function answerRequests({ connection, lifecycle, client, documents }: Session): void {
  const answer =
    <Params extends { textDocument: TextDocumentIdentifier }, Result>(
      feature: (document: service.OpenDocument, params: Params) => Result | undefined,
    ) =>
    async (params: Params): Promise<Result | null> => {
      lifecycle.checkRunning();
      const document = documents.get(params.textDocument.uri);
      try {
        return (await document?.whenReady(() => feature(document, params))) ?? null;
      } catch (failure) {
        if (!(failure instanceof service.RenameRefusal)) throw failure;
        throw new ResponseError(LSPErrorCodes.RequestFailed, failure.message);
      }
    };

  connection.onCodeAction(
    answer((document, { range, context }) =>
      wantsQuickFixes(context?.only) ? client.codeActions(service.codeActions(document, range)) : [],
    ),
  );
  connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
    lifecycle.checkRunning();
    if (command !== APPLY_FIX || !WorkspaceEdit.is(edit))
      throw new ResponseError(ErrorCodes.InvalidParams, `The only command is ${APPLY_FIX}, and it takes an edit.`);
    const { applied, failureReason } = await connection.workspace.applyEdit({ edit });
    if (!applied)
      throw new ResponseError(LSPErrorCodes.RequestFailed, failureReason ?? 'The editor did not apply the fix.');
  });
  connection.onCompletion(
    answer((document, { position, context }) =>
      client.completions(
        service.completion(document, position, {
          snippets: client.expandsSnippets,
          trigger: context?.triggerCharacter,
        }),
      ),
    ),
  );
  connection.onDefinition(answer((document, { position }) => service.definition(document, position)));
  connection.onDocumentFormatting(answer((document) => service.formatting(document)));
  connection.onDocumentHighlight(answer((document, { position }) => service.highlights(document, position)));
  connection.onDocumentRangeFormatting(answer((document, { range }) => service.formatting(document, range)));
  connection.onDocumentSymbol(answer((document) => client.symbols(document.uri, service.outline(document))));
  connection.onFoldingRanges(answer(service.foldingRanges));
  connection.onHover(answer((document, { position }) => service.hover(document, position, client.hoverFormat)));
  connection.onPrepareRename(answer((document, { position }) => service.prepareRename(document, position)));
  connection.onReferences(
    answer((document, { position, context }) => service.references(document, position, context.includeDeclaration)),
  );
  connection.onRenameRequest(answer((document, { position, newName }) => service.rename(document, position, newName)));
  connection.onSignatureHelp(
    answer((document, { position }) => client.signatureHelp(service.signatureHelp(document, position))),
  );
  const { inlayHint, semanticTokens } = connection.languages;
  inlayHint.on(answer((document, { range }) => service.inlayHints(document, range)));
  semanticTokens.on(answer((document) => service.semanticTokens(document)));
  semanticTokens.onRange(answer((document, { range }) => service.semanticTokens(document, range)));
}

function wantsQuickFixes(only: readonly CodeActionKind[] | undefined): boolean {
  return !only || only.includes(CodeActionKind.QuickFix) || only.includes(CodeActionKind.Empty);
}
