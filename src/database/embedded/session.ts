import type { PGlite } from '@electric-sql/pglite';
import type { Connection } from '../connection';
import { pgliteConnection } from '../pglite';
import { guarded, requestForRows, withoutRequest } from './copy';
import { endsIdle, ROLLBACK, SYNC, typeOf } from './protocol';
import { ClientSettings, RESET_SETTINGS } from './settings';
import { ClientStatements } from './statements';
import { Turns } from './turns';

interface Client {
  readonly settings: ClientSettings;
  readonly statements: ClientStatements;
  /** Keeps its messages in order. */
  readonly order: Turns;
  /** Set while it has the session: in a transaction, or between a Parse and its Sync. */
  endTurn?: (() => void) | undefined;
  /** A COPY FROM STDIN and its rows so far. */
  copy?: Buffer[] | undefined;
}

const NOTHING = Buffer.alloc(0);
const IDLE_MS = 200;
const WAITS = 'waits for a client to end its open transaction, since the embedded database runs one at a time.';

/** PGlite has one session. This lends it to clients and to migrations in turn, each with its own settings. */
export class SharedSession {
  private readonly turns = new Turns();
  private readonly clients = new Map<number, Client>();
  private readonly statementNames = new Set<string>();
  private connection: Connection;
  /** Whose settings the session has. */
  private lastUser: Client | undefined;
  private hasWarned = false;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(
    private database: PGlite,
    private readonly log: ((line: string) => void) | undefined,
  ) {
    this.connection = pgliteConnection(database);
  }

  connect(id: number): void {
    const statements = new ClientStatements(id, this.statementNames);
    this.clients.set(id, { settings: new ClientSettings(), statements, order: new Turns() });
  }

  /** Runs one message of a client, and gives the answer. */
  async answer(id: number, message: Buffer): Promise<Buffer> {
    const client = this.clients.get(id);
    if (!client) return NOTHING;
    const done = await client.order.take();
    try {
      const type = typeOf(message);
      if (client.copy) {
        if (!'HS'.includes(type)) client.copy.push(message);
        if ('dHS'.includes(type)) return NOTHING;
        const whole = Buffer.concat(client.copy);
        client.copy = undefined;
        return withoutRequest(await this.inTurn(id, client, whole));
      }
      // These get no answer, so they would start a turn that never ends.
      if ('Xdcf'.includes(type) || (type === 'H' && !client.endTurn)) return NOTHING;
      const request = requestForRows(message);
      if (request) client.copy = [message];
      return request ?? (await this.inTurn(id, client, message));
    } finally {
      done();
    }
  }

  /** Rolls back what the client has left open. */
  async disconnect(id: number): Promise<void> {
    const client = this.clients.get(id);
    if (!client) return;
    this.clients.delete(id);
    await client.order.take().then((done) => done());
    const endTurn = client.endTurn ?? (await this.turns.take());
    try {
      // A Sync would commit a statement that is half sent, and after an error the server skips all until a Sync.
      if (client.endTurn) await this.send(Buffer.concat([ROLLBACK, SYNC, ROLLBACK]));
      await this.send(Buffer.concat([...client.statements.closeAll(), SYNC]));
      if (this.clients.size === 0) await this.connection.run('DISCARD ALL');
    } finally {
      endTurn();
    }
  }

  /** Runs `work` with default settings, while all clients wait. `restart` may first give another instance. */
  async alone<Result>(
    work: (connection: Connection) => Promise<Result>,
    restart?: () => Promise<PGlite>,
  ): Promise<Result> {
    const endTurn = await this.turns.take(() => this.log?.(`The migration ${WAITS}`));
    try {
      await this.switchTo(undefined);
      await this.connection.run(RESET_SETTINGS);
      await this.dropTemporaryTables();
      if (restart) await this.restart(restart);
      return await work(this.connection);
    } finally {
      endTurn();
    }
  }

  /** Runs `work` once, at the next pause of all clients, unless other work replaces it before. It may fail in silence. */
  whenIdle(work: (connection: Connection) => Promise<void>): void {
    const run = async (): Promise<void> => {
      this.idleTimer = undefined;
      const endTurn = await this.turns.take();
      try {
        await this.switchTo(undefined);
        await work(this.connection);
      } finally {
        endTurn();
      }
    };
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => void run().catch(() => undefined), IDLE_MS).unref();
  }

  /** Call this once the clients are disconnected. */
  async close(): Promise<void> {
    clearTimeout(this.idleTimer);
    const endTurn = await this.turns.take();
    await this.database.close().finally(endTurn);
  }

  private async inTurn(id: number, client: Client, message: Buffer): Promise<Buffer> {
    client.endTurn ??= await this.turns.take(() => this.warnOfWait());
    if (!this.clients.has(id)) return NOTHING;
    await this.switchTo(client);
    client.settings.notice(message);
    const answer = await this.send(guarded(client.statements.translate(message)));
    this.idleTimer?.refresh();
    if (endsIdle(answer)) {
      client.endTurn();
      client.endTurn = undefined;
      this.hasWarned = false;
    }
    return answer;
  }

  private warnOfWait(): void {
    if (this.hasWarned || ![...this.clients.values()].some(({ endTurn }) => endTurn)) return;
    this.hasWarned = true;
    this.log?.(`A query ${WAITS}`);
  }

  private async switchTo(client: Client | undefined): Promise<void> {
    const last = this.lastUser;
    if (client === last) return;
    this.lastUser = undefined;
    await last?.settings.saveAndReset(this.connection);
    this.lastUser = client;
    await client?.settings.restore(this.connection);
  }

  /** One with the name of a real table would get that table's changes. */
  private async dropTemporaryTables(): Promise<void> {
    const found = await this.connection.query(
      'SELECT 1 FROM pg_class WHERE relnamespace = pg_my_temp_schema() LIMIT 1',
    );
    if (found.length === 0) return;
    await this.connection.run('DISCARD TEMP');
    this.log?.("The clients' temporary tables were dropped, since a migration shares their session.");
  }

  private async restart(open: () => Promise<PGlite>): Promise<void> {
    await this.database.close();
    this.database = await open();
    this.connection = pgliteConnection(this.database);
    for (const { statements } of this.clients.values())
      for (const parse of statements.parses()) await this.send(Buffer.concat([parse, SYNC]));
  }

  private async send(messages: Buffer): Promise<Buffer> {
    const chunks: Buffer[] = [];
    await this.database.execProtocolRawStream(messages, { onRawData: (bytes) => chunks.push(Buffer.from(bytes)) });
    return Buffer.concat(chunks);
  }
}
