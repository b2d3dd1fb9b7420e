import type { Analysis } from '../../schema/resolve';
import { ConnectionError } from '../errors';
import { extensionsOf } from './extensions';
import type { DataFolder } from './folder';
import { openPglite } from './open';
import { urlOf, type Listener } from './server';
import { SharedSession } from './session';
import { updateDatabase, type Update } from './update';

/** The database of `cts dev`: kept in a folder, and changed while clients use it. */
export class DevDatabase {
  private isServing = false;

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

  async update(analysis: Analysis): Promise<Update> {
    const extensions = this.folder.rememberExtensions(extensionsOf(analysis).keys());
    // PGlite loads extensions only as it starts. The clients stay connected.
    const restart = extensions.some((name) => !this.extensions.includes(name))
      ? () => openPglite((this.extensions = extensions), this.folder.data)
      : undefined;
    try {
      return await this.session.alone((connection) => updateDatabase(connection, analysis), restart);
    } finally {
      if (!this.isServing) await this.listener.serve(this.session);
      this.isServing = true;
    }
  }

  /** Disconnect the clients first. */
  close(): Promise<void> {
    return this.session.close();
  }
}
