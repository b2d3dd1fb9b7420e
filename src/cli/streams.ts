import { writeSync } from 'node:fs';
import { UsageError } from './command';

// These write to the descriptors directly: setting up process.stdout costs a tenth of a small compile.

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a directory',
  ENOTDIR: 'a part of its path is not a directory',
  EEXIST: 'a part of its path is not a directory',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'its name is too long',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EROFS: 'the disk is read-only',
  EFBIG: 'the file would be too large',
};

export function isCode(failure: unknown, code: string): boolean {
  return failure instanceof Error && 'code' in failure && failure.code === code;
}

export function describeFailure(failure: unknown): string {
  const reason = Object.entries(REASONS).find(([code]) => isCode(failure, code))?.[1];
  return reason ?? (failure instanceof Error ? failure.message : String(failure));
}

/** A pipe that another process made non-blocking says EAGAIN instead of waiting. */
export function retryWhileBusy(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (failure) {
      if (isCode(failure, 'EOF')) return 0;
      if (!isCode(failure, 'EAGAIN')) throw failure;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

function writeAll(descriptor: 1 | 2, content: string | Uint8Array): void {
  // A Windows console needs Node's own conversion to show anything but ASCII.
  const stream = process.platform === 'win32' ? process[descriptor === 1 ? 'stdout' : 'stderr'] : undefined;
  if (stream?.isTTY) return void stream.write(content);
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  for (let written = 0; written < bytes.length;) written += retryWhileBusy(() => writeSync(descriptor, bytes, written));
}

/** A reader that stops early, as `head` does, is no failure. */
export function writeOut(content: string | Uint8Array): void {
  try {
    writeAll(1, content);
  } catch (failure) {
    if (!isCode(failure, 'EPIPE')) throw new UsageError(`Cannot write the output: ${describeFailure(failure)}.`);
  }
}

export function writeError(text: string): void {
  try {
    writeAll(2, text);
  } catch {
    // There is nowhere left to say so, and the exit code still tells.
  }
}
