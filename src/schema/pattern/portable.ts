import { unicodeEscape } from '../../syntax/quoting';
import { parsePattern, type Pattern, type Range } from './parse';

/** A checked pattern in a spelling that Postgres, and JavaScript with the `u` flag, read alike in any locale. */
export function portablePattern(source: string): string {
  return print(parsePattern(source));
}

function print(pattern: Pattern): string {
  switch (pattern.kind) {
    case 'start':
      return '^';
    case 'end':
      return '$';
    case 'sequence':
      return pattern.parts.map(print).join('');
    case 'choice':
      return pattern.parts.map(print).join('|');
    case 'group':
      return `(?:${print(pattern.body)})`;
    case 'repeat':
      return print(pattern.body) + printRepeat(pattern.least, pattern.most);
    case 'set':
      return printSet(pattern.ranges, pattern.negated);
  }
}

function printRepeat(least: number, most: number): string {
  if (most === Infinity) return ['*', '+'][least] ?? `{${least},}`;
  if (least === most) return `{${least}}`;
  return most === 1 ? '?' : `{${least},${most}}`;
}

function printSet(ranges: readonly Range[], negated: boolean): string {
  const [only] = ranges;
  if (!negated && ranges.length === 1 && only && only[0] === only[1])
    return printCharacter(only[0], /[$()*+.?[\\\]^{|}]/);
  const inSet = (code: number): string => printCharacter(code, /[-[\\\]^]/);
  return `[${negated ? '^' : ''}${ranges.map(([low, high]) => (low === high ? inSet(low) : `${inSet(low)}-${inSet(high)}`)).join('')}]`;
}

function printCharacter(code: number, special: RegExp): string {
  const character = String.fromCodePoint(code);
  if (special.test(character)) return `\\${character}`;
  return character !== ' ' && /[\s\p{Cc}]/u.test(character) ? unicodeEscape(character) : character;
}
