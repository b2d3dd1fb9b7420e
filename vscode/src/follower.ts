import { workspace, type Disposable, type TextDocument, type Uri } from 'vscode';
import type { TargetName } from '../../src/emit/targets';
import type { Diagnostic } from '../../src/schema/diagnostics';
import { Compiler } from './compiler';
import { describe, firstError } from './messages';

const PAUSE_MS = 150;

/** Compiles a file again at each pause in typing. Through errors, it keeps the last good output. */
export class Follower implements Disposable {
  readonly source: Uri;
  output = '';
  /** The first error, else the first warning. */
  problem: Diagnostic | undefined;
  private readonly compiler = new Compiler();
  private readonly listener: Disposable;
  private timer: NodeJS.Timeout | undefined;
  private changed: TextDocument | undefined;
  private isBusy = false;

  constructor(
    document: TextDocument,
    private readonly target: TargetName,
    private readonly onUpdate: () => void,
  ) {
    this.source = document.uri;
    this.listener = workspace.onDidChangeTextDocument(({ document: edited, contentChanges }) => {
      if (contentChanges.length > 0 && edited.uri.toString() === this.source.toString())
        this.schedule(edited, PAUSE_MS);
    });
    this.schedule(document, 0);
  }

  /** What to say above the output. */
  get notice(): string | undefined {
    if (!this.problem) return undefined;
    const state = this.problem.severity === 'warning' ? 'Warning' : this.output ? 'Out of date' : 'Cannot compile';
    return `${state}. ${describe(this.source, this.problem)}`;
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listener.dispose();
    this.compiler.dispose();
  }

  private schedule(document: TextDocument, delay: number): void {
    this.changed = document;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.catchUp(), delay);
  }

  private async catchUp(): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;
    for (let document = this.changed; document; document = this.changed) {
      this.changed = undefined;
      const { output, diagnostics } = await this.compiler.compile({ text: document.getText(), target: this.target });
      this.output = output ?? this.output;
      this.problem = firstError(diagnostics) ?? diagnostics[0];
      this.onUpdate();
    }
    this.isBusy = false;
  }
}
