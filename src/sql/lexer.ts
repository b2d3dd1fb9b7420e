import { endOfLine } from '../syntax/lines';
import type { Span } from '../syntax/problem';

// The one lexer of SQL. Postgres's parser is slow to load, and gives neither the ends of expressions nor
// a way past psql's own lines.

export interface Token extends Span {
  /** A `name` is in double quotes. A `symbol` is one character. */
  readonly kind: 'word' | 'name' | 'string' | 'symbol';
}

const SPACE = /[ \t\n\r\f\v]*/y;
const WORD = /\w[\w$\x80-\uFFFF]*|[\x80-\uFFFF][\w$\x80-\uFFFF]*/y;
const DOLLAR_QUOTE = /\$(?:[A-Za-z_\x80-\uFFFF][\w\x80-\uFFFF]*)?\$/y;
const COMMENT_MARK = /\/\*|\*\//g;
const QUOTE_OR_ESCAPE = /['\\]/g;

function endOf(pattern: RegExp, text: string, offset: number): number | undefined {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** The first token at or after an offset. With `escapes`, a backslash escapes in every string. What never closes runs to the end. */
export function nextToken(text: string, offset: number, escapes = false): Token | undefined {
  let start = offset;
  for (;;) {
    start = endOf(SPACE, text, start) ?? text.length;
    if (text.startsWith('--', start)) start = endOfLine(text, start);
    else if (!text.startsWith('/*', start)) break;
    else {
      const end = endOfComment(text, start);
      if (end === undefined) return { kind: 'string', start, end: text.length };
      start = end;
    }
  }
  const first = text[start];
  if (first === undefined) return undefined;
  if (first === '"') return { kind: 'name', start, end: endOfQuoted(text, start, '"') };
  if ((first === 'U' || first === 'u') && text.startsWith('&"', start + 1))
    return { kind: 'name', start, end: endOfQuoted(text, start + 2, '"') };
  if (first === "'")
    return { kind: 'string', start, end: escapes ? endOfEscaped(text, start) : endOfQuoted(text, start, "'") };
  if ((first === 'E' || first === 'e') && text[start + 1] === "'")
    return { kind: 'string', start, end: endOfEscaped(text, start + 1) };
  const opened = first === '$' ? endOf(DOLLAR_QUOTE, text, start) : undefined;
  if (opened !== undefined) {
    const closing = text.indexOf(text.slice(start, opened), opened);
    return { kind: 'string', start, end: closing < 0 ? text.length : closing + opened - start };
  }
  const end = endOf(WORD, text, start);
  return end === undefined ? { kind: 'symbol', start, end: start + 1 } : { kind: 'word', start, end };
}

export function tokensOf(text: string, escapes = false): Token[] {
  const tokens: Token[] = [];
  for (let token = nextToken(text, 0, escapes); token; token = nextToken(text, token.end, escapes)) tokens.push(token);
  return tokens;
}

function endOfComment(text: string, start: number): number | undefined {
  let end: number | undefined = start;
  let depth = 0;
  do {
    end = endOf(COMMENT_MARK, text, end);
    if (end === undefined) return undefined;
    depth += text[end - 1] === '*' ? 1 : -1;
  } while (depth > 0);
  return end;
}

function endOfQuoted(text: string, start: number, quote: string): number {
  let end = start;
  do end = text.indexOf(quote, end + 1) + 1;
  while (end > 0 && text[end] === quote);
  return end || text.length;
}

function endOfEscaped(text: string, start: number): number {
  let end = endOf(QUOTE_OR_ESCAPE, text, start + 1);
  while (end !== undefined && (text[end - 1] === '\\' || text[end] === "'"))
    end = endOf(QUOTE_OR_ESCAPE, text, end + 1);
  return end ?? text.length;
}

const UNICODE_ESCAPE = /\\(?:\\|([\da-f]{4})|\+((?:0[\da-f]|10)[\da-f]{4}))/gi;

function unescapeUnicode(_: string, short: string | undefined, long: string | undefined): string {
  const digits = short ?? long;
  return digits === undefined ? '\\' : String.fromCodePoint(parseInt(digits, 16));
}

/** The name that a word or a quoted name stands for. Postgres folds only ASCII letters. */
export function nameOf(text: string, { kind, start, end }: Token): string | undefined {
  if (kind === 'name') {
    const name = text.slice(text.indexOf('"', start) + 1, end - 1).replaceAll('""', '"');
    return text[start] === '"' ? name : name.replace(UNICODE_ESCAPE, unescapeUnicode);
  }
  return kind === 'word' ? text.slice(start, end).replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : undefined;
}

const ESCAPE = /''|\\(?:u([\da-f]{4})|U([\da-f]{8})|x([\da-f]{1,2})|([0-7]{1,3})|([^]))/gi;
const LETTER_ESCAPES: Readonly<Partial<Record<string, string>>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

/** The text that a string stands for. */
export function stringOf(text: string, { start, end }: Token): string {
  if (text[start] === "'") return text.slice(start + 1, end - 1).replaceAll("''", "'");
  if (text[start] === '$') {
    const tag = text.indexOf('$', start + 1) + 1 - start;
    return text.slice(start + tag, end - tag);
  }
  return text.slice(start + 2, end - 1).replace(ESCAPE, (_, ...groups: (string | undefined)[]) => {
    const [short, long, hex = short ?? long, octal, other = "'"] = groups;
    const code = hex === undefined ? parseInt(octal ?? '', 8) : parseInt(hex, 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : (LETTER_ESCAPES[other] ?? other);
  });
}

/** Every name in a piece of SQL, in order, keywords among them. For `public."Book_Id_seq"` these are its two parts. */
export function namesIn(text: string): string[] {
  return tokensOf(text).flatMap((token) => nameOf(text, token) ?? []);
}

/** The SQL with some of its tokens replaced. */
export function replaceTokens(text: string, replace: (token: Token) => string | undefined): string {
  let replaced = '';
  let copied = 0;
  for (const token of tokensOf(text)) {
    const replacement = replace(token);
    if (replacement === undefined) continue;
    replaced += text.slice(copied, token.start) + replacement;
    copied = token.end;
  }
  return replaced + text.slice(copied);
}
