import { readFileSync, realpathSync, statSync } from 'node:fs';
import type { LoadedFile } from '../schema/files/load';
import type { Analysis } from '../schema/resolve';
import { analyzeSource } from '../schema/source';
import { defaultSchema } from './paths';

/** For the library: reads a schema from the disk. The result analyses it, with all that it includes. */
export function readSchemaFile(path: string | undefined = defaultSchema()): () => Promise<Analysis> {
  if (path === undefined) throw new TypeError('There is no schema.cts or db/schema.cts here. Pass the option schema.');
  const [content, origin] = [readFileSync(path), { path: realpathSync.native(path), loader }];
  return () => analyzeSource(content, undefined, origin);
}

export function analyzeSchemaFile(path?: string): Promise<Analysis> {
  return readSchemaFile(path)();
}

function loader(path: string): LoadedFile | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats && !stats.isFile()) throw new Error('it is not a regular file');
  return stats && { path: realpathSync.native(path), content: readFileSync(path) };
}
