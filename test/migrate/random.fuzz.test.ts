import { expect, test } from 'vitest';
import { inProcessPostgres } from '../support/migration';
import { FUZZ_RUNS, seeds } from '../support/random';
import { expectRandomMigrations } from '../support/random-migration';

test(
  'a randomly edited schema migrates to the catalog of a fresh one, and keeps its rows',
  async () => {
    const modes = [await inProcessPostgres('one batch'), await inProcessPostgres('statement by statement')];
    const runs = seeds(50);
    let rows = 0;
    for (const seed of runs) rows += await expectRandomMigrations(seed, modes[seed % 2]);
    expect(rows).toBeGreaterThan(runs.length);
  },
  180_000 * Math.max(1, FUZZ_RUNS),
);
