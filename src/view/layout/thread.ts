import type { Job, Layout } from './model';
import script from './worker.ts?bundled';

/** Lays out in a worker, one job at a time. The worker's script is embedded, so a page has nothing more to load. */
export class LayoutThread {
  private readonly address = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  private worker: Worker | undefined;

  run(job: Job): Promise<Layout> {
    const worker = (this.worker ??= new Worker(this.address));
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<Layout>) => resolve(data);
      worker.onerror = ({ message }) => {
        worker.terminate();
        this.worker = undefined;
        reject(new Error(message || 'This page may not start a worker.'));
      };
      worker.postMessage(job);
    });
  }

  dispose(): void {
    this.worker?.terminate();
    URL.revokeObjectURL(this.address);
  }
}
