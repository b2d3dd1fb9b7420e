import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { EXAMPLES } from '../support/cli';
import { lines, outputOf } from '../support/compile';
import { imported } from '../support/import';
import { printSchema } from '../support/print-schema';
import { seeds } from '../support/random';
import { randomSchema } from '../support/random-schema';

test('the script of a random schema imports as one that compiles to the same script, with nothing to report', async () => {
  for (const seed of seeds(100)) {
    const original = await outputOf(printSchema(randomSchema(seed)));
    expect(await imported(original), `seed ${seed}`).toMatchObject({ script: original, notes: [] });
  }
});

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
