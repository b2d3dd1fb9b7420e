import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 100;

/**
 * Builds, and again whenever one of the paths changes that the last build named before it read them.
 * It polls by path, which follows an editor that saves by renaming and works on network and container mounts.
 */
export async function watch(build: (follow: (path: string) => void) => Promise<void>): Promise<never> {
  for (;;) {
    const built = new Map<string, string>();
    await build((path) => built.set(path, built.get(path) ?? versionOf(path)));
    await changeOf([...built.keys()], [...built.values()].join());
  }
}

async function changeOf(paths: readonly string[], built: string): Promise<void> {
  for (let seen = built; ;) {
    await sleep(POLL_MS);
    const versions = paths.map(versionOf).join();
    // A file that has only just changed may be half written.
    if (versions === seen && versions !== built) return;
    seen = versions;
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
