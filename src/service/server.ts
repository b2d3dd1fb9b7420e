import {
  CodeActionKind,
  createConnection,
  ErrorCodes,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  TextDocumentSyncKind,
  type Connection,
  type RenameParams,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  WorkspaceEdit,
} from 'vscode-languageserver/node';
import { version } from '../../package.json';
import { loadParser } from '../syntax/parser';
import * as service from '.';
import { APPLY_FIX, Client } from './client';
import { Lifecycle } from './lifecycle';
import { Synchronizer } from './synchronizer';

/** What the handlers share, from `initialize` on. */
interface Session {
  readonly connection: Connection;
  readonly lifecycle: Lifecycle;
  readonly client: Client;
  readonly synchronizer: Synchronizer;
}

/** Speaks the Language Server Protocol on stdin and stdout. */
export async function serve(disk: service.Disk): Promise<void> {
  const parser = await loadParser();
  const connection = createConnection(process.stdin, process.stdout);
  const lifecycle = new Lifecycle();
  let synchronizer: Synchronizer | undefined;
  connection.onInitialize(({ capabilities }) => {
    lifecycle.initialize();
    const client = new Client(capabilities);
    synchronizer = new Synchronizer(connection, client, new service.Workspace(parser, disk));
    synchronizer.listen(lifecycle);
    answerRequests({ connection, lifecycle, client, synchronizer });
    return { serverInfo: { name: 'cts', version }, capabilities: capabilitiesFor(client) };
  });
  connection.onShutdown(() => {
    lifecycle.shutDown();
    synchronizer?.stop();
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
    textDocumentSync: { openClose: true, save: true, change: TextDocumentSyncKind.Incremental },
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

function answerRequests({ connection, lifecycle, client, synchronizer }: Session): void {
  const answer =
    <Params extends { textDocument: TextDocumentIdentifier }, Result>(
      feature: (document: service.OpenDocument, params: Params) => Result | undefined | Promise<Result | undefined>,
    ) =>
    async (params: Params): Promise<Result | null> => {
      lifecycle.checkRunning();
      synchronizer.refreshIfDue();
      const document = synchronizer.documents.get(params.textDocument.uri);
      if (!document || document.workspace.schemasOf(document.file).length === 0) return null;
      try {
        return (await document.whenReady(() => feature(document, params))) ?? null;
      } catch (failure) {
        if (!(failure instanceof service.RenameRefusal)) throw failure;
        throw new ResponseError(LSPErrorCodes.RequestFailed, failure.message);
      }
    };

  connection.onCodeAction(
    answer((document, { range, context }) =>
      wantsQuickFixes(context?.only) ? client.codeActions(document.uri, service.codeActions(document, range)) : [],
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
  const tell = (type: MessageType, message: string): void =>
    void connection.sendNotification(ShowMessageNotification.type, { type, message });
  const rename = answer(async (document, { position, newName }: RenameParams) => {
    const { text } = document;
    const histories = await service.loadHistories(document);
    if (document.text !== text) throw new ResponseError(LSPErrorCodes.ContentModified, 'The text has changed.');
    const renaming = await document.whenReady(() => service.rename(document, position, newName, histories));
    for (const message of renaming?.notices ?? []) tell(MessageType.Warning, message);
    if (renaming?.advice) tell(MessageType.Info, renaming.advice);
    return renaming && { changes: renaming.changes };
  });
  connection.onRenameRequest((params) => {
    // Edits for an old text of a closed file would damage it.
    synchronizer.refresh();
    return rename(params);
  });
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
