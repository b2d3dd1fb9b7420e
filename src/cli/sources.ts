import { realpathSync, statSync } from 'node:fs';
import { isAbsolute, relative, resolve } from 'node:path';
import { loadFiles, type LoadedFile, type Origin } from '../schema/files/load';
import type { FileSet } from '../schema/files/set';
import { tuneEngine } from './engine';
import { displayName, identityOf, readInput, readRegularFile, STANDARD_STREAM } from './files';
import { describeFailure, isCode } from './streams';

/** Reads a schema from a file or stdin, with all that it includes. `beforeRead` hears each path that it tries. */
export function loadInput(
  input: string,
  encoding: string | undefined,
  beforeRead?: (path: string) => void,
): Promise<FileSet> {
  beforeRead?.(input);
  return loadFiles(readInput(input), encoding, originOf(input, beforeRead));
}

/** The paths of the files that a schema was read from. */
export function pathsOf({ files }: Pick<FileSet, 'files'>): string[] {
  return files.flatMap(({ path }) => path ?? []);
}

/** Where a regular file is, with all links followed. Stdin, a pipe and a device are nowhere. */
export function realPathOf(input: string): string | undefined {
  try {
    return input !== STANDARD_STREAM && statSync(input).isFile() ? realpathSync.native(input) : undefined;
  } catch {
    return undefined;
  }
}

/** A path in the form of the input that led to it: absolute, or relative to the working directory. */
export function pathLike(input: string, path: string): string {
  return isAbsolute(input) ? resolve(path) : relative('.', path);
}

export function originOf(input: string, beforeRead?: (path: string) => void): Origin {
  const first = realPathOf(input);
  // Hard links have real paths of their own.
  const pathsByIdentity = new Map([[identityOf(input), first]]);
  const loader = (path: string): LoadedFile | undefined => {
    if (!first) throw new Error(`${input === STANDARD_STREAM ? 'stdin' : input} is not a file in a folder`);
    beforeRead?.(path);
    try {
      const content = readRegularFile(path);
      tuneEngine(content.length);
      const identity = identityOf(path);
      const realPath = pathsByIdentity.get(identity) ?? realpathSync.native(path);
      pathsByIdentity.set(identity, realPath);
      return { path: realPath, content };
    } catch (failure) {
      if (isCode(failure, 'ENOENT')) return undefined;
      throw new Error(describeFailure(failure), { cause: failure });
    }
  };
  const nameOf = (path: string | undefined): string =>
    path === undefined || path === first ? displayName(input) : pathLike(input, path);
  return { path: first, loader, nameOf };
}
