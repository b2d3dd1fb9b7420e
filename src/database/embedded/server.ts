import type { PGLiteSocketHandlerOptions } from '@electric-sql/pglite-socket';
import { once } from 'node:events';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { ConnectionError } from '../errors';
import type { SharedSession } from './session';

/** There is no password, so nothing but this machine may connect. */
const LOOPBACK = '127.0.0.1';

/** pglite-socket's own queue would let one client bind to what another has just parsed, and has no turn for migrations. */
type Queue = PGLiteSocketHandlerOptions['queryQueue'];

export const urlOf = (port: number): string => `postgres://postgres@${LOOPBACK}:${port}/postgres`;

/** The Postgres socket. A client that comes before `serve` waits. */
export class Listener {
  readonly address: AddressInfo;
  private readonly sockets = new Set<Socket>();
  private attach: ((socket: Socket) => void) | undefined;

  private constructor(private readonly server: Server) {
    this.address = server.address() as AddressInfo;
    server.on('connection', (socket) => {
      this.sockets.add(socket);
      socket.on('error', () => undefined).on('close', () => this.sockets.delete(socket));
      this.attach?.(socket);
    });
  }

  /** With the port 0, the system chooses a free one. */
  static async on(port: number): Promise<Listener> {
    const server = createServer().listen(port, LOOPBACK);
    await once(server, 'listening').catch((failure: NodeJS.ErrnoException) => {
      const reason =
        failure.code === 'EADDRINUSE' ? 'is in use by another program' : `cannot be used (${failure.code})`;
      throw new ConnectionError(`The port ${port} ${reason}.`);
    });
    return new Listener(server);
  }

  async serve(session: SharedSession): Promise<void> {
    const { PGLiteSocketHandler } = await import('@electric-sql/pglite-socket');
    const queue: Pick<Queue, 'enqueue' | 'clearQueueForHandler' | 'clearTransactionIfNeeded'> = {
      async enqueue(id, message, onData) {
        const answer = await session.answer(id, Buffer.from(message.buffer, message.byteOffset, message.length));
        onData(answer);
        return answer.length;
      },
      clearQueueForHandler: () => undefined,
      clearTransactionIfNeeded: () => Promise.resolve(),
    };
    this.attach = (socket) => {
      const handler = new PGLiteSocketHandler({ queryQueue: queue as Queue, closeOnDetach: true });
      session.connect(handler.handlerId);
      // This fails only if the database is closed already.
      const disconnect = (): void => void session.disconnect(handler.handlerId).catch(() => undefined);
      socket.on('close', disconnect);
      handler.addEventListener('error', () => {
        disconnect();
        socket.destroy();
      });
      void handler.attach(socket);
    };
    for (const socket of this.sockets) this.attach(socket);
  }

  /** Ends every connection, and each new one too. */
  disconnectAll(): void {
    this.attach = (socket) => socket.destroy();
    for (const socket of this.sockets) socket.destroy();
  }

  async close(): Promise<void> {
    const closed = once(this.server.close(), 'close');
    this.disconnectAll();
    await closed;
  }
}
