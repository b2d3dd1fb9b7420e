import { spawnSync } from 'node:child_process';
import { posix } from 'node:path';
import { DISK } from '../../src/cli/disk';
import { NO_DISK, type Disk } from '../../src/service/disk';

export interface Commit {
  /** Its short id. A repository without commits has none. */
  readonly id: string | undefined;
  /** The repository's files as they are in it. */
  readonly disk: Disk;
}

/** Of the repository that holds a file, or why there is none. Git obeys the repository's settings, so it takes trust. */
export function lastCommit(path: string): Commit | string {
  const top = git(posix.dirname(path), ['rev-parse', '--show-toplevel']);
  if (typeof top === 'string') return top;
  const root = DISK.realPath(top.toString().replace(/\r?\n$/, ''));
  const head = git(root, ['rev-parse', '--verify', '--short', 'HEAD']);
  if (typeof head === 'string') return { id: undefined, disk: NO_DISK };
  const id = head.toString().trim();
  const read = (file: string): Uint8Array | undefined => {
    const name = posix.relative(root, file);
    if (name.startsWith('../')) throw new Error('it is outside the repository');
    const answer = git(root, ['cat-file', '--batch', '--follow-symlinks'], `${id}:${name}\n`);
    if (typeof answer === 'string') throw new Error(answer);
    const start = answer.indexOf('\n') + 1;
    return /^\w+ blob \d+\n$/.test(answer.toString('utf8', 0, start)) ? answer.subarray(start, -1) : undefined;
  };
  return { id, disk: { ...NO_DISK, uriOf: (file) => DISK.uriOf(file), read } };
}

/** Its output, or why it failed. */
function git(folder: string, args: readonly string[], input = ''): Buffer | string {
  const { error, status, stdout, stderr } = spawnSync('git', ['-C', folder, ...args], {
    input,
    maxBuffer: Infinity,
    timeout: 30_000,
    windowsHide: true,
  });
  if (error) return `git cannot be run (${error.message})`;
  return status === 0
    ? stdout
    : `git says: ${stderr
        .toString()
        .trim()
        .replace(/^fatal: /, '')}`;
}
