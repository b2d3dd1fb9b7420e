import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { EXAMPLES } from '../support/cli';
import { lines, outputOf } from '../support/compile';
import { imported } from '../support/import';
import { printSchema } from '../support/print-schema';
import { randomSchema } from '../support/random-schema';
import { stateAfter } from './support';

const SEEDS = 40;

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))(
  'the script of random schema %i imports as the same database',
  async (seed) => {
    const original = await outputOf(printSchema(randomSchema(seed)));
    const { script, notes } = await imported(original);
    expect(notes).toEqual([]);
    // The same text is the same database, and needs no server to tell.
    if (script !== original) expect(await stateAfter(script)).toEqual(await stateAfter(original));
  },
);

test.each(EXAMPLES.map((path) => [basename(path), path]))(
  'the script of %s imports as the same script',
  async (_, path) => {
    const original = await outputOf(readFileSync(path));
    expect((await imported(original)).script).toBe(original);
  },
);

test('a schema in its shortest form comes back as it was written', async () => {
  const source = lines(
    'naming@ snake_case',
    '',
    'Stage? larva, pupa, adult',
    '',
    'Keeper> Id:uuid, Email!^, Since:date=now',
    'Keeper.Email.minLength@ 3',
    String.raw`Keeper.Email.pattern@ ^\S+@(\w+\.)+.*$`,
    '',
    'Hive> Id%, {Keeper!, Deputy~Keeper.Email, ~Stage=larva, Yield$, Tags[]=[new], Line_1',
    'Hive.description@ One colony',
    'Hive.Yield.min@ 0',
    'Hive.Tags.maxLength@ 5',
    'Hive.unique@ KeeperId, Line_1',
    'Hive.index@ Stage',
    'Hive.check@ yield <> 13',
    '',
    'Check> {Hive + Day:date, At@, Calm?=true, Photo*, Noted#',
    'Check.Noted.defaultSql@ clock_timestamp()',
  );
  expect((await imported(await outputOf(source))).output).toBe(source);
});
