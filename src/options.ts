import { isContent, type FileOptions } from './schema/files/load';
import { encodingNamed } from './syntax/decode';

export interface SourceOptions {
  /** The encoding of bytes that have no byte-order mark, by any label that `TextDecoder` knows. */
  readonly encoding?: string | undefined;
}

/** Checks what JavaScript callers get no type checker for, and gives the encoding's standard name. */
export function checkedEncoding(source: unknown, { encoding }: SourceOptions): string | undefined {
  if (!isContent(source)) throw new TypeError('The source must be a string or a Uint8Array.');
  const name = encoding === undefined ? undefined : encodingNamed(encoding);
  if (encoding !== undefined && !name) throw new RangeError(`There is no encoding named ${JSON.stringify(encoding)}.`);
  return name;
}

export function checkedFileOptions({ path, loader }: FileOptions = {}): FileOptions {
  if (path !== undefined && typeof path !== 'string') throw new TypeError('The path must be a string.');
  if (loader !== undefined && typeof loader !== 'function') throw new TypeError('The loader must be a function.');
  return { path, loader };
}
