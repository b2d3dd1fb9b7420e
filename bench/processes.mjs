import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../scripts/lib/run.mjs';
import { median } from './median.mjs';

export const CLI = join(root, 'dist/cts.cjs');

function runNode(args, cwd) {
  const start = performance.now();
  const { status, stderr, output } = spawnSync(process.execPath, args, {
    cwd,
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed: ${stderr}`);
  return { ms: performance.now() - start, mib: Number(output[3]) / 1024 };
}

/** Runs the commands in turn, round after round, so that a busy moment hits them alike. A first round warms the disk cache and gives the peak memory. */
export function sideBySide(commands, rounds, cwd) {
  const results = commands.map((args) => ({
    mib: runNode(['-r', join(root, 'bench/peak-memory.cjs'), ...args], cwd).mib,
    times: [],
  }));
  for (let round = 0; round < rounds; round++)
    commands.forEach((args, index) => results[index].times.push(runNode(args, cwd).ms));
  return results.map(({ mib, times }) => ({ mib, ms: median(times) }));
}
