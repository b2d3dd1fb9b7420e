import type { DiagnosticList } from '../diagnostic-list';
import { messageOf, Remote, Stopped } from '../workers/calls';
import type { CompilerApi } from '../workers/compiler';

export type Compiler = Remote<CompilerApi>;

/** A job that has run this long is given up for a newer one. */
const PATIENCE_MS = 8000;

/** Runs a pane's job in a worker of its own: one at a time, and again if the text changed meanwhile. */
export class Follower {
  private readonly compiler: Compiler = new Remote('compiler');
  private isStale = false;
  private busySince: number | undefined;

  constructor(
    private readonly element: HTMLElement,
    private readonly list: DiagnosticList,
    private readonly job: (compiler: Compiler) => Promise<void>,
  ) {}

  refresh(): void {
    this.isStale = true;
    if (this.busySince === undefined) void this.catchUp();
    else if (performance.now() - this.busySince > PATIENCE_MS) this.compiler.stop();
  }

  dispose(): void {
    this.isStale = false;
    this.compiler.stop();
  }

  private async catchUp(): Promise<void> {
    this.element.ariaBusy = 'true';
    while (this.isStale) {
      this.isStale = false;
      this.busySince = performance.now();
      try {
        await this.job(this.compiler);
      } catch (failure) {
        if (!(failure instanceof Stopped)) this.list.showFailure(messageOf(failure));
      }
    }
    this.busySince = undefined;
    this.element.ariaBusy = 'false';
  }
}
