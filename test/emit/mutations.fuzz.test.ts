import { expect, test } from 'vitest';
import { compile } from '../../src';
import { TARGET_NAMES } from '../../src/emit/targets';

import { mutated } from '../support/mutate-source';
import { databaseWith } from '../support/pglite';
import { printSchema } from '../support/print-schema';
import { Random, seeds } from '../support/random';
import { randomSchema } from '../support/random-schema';
import { SOURCES } from '../support/trees';

/** What the database alone can judge. */
const RAW_SQL = /(check|defaultSql)\s*@|:\s*"/i;

function mutant(seed: number) {
  const random = new Random(seed);
  const original = random.oneIn(2) ? random.pick(SOURCES).replace(/.*check@.*/, '') : printSchema(randomSchema(seed));
  return mutated(random, original);
}

test('no mutated file makes a target throw, and each error has a place and a way out', async () => {
  for (const seed of seeds(400)) {
    const source = mutant(seed);
    const lines = source.split(/\r\n?|\n/);
    // The diagram's layout is slow, and sees only what compiles.
    for (const to of TARGET_NAMES.filter((name) => name !== 'svg' || seed % 20 === 0)) {
      const { output, diagnostics } = await compile(source, { to });
      expect(output === undefined).toBe(diagnostics.some(({ severity }) => severity === 'error'));
      expect(
        diagnostics.filter(({ line, column, hint }) => !hint || !(column <= lines[line - 1].length + 1)),
        source,
      ).toEqual([]);
    }
  }
}, 0);

test('whatever compiles runs on Postgres', async () => {
  let ran = 0;
  for (const seed of seeds(1000)) {
    const source = mutant(seed);
    const { output } = await compile(source);
    if (output === undefined || RAW_SQL.test(source)) continue;
    await expect(databaseWith(output), source).resolves.toBeDefined();
    ran++;
  }
  expect(ran).toBeGreaterThan(50);
}, 0);
