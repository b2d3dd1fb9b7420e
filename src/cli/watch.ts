import { statSync, watch as watchFolder, type FSWatcher } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 50;
/** A file that changed less than this long ago may be half written. */
const QUIET_MS = 50;

/**
 * It polls by path, which follows an editor that saves by renaming and works on network and container mounts. The
 * system's events, where there are any, only make it look sooner.
 */
export class Watcher {
  private readonly versions = new Map<string, string>();
  private lookedAt = 0;
  private isStopped = false;

  /** Call this with each path before it is read. */
  readonly follow = (path: string): void => {
    if (!this.versions.has(path)) this.look(path);
  };

  /** Waits until one of the paths changes. The save may not be complete yet. Gives false once it is stopped. */
  async nextChange(): Promise<boolean> {
    let wake = (): void => undefined;
    const folders = new Set([...this.versions.keys()].map((path) => dirname(path)));
    const listeners = [...folders].flatMap((folder) => listenTo(folder, () => wake()) ?? []);
    const timer = setInterval(() => wake(), POLL_MS);
    while (!this.isStopped && !this.hasChanged()) await new Promise<void>((resolve) => (wake = resolve));
    clearInterval(timer);
    for (const listener of listeners) listener.close();
    for (const path of this.versions.keys()) this.look(path);
    return !this.isStopped;
  }

  /** Whether the files stay as they were last seen for so long that the save must be complete. */
  async staysUnchanged(): Promise<boolean> {
    await sleep(Math.max(0, this.lookedAt + QUIET_MS - performance.now()));
    return !this.hasChanged();
  }

  forgetPaths(): void {
    this.versions.clear();
  }

  stop(): void {
    this.isStopped = true;
  }

  private look(path: string): void {
    this.versions.set(path, versionOf(path));
    this.lookedAt = performance.now();
  }

  private hasChanged(): boolean {
    return [...this.versions].some(([path, version]) => versionOf(path) !== version);
  }
}

/** Builds, and again whenever one of the paths changes that the last build named before it read them. */
export async function watch(build: (follow: (path: string) => void) => Promise<void>): Promise<never> {
  for (const watcher = new Watcher(); ; watcher.forgetPaths()) {
    await build(watcher.follow);
    do await watcher.nextChange();
    while (!(await watcher.staysUnchanged()));
  }
}

/** The folder may be missing, or the system may have no watches left. Polling still works then. */
function listenTo(folder: string, onEvent: () => void): FSWatcher | undefined {
  try {
    return watchFolder(folder, onEvent).on('error', () => undefined);
  } catch {
    return undefined;
  }
}

function versionOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return 'missing';
  }
}
