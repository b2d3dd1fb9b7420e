import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Job, Outcome } from './job';

/** Compiles in a thread, one job at a time: a large file or a diagram must stall neither VS Code nor the server. */
export class Compiler {
  private worker: Worker | undefined;

  async compile(job: Job): Promise<Outcome> {
    this.worker ??= new Worker(join(__dirname, 'worker.cjs'));
    this.worker.postMessage(job);
    try {
      const [outcome] = (await once(this.worker, 'message')) as [Outcome];
      return outcome;
    } catch (failure) {
      this.dispose();
      const message = `The compiler failed: ${failure instanceof Error ? failure.message : String(failure)}`;
      const place = { line: 1, column: 1, endLine: 1, endColumn: 1 };
      return {
        output: undefined,
        diagnostics: [{ severity: 'error', code: 'internal', message, ...place }],
        schemas: [],
      };
    }
  }

  dispose(): void {
    void this.worker?.terminate();
    this.worker = undefined;
  }
}

export async function withCompiler<Result>(work: (compiler: Compiler) => Promise<Result>): Promise<Result> {
  const compiler = new Compiler();
  try {
    return await work(compiler);
  } finally {
    compiler.dispose();
  }
}
