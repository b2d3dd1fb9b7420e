import {
  DidChangeTextDocumentNotification,
  DidChangeWatchedFilesNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  TextDocumentSyncKind,
  type Connection,
  type TextDocumentItem,
} from 'vscode-languageserver';
import { isSqlPath } from '../schema/files/paths';
import type { Client } from './client';
import { OpenDocument } from './document';
import type { Lifecycle } from './lifecycle';
import { Publisher } from './publisher';
import type { Workspace } from './workspace';

const SQL_LANGUAGES = ['sql', 'postgres', 'pgsql'];

/** Not every editor watches files, and none watches them all. So the server also checks the disk, at most this often. */
const REFRESH_MS = 1000;

/** Keeps the workspace in step with the editor and the disk, and the editor's diagnostics with the workspace. */
export class Synchronizer {
  readonly documents = new Map<string, OpenDocument>();
  private readonly publisher: Publisher;
  private refreshedAt = 0;

  constructor(
    private readonly connection: Connection,
    private readonly client: Client,
    private readonly workspace: Workspace,
  ) {
    this.publisher = new Publisher(connection, client, workspace, this.documents);
  }

  listen(lifecycle: Lifecycle): void {
    const { connection, documents, publisher } = this;
    const whileRunning =
      <Params>(handle: (params: Params) => void) =>
      (params: Params): void => {
        if (!lifecycle.isRunning) return;
        handle(params);
        publisher.schedule();
      };
    connection.onInitialized(() => this.register());
    connection.onDidOpenTextDocument(whileRunning(({ textDocument }) => this.open(textDocument)));
    connection.onDidChangeTextDocument(
      whileRunning(({ textDocument: { uri, version }, contentChanges }) => {
        const document = documents.get(uri);
        if (!document) return;
        for (const change of contentChanges) document.change(change);
        publisher.versions.set(uri, version);
        this.refreshIfDue();
      }),
    );
    connection.onDidCloseTextDocument(whileRunning(({ textDocument }) => this.close(textDocument.uri)));
    connection.onDidSaveTextDocument(whileRunning(() => this.refresh()));
    connection.onDidChangeWatchedFiles(whileRunning(() => this.refresh()));
  }

  refresh(): void {
    if (this.workspace.refresh()) this.publisher.schedule();
    this.refreshedAt = performance.now();
  }

  refreshIfDue(): void {
    if (performance.now() - this.refreshedAt > REFRESH_MS) this.refresh();
  }

  stop(): void {
    this.publisher.stop();
  }

  private open({ uri, languageId, text, version }: TextDocumentItem): void {
    if (SQL_LANGUAGES.includes(languageId) && !isSqlPath(uri)) return;
    this.close(uri);
    this.refresh();
    this.documents.set(uri, new OpenDocument(this.workspace, uri, text));
    this.publisher.versions.set(uri, version);
  }

  private close(uri: string): void {
    this.documents.get(uri)?.close();
    this.documents.delete(uri);
    this.publisher.versions.delete(uri);
  }

  /** Of SQL files it asks only for the text, so that their own formatter and completion keep them. */
  private register(): void {
    const { client: editor, console } = this.connection;
    const documentSelector = SQL_LANGUAGES.map((language) => ({ scheme: 'file', language }));
    const syncKind = TextDocumentSyncKind.Incremental;
    const requests = this.client.sendsMoreDocuments
      ? [
          editor.register(DidChangeTextDocumentNotification.type, { documentSelector, syncKind }),
          editor.register(DidCloseTextDocumentNotification.type, { documentSelector }),
          editor.register(DidOpenTextDocumentNotification.type, { documentSelector }),
        ]
      : [];
    const watchers = [{ globPattern: '**/*.cts' }, { globPattern: '**/*.sql' }, { globPattern: '**/*.{csv,tsv,txt}' }];
    if (this.client.watchesFiles) requests.push(editor.register(DidChangeWatchedFilesNotification.type, { watchers }));
    Promise.all(requests).catch((failure: unknown) => console.warn(`Cannot follow other files: ${String(failure)}`));
  }
}
