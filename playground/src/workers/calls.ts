// Calls to a worker's functions, as promises.
type Functions<Api> = { readonly [Name in keyof Api]: (...parameters: never[]) => unknown };

interface Call {
  readonly name: string;
  readonly parameters: never[];
}

type Answer = { readonly result: unknown } | { readonly failure: string };

/** What a call rejects with when its worker is stopped on purpose. */
export class Stopped extends Error {}

export function messageOf(failure: unknown): string {
  return failure instanceof Error ? failure.message : String(failure);
}

/** In a worker: answers the calls one after another. */
export function answerCalls(api: Functions<Record<string, unknown>>): void {
  let queue = Promise.resolve();
  addEventListener('message', ({ data: { name, parameters } }: MessageEvent<Call>) => {
    queue = queue.then(async () => {
      try {
        postMessage({ result: await api[name]?.(...parameters) } satisfies Answer);
      } catch (failure) {
        postMessage({ failure: messageOf(failure) } satisfies Answer);
      }
    });
  });
}

/** In the page: a worker that starts with the first call, and again after it was stopped. */
export class Remote<Api extends Functions<Api>> {
  private worker: Worker | undefined;
  private readonly waiting: { resolve(result: unknown): void; reject(failure: Error): void }[] = [];

  constructor(private readonly script: 'service' | 'compiler' | 'database') {}

  call<Name extends keyof Api & string>(
    name: Name,
    ...parameters: Parameters<Api[Name]>
  ): Promise<Awaited<ReturnType<Api[Name]>>> {
    (this.worker ??= this.start()).postMessage({ name, parameters });
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  stop(reason: Error = new Stopped()): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    for (const call of this.waiting.splice(0)) call.reject(reason);
  }

  private start(): Worker {
    const worker = new Worker(new URL(`${this.script}.js`, import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }: MessageEvent<Answer>) => {
      const call = this.waiting.shift();
      if ('failure' in data) call?.reject(new Error(data.failure));
      else call?.resolve(data.result);
    };
    worker.onerror = ({ message }) => this.stop(new Error(message || `The ${this.script} could not be loaded.`));
    return worker;
  }
}
