import { spawn } from 'node:child_process';
import { once } from 'node:events';
import pg from 'pg';
import { expect, onTestFinished } from 'vitest';

/** Starts `cts dev`, and ends it with the test. */
export function startDev(program: string, args: string[], cwd: string) {
  const child = spawn(program, args, { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const exited = once(child, 'exit').then(([code, signal]) => code ?? signal);
  onTestFinished(async () => void (child.kill('SIGKILL'), await exited));
  let unread = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (unread += chunk));
  /** Waits for a message, and gives all that was printed since the last wait, up to the end of it. */
  const printed = async (pattern: RegExp) => {
    await expect.poll(() => pattern.test(unread) || child.exitCode !== null, { timeout: 120_000 }).toBe(true);
    expect(unread).toMatch(pattern);
    const match = pattern.exec(unread)!;
    const text = unread.slice(0, match.index + match[0].length);
    unread = unread.slice(text.length);
    return text;
  };
  return {
    exited,
    printed,
    url: async () => /running at (\S+)\. /.exec(await printed(/running at \S+\. /))![1],
    stop: (signal: NodeJS.Signals) => (child.kill(signal), exited),
  };
}

export async function connectTo(url: string) {
  const client = new pg.Client(url).on('error', () => undefined);
  await client.connect();
  onTestFinished(() => client.end());
  return async (sql: string | pg.QueryConfig) =>
    [await client.query(sql)].flat()[0].rows.map((row) => Object.values(row).join(' '));
}
