import { ErrorCodes, ResponseError } from 'vscode-languageserver';

/** The protocol allows work only between `initialize` and `shutdown`. */
export class Lifecycle {
  private state: 'new' | 'running' | 'shut down' = 'new';

  get isRunning(): boolean {
    return this.state === 'running';
  }

  initialize(): void {
    if (this.state !== 'new') throw new ResponseError(ErrorCodes.InvalidRequest, 'The server was initialized before.');
    this.state = 'running';
  }

  shutDown(): void {
    this.checkRunning();
    this.state = 'shut down';
  }

  /** Refuses a request that comes too early or too late. */
  checkRunning(): void {
    if (this.state === 'new') throw new ResponseError(ErrorCodes.ServerNotInitialized, 'Send "initialize" first.');
    if (this.state === 'shut down')
      throw new ResponseError(ErrorCodes.InvalidRequest, 'The server has shut down, and takes only "exit".');
  }
}
