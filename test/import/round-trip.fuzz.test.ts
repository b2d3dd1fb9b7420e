import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { EXAMPLES } from '../support/cli';
import { lines, outputOf } from '../support/compile';
import { imported } from '../support/import';
import { printSchema } from '../support/print-schema';
import { Random, seeds } from '../support/random';
import { randomSchema } from '../support/random-schema';
import { importedExactly } from './support';

/** What import wrote comes back from its own script, line for line. */
async function expectStable({ output, script }: { output: string; script: string }, label: string) {
  expect((await imported(script)).output, label).toBe(output);
}

test('the script of a random schema of either version imports as the same database, with nothing to report', async () => {
  for (const seed of seeds(30)) {
    const source = printSchema(randomSchema(seed));
    const result = await importedExactly(await outputOf(source));
    expect(result.notes, `seed ${seed}`).toEqual([]);
    // Its script is that of version 2.
    await expectStable(result, `seed ${seed}`);
  }
});

test.each(EXAMPLES.map((path) => [basename(path), path]))(
  'the script of %s imports as a file that comes back',
  async (name, path) => {
    await expectStable(await imported(await outputOf(readFileSync(path))), name);
  },
);

/** The fields of a table, each with the lines that may follow it, and then the table's own lines. All are in import's order. */
const FIELDS = [
  [
    'Title',
    'Title!',
    'Title^',
    'Title:text(80)!=untitled',
    'Title:varchar',
    'Title ;; Title.collate@ C',
    'Title ;; Title.minLength@ 2',
    'Title ;; Title.sqlName@ TITLE',
  ],
  [
    'Qty%',
    'Qty:int16!=1',
    'Qty:serial',
    'Qty% ;; Qty.identity@ always (start with 5)',
    'Qty% ;; Qty.defaultSql@ 1 + 1',
    'Qty% ;; Qty.description@ How many',
  ],
  [
    '{Org!',
    '~Org',
    '~Org ;; OrgId.onDelete@ restrict',
    '{Org ;; OrgId.foreignKeyName@ fk_9',
    '{Org ;; OrgId.deferrable@ deferred',
    '{Org ;; OrgId.index@ false',
  ],
  ['At#', 'At:timestamptz!=now', 'At:date ;; At.min@ 2000-01-01', 'At:timestamptz(3) ;; At.onUpdate@ now'],
  ['~Stage', '~Stage!=open', '~Stage[]=[open]'],
  ['Total%', 'Total% ;; Total.computed@ (Qty + 1) * 2', 'Total:decimal(8,2)=0'],
];
const TABLE_LINES = [
  ['primaryKey@ task_key: Id', 'primaryKey@ Id include (Qty)'],
  ['unique@ Qty, At', 'unique@ pair: Qty, Title nulls not distinct deferrable initially deferred'],
  ['exclude@ Qty with = using btree where Qty > 0'],
  [
    'index@ At desc nulls last, Qty',
    'uniqueIndex@ lower(Title)',
    'unique@ Title where At is null',
    'index@ by_title: Title using hash',
    'index@ (Qty + 1) with (fillfactor = 70)',
  ],
  ["check@ Title <> '' or Qty in (1, 2)", 'check@ small: Total < 99 no inherit', 'check@ Total <> 7 not valid'],
];
const SQL_LINES = [
  '| ALTER TABLE task ENABLE ROW LEVEL SECURITY;',
  '| CREATE POLICY own ON task USING (qty > 0);',
  "| COMMENT ON POLICY own ON task IS 'Mine';",
];

test('a random version 2 schema in its shortest form comes back as it was written', async () => {
  for (const seed of seeds(60)) {
    const random = new Random(seed);
    const fields = FIELDS.map((choices) => random.pick(choices).split(' ;; '));
    const own = TABLE_LINES.flatMap((choices) => (random.oneIn(2) ? random.pick(choices) : []));
    const source = lines(
      ...['ctsVersion@ 2', 'naming@ snake_case', '', 'Stage? open, done', '', 'Org> Id%', ''],
      `Task> Id%, ${fields.map(([field]) => field).join(', ')}`,
      ...['description@ To do', ...fields.flatMap((field) => field.slice(1)), ...own].map((line) => `Task.${line}`),
      ...SQL_LINES.slice(0, random.below(4)),
    );
    if (source.split('\n').some((line) => line.length > 99)) continue;
    expect((await imported(await outputOf(source))).output, `seed ${seed}`).toBe(source);
  }
});
