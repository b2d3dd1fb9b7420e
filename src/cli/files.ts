import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fstatSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isDatabaseUrl } from '../database/secrets';
import { LIMITS } from '../syntax/limits';
import { UsageError } from './command';
import { tuneEngine } from './engine';
import { describeFailure, isCode, retryWhileBusy, writeOut } from './streams';

export const STANDARD_STREAM = '-';
const CHUNK_BYTES = 64 * 1024;
const MOST_LINKS = 40;

/** How diagnostics name an input. */
export function displayName(path: string): string {
  return path === STANDARD_STREAM ? '<stdin>' : path;
}

/** Reads a file or stdin. It stops just past the limit, so that an endless input is refused like a large one. */
export function readInput(path: string): Uint8Array {
  let descriptor: number | undefined;
  try {
    descriptor = path === STANDARD_STREAM ? 0 : openSync(path, 'r');
    const bytes = readUpTo(descriptor, LIMITS.fileBytes + 1);
    tuneEngine(bytes.length);
    return bytes;
  } catch (failure) {
    throw new UsageError(`Cannot read ${displayName(path)}: ${describeFailure(failure)}.`);
  } finally {
    if (descriptor) closeSync(descriptor);
  }
}

/** Reads a file that the user did not name. A pipe could wait for ever, and opening a device can have effects. */
export function readRegularFile(path: string): Uint8Array {
  const stats = statSync(path);
  if (!stats.isFile())
    throw new Error(
      `it is ${stats.isDirectory() ? 'a directory' : 'a device, a pipe or a socket'}, not a regular file`,
    );
  const descriptor = openSync(path, 'r');
  try {
    return readUpTo(descriptor, LIMITS.fileBytes + 1);
  } finally {
    closeSync(descriptor);
  }
}

function readUpTo(descriptor: number, most: number): Uint8Array {
  const chunks: Uint8Array[] = [];
  let chunk = Buffer.allocUnsafe(Math.min(most, Math.max(CHUNK_BYTES, fstatSync(descriptor).size + 1)));
  for (let total = 0; total < most;) {
    const length = retryWhileBusy(() => readSync(descriptor, chunk));
    if (length === 0) break;
    chunks.push(chunk.subarray(0, length));
    chunk = length < chunk.length ? chunk.subarray(length) : Buffer.allocUnsafe(CHUNK_BYTES);
    total += length;
  }
  return (chunks.length === 1 ? chunks[0] : undefined) ?? Buffer.concat(chunks);
}

/** Refuses an output that is one of the inputs, under any of its names. */
export function checkNotAnInput(output: string | undefined, inputs: readonly string[]): void {
  if (output === undefined || output === STANDARD_STREAM) return;
  if (isDatabaseUrl(output)) throw new UsageError('The output must be a file, not a database url.');
  const identity = identityOf(output);
  if (identity && inputs.some((input) => identityOf(input) === identity))
    throw new UsageError(`${output} is the input, and will not be overwritten.`);
}

/** Whether an output is a regular file that writing would replace. */
export function isExistingFile(output: string): boolean {
  return output !== STANDARD_STREAM && identityOf(output) !== undefined;
}

export function identityOf(path: string): string | undefined {
  try {
    const stats = path === STANDARD_STREAM ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Writes a result to the file that `-o` names, or to stdout. */
export function writeOutput(path: string | undefined, content: string | Uint8Array): void {
  if (path === undefined || path === STANDARD_STREAM) return writeOut(content);
  try {
    replaceFile(path, content);
  } catch (failure) {
    if (!isCode(failure, 'EPIPE')) throw new UsageError(`Cannot write ${path}: ${describeFailure(failure)}.`);
  }
}

/** Writes beside the file and renames, so that a full disk or a kill leaves the old one whole. */
function replaceFile(path: string, content: string | Uint8Array): void {
  const old = statSync(path, { throwIfNoEntry: false });
  // A device or a pipe cannot be replaced, and a directory fails here with the right reason.
  if ((old && !old.isFile()) || /^\/dev\/(std|fd\/)|[/\\]$/.test(path)) return writeFileSync(path, content);
  if (old) accessSync(path, constants.W_OK);
  const target = followLinks(path);
  mkdirSync(dirname(target), { recursive: true });
  const temporary = join(
    dirname(target),
    `.${basename(target).slice(0, 50)}.${Math.random().toString(36).slice(2)}.tmp`,
  );
  const descriptor = openSync(temporary, 'wx');
  try {
    try {
      if (old) fchmodSync(descriptor, old.mode);
      writeFileSync(descriptor, content);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Unlike realpath, this works for a link whose target is yet to be written. */
export function followLinks(path: string): string {
  let target = path;
  for (let links = 0; links < MOST_LINKS && lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink(); links++) {
    target = resolve(dirname(target), readlinkSync(target));
  }
  return target;
}
