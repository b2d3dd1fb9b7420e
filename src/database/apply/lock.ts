import { setTimeout as sleep } from 'node:timers/promises';
import type { Connection } from '../connection';

/** The bytes of "cts_migr". It must never change: runners of two releases may start at once. */
const KEY = '7166479760748013426';
const PAUSE = 200;

/** Runs `work` while no other session migrates this database. The server frees the lock if the connection is lost. */
export async function exclusively<Result>(
  connection: Connection,
  log: ((line: string) => void) | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  // A session that waited inside pg_advisory_lock would hold a snapshot. CREATE INDEX CONCURRENTLY in the session that
  // has the lock waits for every older snapshot, and the two would be in a deadlock.
  for (let tries = 0; ; tries++) {
    const [row] = await connection.query(`SELECT pg_catalog.pg_try_advisory_lock(${KEY}) AS taken`);
    if (row?.['taken'] === 't') break;
    if (tries === 0) log?.('Another session is migrating this database. Waiting for it to finish.');
    await sleep(PAUSE);
  }
  try {
    return await work();
  } finally {
    await connection.query(`SELECT pg_catalog.pg_advisory_unlock(${KEY})`).catch(() => undefined);
  }
}
