import type { Analysis } from '../../schema/resolve';
import type { Connection } from '../connection';
import { ConnectionError } from '../errors';
import { extensionsOf } from './extensions';
import type { DataFolder } from './folder';
import { openPglite } from './open';
import { ReadAhead } from './read-ahead';
import { vacuumLedger } from './records/ledger';
import { urlOf, type Listener } from './server';
import { SharedSession } from './session';
import { planStamp, writeStamp } from './stamp';
import { updateDatabase, type BeforeChange, type Update } from './update';

/** The database of `cts dev`: kept in a folder, and changed while clients use it. */
export class DevDatabase {
  private readonly readAhead = new ReadAhead();
  private isServing = false;
  /** A save does not wait for its stamp. That is made at the next pause or at the end, unless a client has written by then. */
  private unstamped: { readonly analysis: Analysis; readonly writes: string } | undefined;

  private constructor(
    private readonly folder: DataFolder,
    private readonly listener: Listener,
    private readonly session: SharedSession,
    private extensions: readonly string[],
  ) {}

  /** The folder must be locked. Clients wait until the first update is over. */
  static async open(
    folder: DataFolder,
    listener: Listener,
    analysis: Analysis,
    log: (line: string) => void,
  ): Promise<DevDatabase> {
    if (!folder.hasDatabase()) {
      log(`Creating a database in ${folder.path}.`);
      folder.clear();
    }
    const extensions = folder.rememberExtensions(extensionsOf(analysis).keys());
    const database = await openPglite(extensions, folder.data).catch((cause: unknown) => {
      throw new ConnectionError(
        `The database in ${folder.path} does not start. It may be damaged, or from another version of PGlite. To start again without its rows, pass --reset.`,
        { cause },
      );
    });
    folder.finish();
    return new DevDatabase(folder, listener, new SharedSession(database, log), extensions);
  }

  get url(): string {
    return urlOf(this.listener.address.port);
  }

  async update(analysis: Analysis, beforeChange?: BeforeChange): Promise<Update> {
    const extensions = this.folder.rememberExtensions(extensionsOf(analysis).keys());
    // PGlite loads extensions only as it starts. The clients stay connected.
    const restart = extensions.some((name) => !this.extensions.includes(name))
      ? () => openPglite((this.extensions = extensions), this.folder.data)
      : undefined;
    try {
      return await this.session.alone((connection) => this.bringUpToDate(connection, analysis, beforeChange), restart);
    } finally {
      if (!this.isServing) await this.listener.serve(this.session);
      this.isServing = true;
      this.session.whenIdle((connection) => this.useIdleTime(connection));
    }
  }

  /** Disconnect the clients first. */
  async close(): Promise<void> {
    // Without a stamp, the next start is only slower.
    if (this.unstamped) await this.session.alone((connection) => this.stampLastSave(connection)).catch(() => undefined);
    await this.session.close();
  }

  private async stampLastSave(connection: Connection): Promise<void> {
    const { unstamped } = this;
    this.unstamped = undefined;
    if (unstamped && unstamped.writes === (await writeStamp(connection)))
      this.folder.leaveStamp(await planStamp(connection, unstamped.analysis));
  }

  private async useIdleTime(connection: Connection): Promise<void> {
    await this.stampLastSave(connection);
    await vacuumLedger(connection);
    await this.readAhead.prepare(connection);
  }

  /** At most starts, nothing has changed since the last run. Then no plan is made. */
  private async bringUpToDate(
    connection: Connection,
    analysis: Analysis,
    beforeChange: BeforeChange | undefined,
  ): Promise<Update> {
    const last = this.folder.takeStamp();
    this.unstamped = undefined;
    if (!this.isServing && last !== undefined && last === (await planStamp(connection, analysis))) {
      this.folder.leaveStamp(last);
      return { outcome: 'unchanged', findings: [], added: 0, changed: 0 };
    }
    const update = await updateDatabase(connection, analysis, { beforeChange, read: this.readAhead.read });
    // A record that the database has refused is tried again at the next start.
    const isDone = !update.findings.some(({ problems }) =>
      problems.some(({ code }) => code === 'records-not-migrated'),
    );
    if (!isDone || (update.outcome !== 'applied' && update.outcome !== 'unchanged')) return update;
    if (this.isServing) this.unstamped = { analysis, writes: await writeStamp(connection) };
    else this.folder.leaveStamp(await planStamp(connection, analysis));
    return update;
  }
}
