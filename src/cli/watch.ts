import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 100;

/** Polls by path, which follows an editor that saves by renaming and works on network and container mounts. */
export async function watch(path: string, build: () => Promise<void>): Promise<never> {
  let built: string | undefined;
  let seen = versionOf(path);
  for (;;) {
    const version = versionOf(path);
    // A file that has only just changed may be half written.
    if (version === seen && version !== built) {
      built = version;
      await build();
    }
    seen = version;
    await sleep(POLL_MS);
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
