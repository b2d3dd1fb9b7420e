import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../scripts/lib/run.mjs';
import { median } from './median.mjs';

export const CLI = join(root, 'dist/cts.cjs');

function runOnce(command, cwd) {
  const { program, args } = Array.isArray(command) ? { program: process.execPath, args: command } : command;
  const start = performance.now();
  const { status, stderr, output } = spawnSync(program, args, { cwd, stdio: ['ignore', 'ignore', 'pipe', 'pipe'] });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${stderr}`);
  return { ms: performance.now() - start, mib: Number(output[3]) / 1024 };
}

const withPeakMemory = (command) =>
  Array.isArray(command) ? ['-r', join(root, 'bench/peak-memory.cjs'), ...command] : command;

/**
 * Runs the commands in turn, round after round, so that a busy moment hits them alike. A first round warms the disk
 * cache and gives the peak memory. A command is Node's arguments, or `{ program, args }`, whose memory is not measured.
 */
export function sideBySide(commands, rounds, cwd) {
  const results = commands.map((command) => ({ mib: runOnce(withPeakMemory(command), cwd).mib, times: [] }));
  for (let round = 0; round < rounds; round++)
    commands.forEach((command, index) => results[index].times.push(runOnce(command, cwd).ms));
  return results.map(({ mib, times }) => ({ mib, ms: median(times) }));
}
