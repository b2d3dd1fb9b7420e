import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { toolCache } from '../../scripts/lib/run.mjs';
import { ROOT } from './cli';

/** Runs a program that must succeed, by default in the clone. Gives its stdout. */
export function succeed(program: string, args: string[], options: SpawnSyncOptions = {}) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd: ROOT,
    maxBuffer: 1 << 28,
    timeout: 850_000,
    ...options,
    encoding: 'utf8',
  });
  expect(status, `${program} ${args.join(' ')}\n${error ?? ''}${stdout}${stderr}`).toBe(0);
  return stdout;
}

export const CARGO_TARGET = join(toolCache, 'cargo-target');

// Without debug information, which takes time to write.
const CARGO_ENV = { CARGO_TARGET_DIR: CARGO_TARGET, CARGO_PROFILE_DEV_DEBUG: 'false' };

export const cargo = (args: string[], options: SpawnSyncOptions = {}) =>
  succeed('cargo', args, { env: { ...process.env, ...CARGO_ENV }, ...options });
