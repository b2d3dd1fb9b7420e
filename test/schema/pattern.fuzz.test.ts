import { expect, test } from 'vitest';
import { Matcher } from '../../src/schema/pattern/matcher';
import { parsePattern, PatternError } from '../../src/schema/pattern/parse';
import { portablePattern } from '../../src/schema/pattern/portable';
import { databaseWith } from '../support/pglite';
import { Random, seeds } from '../support/random';

const ATOMS = [
  'a',
  'b',
  'é',
  '🙂',
  '.',
  '\\.',
  '\\d',
  '\\W',
  '\\s',
  '\\S',
  '\\n',
  '\\u00e9',
  '[a-c]',
  '[^a]',
  '[\\w-]',
  '[^\\D1]',
  '[\\]\\^]',
  '-',
  ' ',
];
const REPEATS = ['', '', '', '*', '+', '?', '{2}', '{1,}', '{0,2}', '{0}', '*?'];
const CHARACTERS = [...'aabé🙂1٣.-] _\n\r\u00A0'];

function randomPattern(random: Random, depth: number): string {
  const piece = () =>
    random.oneIn(6)
      ? random.pick(['^', '$'])
      : (depth > 0 && random.oneIn(4) ? `(${randomPattern(random, depth - 1)})` : random.pick(ATOMS)) +
        random.pick(REPEATS);
  return random.list(1 + Number(random.oneIn(4)), () => random.list(random.below(4), piece).join('')).join('|');
}

test('the compiler, JavaScript and Postgres read a pattern alike', async () => {
  const database = await databaseWith();
  for (const seed of seeds(400)) {
    const random = new Random(seed);
    const pattern = randomPattern(random, 2);
    const portable = portablePattern(pattern);
    const texts = random.list(20, () => random.list(random.below(5), () => random.pick(CHARACTERS)).join(''));
    const matcher = new Matcher(parsePattern(pattern));
    const expected = texts.map((text) => new RegExp(pattern, 'u').test(text));
    const { rows } = await database.query<{ found: boolean }>(
      'SELECT text ~ $2 AS found FROM unnest($1::text[]) text',
      [texts, portable],
    );
    expect(
      texts.map((text) => matcher.search(text, Infinity).matches),
      pattern,
    ).toEqual(expected);
    expect(
      texts.map((text) => new RegExp(portable, 'u').test(text)),
      pattern,
    ).toEqual(expected);
    expect(
      rows.map(({ found }) => found),
      pattern,
    ).toEqual(expected);
    expect(portablePattern(portable)).toBe(portable);
  }
}, 0);

test.each([
  '(?=a)',
  '(?i)a',
  '\\bword',
  '(a)\\1',
  '\\p{L}',
  '[[:alpha:]]',
  '[]a]',
  '[b-a]',
  'a{256}',
  'a{2,1}',
  'a**',
  '^*',
  '(a',
  'a)',
  '[a',
  'a\\',
  '((a{50}){50}){50}',
  '(((){255}){255}){255}',
])('%s is outside the subset', (pattern) => expect(() => new Matcher(parsePattern(pattern))).toThrow(PatternError));
