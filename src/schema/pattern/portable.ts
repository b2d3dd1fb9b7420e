import { unicodeEscape } from '../../syntax/quoting';
import { parsePattern, type Pattern, type Range } from './parse';

/** What engines spell differently. */
export interface Spelling {
  readonly endOfText: string;
  readonly specialInSet: RegExp;
  readonly invisible: (character: string) => string;
}

const JAVASCRIPT_AND_POSTGRES: Spelling = { endOfText: '$', specialInSet: /[-[\\\]^]/, invisible: unicodeEscape };

/** A checked pattern with its classes written out, so that it means the same in any locale. JavaScript needs the `u` flag. */
export function portablePattern(source: string, spelling: Spelling = JAVASCRIPT_AND_POSTGRES): string {
  const print = (pattern: Pattern): string => {
    switch (pattern.kind) {
      case 'start':
        return '^';
      case 'end':
        return spelling.endOfText;
      case 'sequence':
        return pattern.parts.map(print).join('');
      case 'choice':
        return pattern.parts.map(print).join('|');
      case 'group':
        return `(?:${print(pattern.body)})`;
      case 'repeat':
        return print(pattern.body) + printRepeat(pattern.least, pattern.most);
      case 'set':
        return printSet(pattern.ranges, pattern.negated, spelling);
    }
  };
  return print(parsePattern(source));
}

function printRepeat(least: number, most: number): string {
  if (most === Infinity) return ['*', '+'][least] ?? `{${least},}`;
  if (least === most) return `{${least}}`;
  return most === 1 ? '?' : `{${least},${most}}`;
}

function printSet(ranges: readonly Range[], negated: boolean, spelling: Spelling): string {
  const [only] = ranges;
  if (!negated && ranges.length === 1 && only && only[0] === only[1])
    return printCharacter(only[0], /[$()*+.?[\\\]^{|}]/, spelling);
  const inSet = (code: number): string => printCharacter(code, spelling.specialInSet, spelling);
  return `[${negated ? '^' : ''}${ranges.map(([low, high]) => (low === high ? inSet(low) : `${inSet(low)}-${inSet(high)}`)).join('')}]`;
}

function printCharacter(code: number, special: RegExp, spelling: Spelling): string {
  const character = String.fromCodePoint(code);
  if (special.test(character)) return `\\${character}`;
  return character !== ' ' && /[\s\p{Cc}]/u.test(character) ? spelling.invisible(character) : character;
}
