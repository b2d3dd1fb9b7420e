import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXAMPLES, ROOT } from './cli';
import type { Random } from './random';

const folder = join(ROOT, 'test/corpus');

/** The source of each corpus test, and each example. */
export const CORPUS = [
  ...readdirSync(folder).flatMap((name) =>
    [...readFileSync(join(folder, name), 'utf8').matchAll(/^=+\n\n([^]*?)\n-{3,}$/gm)].map(([, source]) => source),
  ),
  ...EXAMPLES.map((path) => readFileSync(path, 'utf8')),
];

const FRAGMENTS = [
  ...'>?+=@&"\\[]{}~.:()|/#%$*!^,,,  \t\n\r\0-01aZé🙂\u00A0\uD800',
  '\n  ',
  ',\n ',
  '\r\n',
  '//',
  ' // ',
  '...',
  '[]',
  '""',
  'Id',
  ':date',
  ':json',
  '=now',
  '|=1',
  '.min@ 1',
];

/** A small random edit of the text. */
export function randomEdit(random: Random, text: string) {
  const start = random.below(text.length + 1);
  const copied = random.below(text.length + 1);
  const replacement = random.pick([
    '',
    random.pick(FRAGMENTS),
    random.pick(FRAGMENTS),
    text.slice(copied, copied + random.below(40)),
  ]);
  return { start, end: Math.min(text.length, start + random.pick([0, 0, 1, 1, random.below(30)])), replacement };
}

export function mutated(random: Random, text: string) {
  let result = text;
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const { start, end, replacement } = randomEdit(random, result);
    result = result.slice(0, start) + replacement + result.slice(end);
  }
  return result;
}
