import { PUBLIC } from '../../sql/names';
import type { Connection } from '../connection';
import { readCatalog, type LiveCatalog, type ReadOptions } from '../read';
import { catalogStamp } from './stamp';

interface Reading {
  readonly namespaces: readonly string[];
  readonly stamp: string;
  readonly live: LiveCatalog;
}

/** Reading the catalog is half of the work for a save, and can be done before it. */
export class ReadAhead {
  /** The next plan most likely wants those of the last one. */
  private namespaces: readonly string[] = [PUBLIC];
  private reading: Reading | undefined;

  async prepare(connection: Connection): Promise<void> {
    const { namespaces } = this;
    const live = await readCatalog(connection, { namespaces: () => Promise.resolve(namespaces) });
    this.reading = { namespaces, stamp: await catalogStamp(connection), live };
  }

  /** As `readCatalog`. A reading is used only once, since a plan changes it. */
  readonly read = async (connection: Connection, options: ReadOptions = {}): Promise<LiveCatalog> => {
    const { reading } = this;
    this.reading = undefined;
    this.namespaces = (await options.namespaces?.()) ?? [];
    const isWanted = reading && JSON.stringify(reading.namespaces) === JSON.stringify(this.namespaces);
    return isWanted && reading.stamp === (await catalogStamp(connection))
      ? reading.live
      : readCatalog(connection, options);
  };
}
