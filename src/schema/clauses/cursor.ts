import { nameOf, type Token } from '../../sql/lexer';
import type { Name } from '../../syntax/declarations';
import { show, type Span } from '../../syntax/problem';
import { normalize, unescape } from '../../syntax/quoting';
import { textOfToken, type Source } from './source';

/** A name as CTS reads it, and in `sql` as Postgres would. */
export interface Word extends Name {
  readonly sql: string;
}

export class ClauseError extends Error {
  constructor(
    readonly span: Span,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** Gives the mistake in place of throwing it. */
export function attempt<Clause>(read: (cursor: Cursor) => Clause, source: Source): Clause | ClauseError {
  try {
    const cursor = new Cursor(source);
    const clause = read(cursor);
    return cursor.isAtEnd ? clause : cursor.unexpected();
  } catch (thrown) {
    if (thrown instanceof ClauseError) return thrown;
    throw thrown;
  }
}

export function wordOf(source: Source, token: Token | undefined): Word | undefined {
  const sql = token && nameOf(source.text, token);
  if (!token || sql === undefined) return undefined;
  const typed = textOfToken(source, token);
  const { start, end } = source.spanOf(token);
  return {
    start,
    end,
    text: normalize(token.kind === 'name' ? unescape(typed.slice(1, -1)) : typed),
    sql,
  };
}

/** Reads the lists and tails of annotations, which need no parser. A mistake is thrown as a `ClauseError`. */
export class Cursor {
  position = 0;
  /** Of each token, in lower case. */
  private readonly texts: readonly string[];

  constructor(readonly source: Source) {
    this.texts = source.tokens.map((token) => textOfToken(source, token).toLowerCase());
  }

  get isAtEnd(): boolean {
    return this.position >= this.source.tokens.length;
  }

  peek(ahead = 0): Token | undefined {
    return this.source.tokens[this.position + ahead];
  }

  /** Whether these keywords and symbols come next. Spaces separate them. */
  sees(phrase: string, ahead = 0): boolean {
    const text = this.texts[this.position + ahead];
    if (text === undefined || !phrase.startsWith(text)) return false;
    return phrase.split(' ').every((part, index) => this.texts[this.position + ahead + index] === part);
  }

  take(phrase: string): boolean {
    if (!this.sees(phrase)) return false;
    this.position += phrase.split(' ').length;
    return true;
  }

  takeOneOf<Phrase extends string>(phrases: readonly Phrase[]): Phrase | undefined {
    return phrases.find((phrase) => this.take(phrase));
  }

  expect<Phrase extends string>(...phrases: Phrase[]): Phrase {
    return this.takeOneOf(phrases) ?? this.unexpected(phrases.map(show).join(' or '));
  }

  name(expected = 'a name'): Word {
    const word = wordOf(this.source, this.peek()) ?? this.unexpected(expected);
    if (/^"(.*[^"])?$/s.test(textOfToken(this.source, this.peek()))) this.fail('This quote is not closed.');
    this.position++;
    return word;
  }

  /** `a` or `a.b` */
  path(expected: string): Word[] {
    const first = this.name(expected);
    return this.take('.') ? [first, this.name(expected)] : [first];
  }

  list<Item>(read: () => Item): Item[] {
    const items = [read()];
    while (this.take(',')) items.push(read());
    return items;
  }

  listInParentheses<Item>(read: () => Item): Item[] {
    this.expect('(');
    const items = this.list(read);
    this.expect(')');
    return items;
  }

  /** Passes one token, or all that a pair of brackets holds. */
  skip(): void {
    const opening = this.position;
    let depth = 0;
    do {
      if (this.isAtEnd) throw new ClauseError(this.spanFrom(opening), 'This bracket is not closed.');
      const text = textOfToken(this.source, this.peek());
      if (text === '(' || text === '[') depth++;
      else if (text === ')' || text === ']') depth--;
      if (depth < 0 || text === ';') this.unexpected();
      this.position++;
    } while (depth > 0);
  }

  /** The tokens up to a comma, the end, or where `endsHere` says so outside brackets. */
  expression(endsHere: () => boolean): Source {
    const start = this.position;
    if (this.isAtEnd) this.unexpected('an expression');
    do this.skip();
    while (!this.isAtEnd && !this.sees(',') && !endsHere());
    return this.sourceFrom(start);
  }

  sourceFrom(start: number): Source {
    return { ...this.source, tokens: this.source.tokens.slice(start, this.position) };
  }

  /** The place of what was read since a position. */
  spanFrom(start: number): Span {
    const { tokens, spanOf } = this.source;
    return spanOf({ start: tokens[start]?.start ?? 0, end: tokens[this.position - 1]?.end ?? 0 });
  }

  unexpected(expected?: string): never {
    if (this.isAtEnd) return this.fail(`This ends too early: ${expected} must follow.`);
    const found = show(textOfToken(this.source, this.peek()));
    return this.fail(expected ? `Expected ${expected}, not ${found}.` : `${found} does not belong here.`);
  }

  fail(message: string, hint?: string): never {
    const { tokens, text, spanOf } = this.source;
    throw new ClauseError(spanOf(this.peek() ?? tokens.at(-1) ?? { start: 0, end: text.length }), message, hint);
  }
}
