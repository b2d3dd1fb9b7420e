import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Connection } from 'vscode-languageserver';
import type { Client } from './client';
import { allDiagnostics } from './diagnostics';
import type { OpenDocument } from './document';
import type { Workspace } from './workspace';

/** An analysis that takes longer makes the next one wait as long, so that a burst of keystrokes costs only one. */
const SLOW_MS = 50;

/** Sends the diagnostics of every file in the open documents' schemas, when they or the file's version have changed. */
export class Publisher {
  /** Of the open documents, by URI. */
  readonly versions = new Map<string, number>();
  private readonly sent = new Map<string, string>();
  private isScheduled = false;
  private cost = 0;

  constructor(
    private readonly connection: Connection,
    private readonly client: Client,
    private readonly workspace: Workspace,
    private readonly documents: ReadonlyMap<string, OpenDocument>,
  ) {}

  schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    this.publishSoon().catch((failure: unknown) => {
      this.isScheduled = false;
      this.connection.console.error(`Cannot send diagnostics: ${String(failure)}`);
    });
  }

  /** Drops all that is not sent yet. */
  stop(): void {
    this.isScheduled = false;
  }

  private async publishSoon(): Promise<void> {
    await (this.cost > SLOW_MS ? sleep(this.cost) : nextTurn());
    const started = performance.now();
    const loading = this.workspace.load();
    if (loading) return loading.then(() => this.publishSoon());
    if (!this.isScheduled) return;
    this.isScheduled = false;
    const found = allDiagnostics(this.documents.values());
    this.cost = performance.now() - started;
    // What is withdrawn goes first, since an editor may take two spellings of a URI for one file.
    const withdrawn = [...this.sent.keys()].filter((uri) => !found.has(uri) && this.sent.delete(uri));
    const sending = withdrawn.map((uri) => this.connection.sendDiagnostics({ uri, diagnostics: [] }));
    for (const [uri, diagnostics] of found) {
      const version = this.versions.get(uri);
      const params = {
        uri,
        ...(version !== undefined && { version }),
        diagnostics: this.client.diagnostics(uri, diagnostics),
      };
      const text = JSON.stringify(params);
      if (this.sent.get(uri) !== text) sending.push(this.connection.sendDiagnostics(params));
      this.sent.set(uri, text);
    }
    await Promise.all(sending);
  }
}
