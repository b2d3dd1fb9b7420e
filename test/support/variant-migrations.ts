import { expect } from 'vitest';
import { diff } from '../../src';
import { DATABASE_QUERY } from './catalog';
import { outputOf } from './compile';
import { imported } from './import';
import type { Postgres } from './migration';
import { Random } from './random';
import { SLOTS, sqlOf, type Family } from './variants';

/** How a schema is made of SQL. */
export const WRITINGS = {
  'as SQL lines': (sql: string) => `ctsVersion@ 2\n${sql.trim().replace(/^/gm, '| ')}\n`,
  imported: async (sql: string) => (await imported(sql, {})).output,
};

const ring = (count: number) => [...Array(count).keys(), 0];
const everyPair = (count: number) =>
  [...Array(count).keys()]
    .flatMap((from) => [from, ...[...Array(count).keys()].filter((to) => to > from).flatMap((to) => [to, from])])
    .concat(0);

/** Four schemas, each with about a third of its parts changed from the one before. */
export function randomFamily(seed: number): Family {
  const random = new Random(seed);
  let parts = SLOTS.map((slot) => random.pick(slot));
  const variants = random.list(4, () => {
    parts = parts.map((part, index) => (random.oneIn(2) ? random.pick(SLOTS[index]) : part));
    return parts.join('\n');
  });
  return {
    name: `seed ${seed}`,
    shared: '',
    variants,
    rows: [
      "INSERT INTO tree VALUES (5, 'oak'); INSERT INTO nest (s, tree) VALUES ('m', 5)",
      'SELECT concat(name, s) FROM nest JOIN tree ON id = tree',
    ],
  };
}

/** The order in which variants follow each other. */
export const WALKS = { ring, everyPair };

/**
 * Makes the first variant from its SQL, and migrates that one database through the others. After each step it must be
 * what the variant's own SQL makes, with the same rows. Nothing may cascade.
 */
export async function expectVariants(
  postgres: Postgres,
  family: Family,
  write: (sql: string) => string | Promise<string>,
  walk: (count: number) => number[],
) {
  const versions = [];
  for (const variant of family.variants) {
    const text = sqlOf(family, variant);
    const source = family.isCts ? `ctsVersion@ 2\n${text}\n` : await write(text);
    const sql = family.isCts ? await outputOf(source) : text;
    await postgres.load(sql);
    versions.push({ variant, sql, source, facts: await postgres.read(DATABASE_QUERY) });
  }
  const [fill, query] = family.rows ?? ['', "SELECT ''"];
  await postgres.load(`${versions[0].sql}\n${fill};`);
  const rows = await postgres.read(query);
  const [, ...route] = walk(versions.length);
  let old = versions[0];
  for (const next of route.map((index) => versions[index])) {
    const { output, diagnostics } = await diff(old.source, next.source, { allowDataLoss: true });
    const story = `From: ${old.variant}\nTo: ${next.variant}\n${output}`;
    expect(
      diagnostics.filter(({ severity }) => severity === 'error'),
      story,
    ).toEqual([]);
    expect(output, story).not.toMatch(/(?<!ON (DELETE|UPDATE)) CASCADE/);
    await postgres.run(output!).catch((failure) => expect.fail(`${story}\n${failure}`));
    expect(await postgres.read(DATABASE_QUERY), story).toEqual(next.facts);
    expect(await postgres.read(query), story).toEqual(rows);
    old = next;
  }
}
