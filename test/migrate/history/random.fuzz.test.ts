import { expect, test } from 'vitest';
import { diff } from '../../../src';
import { outputOf } from '../../support/compile';
import { emptyDatabase, expectFamily, expectHistory } from '../../support/history';
import { printSchema } from '../../support/print-schema';
import { FUZZ_RUNS, Random, seeds } from '../../support/random';
import { randomlyEdited, readyForEdits } from '../../support/random-edits';
import { randomSchema } from '../../support/random-schema';
import { randomFamily } from '../../support/variant-migrations';
import { CTS_FAMILIES, FAMILIES } from '../../support/variants';

/** What decides which data goes where. */
const movesIn = (script = '') =>
  script
    .match(/^ALTER TABLE .* RENAME (COLUMN|TO) .*|^ALTER TYPE .* RENAME VALUE .*|DROP (COLUMN|TABLE) [^,;\n]*/gm)
    ?.map((line) => line.replace(/_old\d*/g, ''))
    .sort();

test(
  'the history of a randomly edited schema settles, does what diff does, and can be undone',
  async () => {
    for (const seed of seeds(10)) {
      const random = new Random(~seed);
      let [spec, hints] = [await readyForEdits(randomSchema(seed), random), ''];
      const versions = [];
      for (let round = 0; round < 3; round++) {
        if (round > 0) ({ spec, hints } = await randomlyEdited(spec, random));
        const source = printSchema(spec, { records: false }) + hints;
        versions.push({ source, script: await outputOf(source) });
      }
      const written = await expectHistory(await emptyDatabase(), versions, seed % 2 === 1);
      const { output } = await diff(versions[0].source, versions[1].source, { allowDataLoss: true });
      expect(movesIn(written[1].up), `Seed ${seed}`).toEqual(movesIn(output));
    }
  },
  180_000 * Math.max(1, FUZZ_RUNS),
);

test.for([...FAMILIES.filter(({ needsContrib }) => !needsContrib), ...CTS_FAMILIES, ...seeds(2).map(randomFamily)])(
  '$name has a history of its variants',
  async (family) => {
    for (const seed of seeds(1)) {
      const random = new Random(seed + family.name.length);
      const variants = [family.variants[0], ...random.list(2, () => random.pick(family.variants))];
      await expectFamily(await emptyDatabase(), { ...family, variants }, random.oneIn(2));
    }
  },
);
