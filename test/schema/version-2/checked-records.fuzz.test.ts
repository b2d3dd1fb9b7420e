import { expect, test } from 'vitest';
import { compile } from '../../../src';
import { outputOf } from '../../support/compile';
import { databaseWith, rowsOf } from '../../support/pglite';
import { Random, seeds } from '../../support/random';
import { OPERAND_RECORDS, OPERANDS, randomExpression } from '../../support/random-version-2';
import { v2 } from '../../support/version-2';

const SOURCE = v2(...OPERANDS, ...OPERAND_RECORDS);
const FIRST_RECORD = 2 + OPERANDS.length;
const inSql = (expression: string) =>
  expression.replace(/'[^']*'|\b[A-Z]\w*/g, (part) => (part[0] === "'" ? part : `"${part}"`));

/** Each query gives the keys of the records that break the rule. */
function randomRule(random: Random): [cts: string, query: string] {
  const condition = randomExpression(random, 'bool', 1 + random.below(3));
  if (!random.oneIn(4)) return [`check@ ${condition}`, `SELECT "Id" FROM "T" WHERE NOT (${inSql(condition)})`];
  const item = randomExpression(random, random.pick(['int', 'dec', 'text', 'bool'] as const), 1);
  return [
    `uniqueIndex@ (${item}) where ${condition}`,
    `SELECT unnest((array_agg("Id" ORDER BY "Id"))[2:]) FROM (SELECT "Id", ${inSql(item)} AS item FROM "T" WHERE ${inSql(condition)}) items
      WHERE item IS NOT NULL GROUP BY item`,
  ];
}

test('a record is refused only if it breaks the rule in Postgres, and most of those are', async () => {
  const database = await databaseWith(await outputOf(SOURCE));
  const counts = { broken: 0, refused: 0 };
  for (const seed of seeds(200)) {
    const [rule, query] = randomRule(new Random(seed));
    const { diagnostics } = await compile(`${SOURCE}T.${rule}`);
    // It fails for an overflow, or for types that do not fit.
    const broken = (await rowsOf(database, query).catch(() => undefined))?.map(([id]) => Number(id));
    if (!broken) continue;
    const refused = diagnostics
      .filter(({ code }) => code !== 'invalid-expression')
      .map(({ line }) => line - FIRST_RECORD + 1);
    expect(broken, rule).toEqual(expect.arrayContaining(refused));
    counts.broken += broken.length;
    counts.refused += refused.length;
  }
  expect(counts.refused).toBeGreaterThan(counts.broken / 4);
}, 0);
