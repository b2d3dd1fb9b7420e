import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Connection } from 'vscode-languageserver';
import type { Client } from './client';
import { diagnostics } from './diagnostics';
import type { OpenDocument } from './document';

/** An analysis that takes longer makes the next one wait as long, so that a burst of keystrokes costs only one. */
const SLOW_MS = 50;

/** Sends diagnostics after changes, always for the newest version. */
export class Publisher {
  private readonly waiting = new Map<OpenDocument, number>();
  private readonly costs = new WeakMap<OpenDocument, number>();

  constructor(
    private readonly connection: Connection,
    private readonly client: Client,
  ) {}

  schedule(document: OpenDocument, version: number): void {
    const isScheduled = this.waiting.has(document);
    this.waiting.set(document, version);
    if (isScheduled) return;
    this.inBackground(this.publishSoon(document));
  }

  withdraw(document: OpenDocument): void {
    this.waiting.delete(document);
    this.inBackground(this.connection.sendDiagnostics({ uri: document.uri, diagnostics: [] }));
  }

  /** Drops all that is not sent yet. */
  stop(): void {
    this.waiting.clear();
  }

  private inBackground(work: Promise<void>): void {
    work.catch((failure: unknown) => this.connection.console.error(`Cannot send diagnostics: ${String(failure)}`));
  }

  private async publishSoon(document: OpenDocument): Promise<void> {
    const cost = this.costs.get(document) ?? 0;
    await (cost > SLOW_MS ? sleep(cost) : nextTurn());
    await document.whenReady(() => this.publish(document));
  }

  private async publish(document: OpenDocument): Promise<void> {
    const version = this.waiting.get(document);
    if (version === undefined) return;
    this.waiting.delete(document);
    const started = performance.now();
    const found = this.client.diagnostics(diagnostics(document));
    this.costs.set(document, performance.now() - started);
    await this.connection.sendDiagnostics({ uri: document.uri, version, diagnostics: found });
  }
}
