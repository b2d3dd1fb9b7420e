import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { normalizePath } from '../schema/files/paths';
import type { Disk } from '../service/disk';
import { readRegularFile } from './files';
import { filesNear, orNothing } from './nearby';
import { describeFailure, isCode } from './streams';

/** The machine's files, for the editor features. */
export const DISK: Disk = {
  pathOf: (uri) => orNothing(() => realPath(fileURLToPath(uri))),
  uriOf: (path) => pathToFileURL(path).href,
  realPath,
  read(path) {
    try {
      return readRegularFile(path);
    } catch (failure) {
      if (isCode(failure, 'ENOENT')) return undefined;
      throw new Error(describeFailure(failure), { cause: failure });
    }
  },
  stampOf(path) {
    const stats = orNothing(() => statSync(path, { bigint: true }));
    return stats ? [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join() : '';
  },
  filesNear: (path) => filesNear(path).map(normalizePath),
  namesIn: (folder) =>
    (orNothing(() => readdirSync(folder)) ?? []).map((name) =>
      orNothing(() => statSync(join(folder, name)).isDirectory()) ? `${name}/` : name,
    ),
};

/** A file that is not saved yet has the path that it will have. */
function realPath(path: string): string {
  const folder = dirname(path);
  const real = orNothing(() => realpathSync.native(path));
  return normalizePath(real ?? (folder === path ? path : join(realPath(folder), basename(path))));
}
