import { readFileSync, realpathSync, statSync } from 'node:fs';
import { loadFiles, type LoadedFile } from '../schema/files/load';
import type { FileSet } from '../schema/files/set';
import type { Analysis } from '../schema/resolve';
import { analyzeFiles } from '../schema/source';
import { defaultSchema } from './paths';

/** For the library: reads a schema from the disk, with all that it includes. */
export function loadSchemaFile(path: string | undefined = defaultSchema()): Promise<FileSet> {
  if (path === undefined) throw new TypeError('There is no schema.cts or db/schema.cts here. Pass the option schema.');
  return loadFiles(readFileSync(path), undefined, { path: realpathSync.native(path), loader });
}

export async function analyzeSchemaFile(path?: string): Promise<Analysis> {
  return analyzeFiles(await loadSchemaFile(path));
}

function loader(path: string): LoadedFile | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats && !stats.isFile()) throw new Error('it is not a regular file');
  return stats && { path: realpathSync.native(path), content: readFileSync(path) };
}
