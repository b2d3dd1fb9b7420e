import { createConnection, TextDocumentSyncKind } from 'vscode-languageserver/node';
import { version } from '../../package.json';
import { loadParser } from '../syntax/parser';
import { OpenDocument } from './document';
import { Publisher } from './publisher';

/** Speaks the Language Server Protocol on stdin and stdout. */
export async function serve(): Promise<void> {
  const parser = await loadParser();
  const connection = createConnection(process.stdin, process.stdout);
  const publisher = new Publisher(connection);
  const documents = new Map<string, OpenDocument>();

  connection.onInitialize(() => ({
    serverInfo: { name: 'cts', version },
    capabilities: { textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental } },
  }));
  connection.onDidOpenTextDocument(({ textDocument: { uri, text, version } }) => {
    const document = new OpenDocument(parser, uri, text);
    documents.set(uri, document);
    publisher.schedule(document, version);
  });
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
    const document = documents.get(uri);
    if (!document) return;
    for (const change of contentChanges) document.change(change);
    publisher.schedule(document, version);
  });
  connection.onDidCloseTextDocument(async ({ textDocument: { uri } }) => {
    const document = documents.get(uri);
    documents.delete(uri);
    if (document) await publisher.withdraw(document);
  });
  connection.listen();
}
