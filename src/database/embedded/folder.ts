import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { ConnectionError } from '../errors';
import { DEV_FOLDER } from '../paths';
import { LOADABLE } from './extensions';
import { Listener, urlOf } from './server';

/** Where `cts dev` keeps a schema's database. Each step is safe against a kill. */
export class DataFolder {
  readonly path: string;
  /** Postgres's own files. */
  readonly data: string;
  /** While this file is there, the data is half made or half removed. */
  private readonly unfinished: string;
  private readonly extensionList: string;
  private readonly stampFile: string;
  private claim: string | undefined;

  constructor(schema: string) {
    this.path = join(dirname(schema), DEV_FOLDER, `${basename(schema)}.db`);
    this.data = resolve(this.path, 'data');
    this.unfinished = join(this.path, 'unfinished');
    this.extensionList = join(this.path, 'extensions');
    this.stampFile = join(this.path, 'stamp');
  }

  /** Refuses if another process has the folder. */
  async checkFree(ownPort?: number): Promise<void> {
    for (const name of existsSync(this.path) ? readdirSync(this.path) : []) {
      const [, pid, port] = /^(\d+)-(\d+)\.lock$/.exec(name)?.map(Number) ?? [];
      if (pid === undefined || port === undefined || name === this.claim) continue;
      // A killed process leaves its file, and its id may be in use again. Then its port is free.
      if (port !== ownPort && isRunning(pid) && (await isBusy(port)))
        throw new ConnectionError(
          `Another cts dev (process ${pid}) is running this schema's database, at ${urlOf(port)}. Use that one, or stop it first.`,
        );
      rmSync(join(this.path, name), { force: true });
    }
  }

  /** Each process writes a file of its own and then looks for others, so two that start at once cannot both go on. */
  async lock(port: number): Promise<void> {
    mkdirSync(this.path, { recursive: true });
    writeFileSync(join(dirname(this.path), '.gitignore'), '*\n');
    this.claim = `${process.pid}-${port}.lock`;
    writeFileSync(join(this.path, this.claim), '');
    await this.checkFree(port);
  }

  unlock(): void {
    if (this.claim && existsSync(this.path)) rmSync(join(this.path, this.claim), { force: true });
  }

  hasDatabase(): boolean {
    return existsSync(this.data) && !existsSync(this.unfinished);
  }

  /** Removes the database. Call `finish` once there is a new one. */
  clear(): void {
    writeFileSync(this.unfinished, '');
    for (const path of [this.data, this.extensionList, this.stampFile]) rmSync(path, { recursive: true, force: true });
  }

  finish(): void {
    rmSync(this.unfinished, { force: true });
  }

  /** The stamp that the last update left, if it did all that it had to. The file is removed. */
  takeStamp(): string | undefined {
    if (!existsSync(this.stampFile)) return undefined;
    const stamp = readFileSync(this.stampFile, 'utf8');
    rmSync(this.stampFile);
    return stamp;
  }

  leaveStamp(stamp: string): void {
    writeFileSync(this.stampFile, stamp);
  }

  /** Adds to the extensions that the database has ever had, and gives them all: a migration never drops one. */
  rememberExtensions(names: Iterable<string>): string[] {
    writeFileSync(this.extensionList, '', { flag: 'a' });
    const known = readFileSync(this.extensionList, 'utf8').split('\n');
    const added = [...names].filter((name) => !known.includes(name));
    writeFileSync(this.extensionList, added.map((name) => `${name}\n`).join(''), { flag: 'a' });
    return [...known, ...added].filter((name) => LOADABLE.includes(name));
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (failure) {
    return (failure as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function isBusy(port: number): Promise<boolean> {
  return Listener.on(port).then(
    (listener) => listener.close().then(() => false),
    () => true,
  );
}
