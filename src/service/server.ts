import {
  CodeActionKind,
  createConnection,
  LSPErrorCodes,
  ResponseError,
  TextDocumentSyncKind,
  type ClientCapabilities,
  type Connection,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from 'vscode-languageserver/node';
import { version } from '../../package.json';
import { loadParser, type CtsParser } from '../syntax/parser';
import * as service from '.';
import { Publisher } from './publisher';

type Documents = Map<string, service.OpenDocument>;

/** Speaks the Language Server Protocol on stdin and stdout. */
export async function serve(): Promise<void> {
  const parser = await loadParser();
  const connection = createConnection(process.stdin, process.stdout);
  const documents: Documents = new Map();
  connection.onInitialize(({ capabilities: client }) => {
    answerRequests(connection, documents, client);
    return { serverInfo: { name: 'cts', version }, capabilities: capabilitiesFor(client) };
  });
  followEdits(connection, documents, parser);
  connection.listen();
}

function capabilitiesFor({ textDocument }: ClientCapabilities): ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
    codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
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
    renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    // An editor that can ask for just the visible lines should not ask for the whole file after each edit.
    semanticTokensProvider: {
      legend: service.TOKEN_LEGEND,
      range: true,
      full: !textDocument?.semanticTokens?.requests?.range,
    },
    signatureHelpProvider: { triggerCharacters: ['+', ','] },
  };
}

function followEdits(connection: Connection, documents: Documents, parser: CtsParser): void {
  const publisher = new Publisher(connection);
  connection.onDidOpenTextDocument(({ textDocument: { uri, text, version } }) => {
    const document = new service.OpenDocument(parser, uri, text);
    documents.set(uri, document);
    publisher.schedule(document, version);
  });
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
    const document = documents.get(uri);
    if (!document) return;
    for (const change of contentChanges) document.change(change);
    publisher.schedule(document, version);
  });
  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    const document = documents.get(uri);
    documents.delete(uri);
    if (document) publisher.withdraw(document);
  });
}

function answerRequests(connection: Connection, documents: Documents, client: ClientCapabilities): void {
  const snippets = client.textDocument?.completion?.completionItem?.snippetSupport ?? false;
  const answer =
    <Params extends { textDocument: TextDocumentIdentifier }, Result>(
      feature: (document: service.OpenDocument, params: Params) => Result | undefined,
    ) =>
    (params: Params): Result | null => {
      const document = documents.get(params.textDocument.uri);
      try {
        return (document && feature(document, params)) ?? null;
      } catch (failure) {
        if (!(failure instanceof service.RenameRefusal)) throw failure;
        throw new ResponseError(LSPErrorCodes.RequestFailed, failure.message);
      }
    };

  connection.onCodeAction(answer((document, { range }) => service.codeActions(document, range)));
  connection.onCompletion(
    answer((document, { position, context }) =>
      service.completion(document, position, { snippets, trigger: context?.triggerCharacter }),
    ),
  );
  connection.onDefinition(answer((document, { position }) => service.definition(document, position)));
  connection.onDocumentFormatting(answer((document) => service.formatting(document)));
  connection.onDocumentHighlight(answer((document, { position }) => service.highlights(document, position)));
  connection.onDocumentRangeFormatting(answer((document, { range }) => service.formatting(document, range)));
  connection.onDocumentSymbol(answer(service.outline));
  connection.onFoldingRanges(answer(service.foldingRanges));
  connection.onHover(answer((document, { position }) => service.hover(document, position)));
  connection.onPrepareRename(answer((document, { position }) => service.prepareRename(document, position)));
  connection.onReferences(
    answer((document, { position, context }) => service.references(document, position, context.includeDeclaration)),
  );
  connection.onRenameRequest(answer((document, { position, newName }) => service.rename(document, position, newName)));
  connection.onSignatureHelp(answer((document, { position }) => service.signatureHelp(document, position)));
  const { inlayHint, semanticTokens } = connection.languages;
  inlayHint.on(answer((document, { range }) => service.inlayHints(document, range)));
  semanticTokens.on(answer((document) => service.semanticTokens(document)));
  semanticTokens.onRange(answer((document, { range }) => service.semanticTokens(document, range)));
}
