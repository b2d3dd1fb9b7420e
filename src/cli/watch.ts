import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 50;

/** It polls by path, which follows an editor that saves by renaming and works on network and container mounts. */
export class Watcher {
  private versions = new Map<string, string>();
  private isStopped = false;

  /** Call this with each path before it is read. */
  readonly follow = (path: string): void => void this.versions.set(path, this.versions.get(path) ?? versionOf(path));

  /** Waits until one of the paths has changed, and then forgets them all. Gives false once it is stopped. */
  async nextChange(): Promise<boolean> {
    const [paths, built] = [[...this.versions.keys()], [...this.versions.values()].join()];
    this.versions = new Map();
    for (let seen = built; ;) {
      await sleep(POLL_MS);
      if (this.isStopped) return false;
      const versions = paths.map(versionOf).join();
      // A file that has only just changed may be half written.
      if (versions === seen && versions !== built) return true;
      seen = versions;
    }
  }

  stop(): void {
    this.isStopped = true;
  }
}

/** Builds, and again whenever one of the paths changes that the last build named before it read them. */
export async function watch(build: (follow: (path: string) => void) => Promise<void>): Promise<never> {
  for (const watcher = new Watcher(); ; await watcher.nextChange()) await build(watcher.follow);
}

function versionOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return 'missing';
  }
}
