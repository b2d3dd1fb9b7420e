import { loadFiles, type Origin } from './files/load';
import type { FileSet } from './files/set';
import { loadParsersFor } from './needs-parser';
import { resolve, type Analysis } from './resolve';

/** Decodes, parses and resolves a source and the files that it includes. `encoding` is a standard name. */
export async function analyzeSource(
  source: string | Uint8Array,
  encoding?: string,
  origin?: Origin,
): Promise<Analysis> {
  return analyzeFiles(await loadFiles(source, encoding, origin));
}

export async function analyzeFiles(files: FileSet): Promise<Analysis> {
  await loadParsersFor(files.declarations);
  return resolve(files);
}
