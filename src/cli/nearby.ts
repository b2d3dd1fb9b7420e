import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { realPathOf } from './sources';

/** The real paths of the `.cts` files in a file's folder and the folders above it, within the repository. */
export function filesNear(path: string, listings = new Map<string, string[]>()): string[] {
  const files: string[][] = [];
  for (let folder = dirname(path); ; folder = dirname(folder)) {
    const listing = listings.get(folder) ?? filesIn(folder);
    listings.set(folder, listing);
    files.push(listing);
    if (folder === dirname(folder) || existsSync(join(folder, '.git'))) return files.flat();
  }
}

function filesIn(folder: string): string[] {
  const names = orNothing(() => readdirSync(folder)) ?? [];
  return names.sort().flatMap((name) => (/\.cts$/i.test(name) ? (realPathOf(join(folder, name)) ?? []) : []));
}

/** A file or a folder that was not asked for is passed over if it cannot be read. */
export function orNothing<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
