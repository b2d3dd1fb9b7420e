import { LIMITS } from '../../syntax/limits';

/** Code points, both ends included. */
export type Range = readonly [low: number, high: number];

export type Pattern =
  | { readonly kind: 'set'; readonly ranges: readonly Range[]; readonly negated: boolean }
  | { readonly kind: 'start' | 'end' }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Pattern[] }
  | { readonly kind: 'group'; readonly body: Pattern }
  | { readonly kind: 'repeat'; readonly body: Pattern; readonly least: number; readonly most: number };

/** Its message goes on from "This pattern". */
export class PatternError extends Error {}

const LONGEST_PATTERN = 2000;
/** The most that Postgres takes in {n,m}. */
const MOST_REPEATS = 255;

const codeOf = (character: string): number => character.codePointAt(0) ?? 0;
const rangesOf = (...spans: string[]): Range[] => spans.map((span) => [codeOf(span), codeOf(span.at(-1) ?? '')]);

const LINE_BREAKS = rangesOf('\n', '\r', '\u2028\u2029');
// As JavaScript has them. Postgres's depend on the locale, so emitters write these out.
const CLASSES: ReadonlyMap<string, Range[]> = new Map([
  ['d', rangesOf('09')],
  ['w', rangesOf('09', 'AZ', '_', 'az')],
  [
    's',
    rangesOf('\t\r', ' ', '\u00A0', '\u1680', '\u2000\u200A', '\u2028\u2029', '\u202F', '\u205F', '\u3000', '\uFEFF'),
  ],
]);
const CONTROLS: ReadonlyMap<string, string> = new Map([
  ['n', '\n'],
  ['r', '\r'],
  ['t', '\t'],
  ['f', '\f'],
  ['v', '\v'],
]);

/** Parses the subset of regular expressions that JavaScript and Postgres can be made to read alike. */
export function parsePattern(source: string): Pattern {
  if (source.length > LONGEST_PATTERN) throw new PatternError(`is longer than ${LONGEST_PATTERN} characters`);
  const parser = new PatternParser(source);
  const pattern = parser.choice(0);
  if (parser.rest !== '') throw new PatternError('has a ) that closes nothing');
  return pattern;
}

class PatternParser {
  constructor(public rest: string) {}

  choice(depth: number): Pattern {
    if (depth > LIMITS.nesting) throw new PatternError(`nests more than ${LIMITS.nesting} deep`);
    const parts = [this.sequence(depth)];
    while (this.take(/^\|/)) parts.push(this.sequence(depth));
    return { kind: 'choice', parts };
  }

  private take(start: RegExp): RegExpExecArray | null {
    const match = start.exec(this.rest);
    if (match) this.rest = this.rest.slice(match[0].length);
    return match;
  }

  private sequence(depth: number): Pattern {
    const parts: Pattern[] = [];
    while (!/^($|[|)])/.test(this.rest)) {
      const anchor = this.take(/^[$^]/)?.[0];
      parts.push(anchor ? { kind: anchor === '^' ? 'start' : 'end' } : this.repeated(this.atom(depth)));
    }
    return { kind: 'sequence', parts };
  }

  private repeated(body: Pattern): Pattern {
    // Whether a repeat is lazy changes what it matches, but not whether the pattern does.
    const match = this.take(/^(?:([*+?])|\{(\d+)(,)?(\d+)?\})\??/);
    if (!match) return body;
    const [, symbol, low, comma, high] = match;
    const least = symbol ? Number(symbol === '+') : Number(low);
    const most = symbol === '?' ? 1 : symbol || (comma && !high) ? Infinity : Number(high ?? low);
    if (least > most) throw new PatternError('has a repeat whose numbers are in the wrong order');
    if (Number(high ?? low) > MOST_REPEATS)
      throw new PatternError(`has a repeat above ${MOST_REPEATS}, which Postgres refuses`);
    return { kind: 'repeat', body, least, most };
  }

  private atom(depth: number): Pattern {
    if (/^\(\?(?!:)/.test(this.rest))
      throw new PatternError('has a look-around, a flag or a named group, which are not in the shared subset');
    if (this.take(/^\((\?:)?/)) {
      const body = this.choice(depth + 1);
      if (!this.take(/^\)/)) throw new PatternError('has a ( that never closes');
      return { kind: 'group', body };
    }
    if (this.take(/^\./)) return { kind: 'set', ranges: LINE_BREAKS, negated: true };
    if (this.take(/^\[/)) return this.bracketed();
    if (/^[*+?{]/.test(this.rest))
      throw new PatternError(`has a ${this.rest[0]} that repeats nothing; write \\${this.rest[0]} for the character`);
    const letter = this.take(/^\\([dws])/i)?.[1];
    if (letter) return { kind: 'set', ranges: CLASSES.get(letter.toLowerCase()) ?? [], negated: letter < 'a' };
    const code = this.character();
    return { kind: 'set', ranges: [[code, code]], negated: false };
  }

  private bracketed(): Pattern {
    const negated = this.take(/^\^/) !== null;
    if (this.rest.startsWith(']'))
      throw new PatternError('has a class that starts with ]; write \\] for the character');
    const ranges: Range[] = [];
    while (!this.take(/^\]/)) {
      if (this.rest === '') throw new PatternError('has a [ that never closes');
      if (/^\[[:.=]/.test(this.rest)) throw new PatternError('has a POSIX class, which JavaScript lacks');
      const letter = this.take(/^\\([dws])/i)?.[1];
      ranges.push(...(letter ? classRanges(letter) : [this.range()]));
    }
    return { kind: 'set', ranges, negated };
  }

  private range(): Range {
    const low = this.character();
    const high = this.take(/^-(?=[^\]])(?!\\[dws])/i) ? this.character() : low;
    if (low > high) throw new PatternError('has a range that runs backwards');
    return [low, high];
  }

  private character(): number {
    const [, hex, escaped, plain = ''] = this.take(/^(?:\\u([\da-fA-F]{4})|\\([^]?)|([^]))/u) ?? [];
    if (escaped === '') throw new PatternError('ends in a backslash');
    if (escaped && /[\da-z]/i.test(escaped) && !CONTROLS.has(escaped))
      throw new PatternError(`has \\${escaped}, which JavaScript and Postgres do not read alike`);
    const code = hex ? parseInt(hex, 16) : codeOf(escaped ? (CONTROLS.get(escaped) ?? escaped) : plain);
    if (code === 0 || (code >= 0xd800 && code <= 0xdfff))
      throw new PatternError('has a character that no stored text can hold');
    return code;
  }
}

function classRanges(letter: string): Range[] {
  const ranges = CLASSES.get(letter.toLowerCase()) ?? [];
  if (letter >= 'a') return ranges;
  const bounds: Range[] = [[0, 0], ...ranges, [0x110000, 0x110000]];
  return bounds.slice(1).map(([low], index) => [(bounds[index]?.[1] ?? 0) + 1, low - 1]);
}
