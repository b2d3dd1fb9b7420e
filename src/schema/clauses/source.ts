import { nextToken, replaceTokens, type Token } from '../../sql/lexer';
import type { AnnotationValue } from '../../syntax/declarations';
import type { Span } from '../../syntax/problem';
import { sqlOfValue } from '../../syntax/sql-text';

/** An annotation's value as SQL tokens, with the way back to the file. */
export interface Source {
  readonly text: string;
  readonly tokens: readonly Token[];
  /** The place in the file of a part of `text`. */
  readonly spanOf: (stretch: Span) => Span;
}

const CTS_QUOTES = /"(?:[^"\\]|\\.|"")*"/y;

/** A value that is wholly in quotes is read without them, unless `keepsQuotes` says that it is one name. */
export function sourceOf(value: AnnotationValue, keepsQuotes = false): Source {
  const sql = sqlOfValue(keepsQuotes ? { ...value, quoted: undefined } : value);
  const isJsonList = value.names !== undefined && value.text.startsWith('[');
  const text = withPlainSpaces(isJsonList ? ` ${sql.text.slice(1, -1)}` : sql.text);
  const tokens: Token[] = [];
  for (let token = nextToken(text, 0); token; token = nextToken(text, token.end)) {
    // A quoted name has CTS's escapes.
    CTS_QUOTES.lastIndex = token.start;
    if (token.kind === 'name' && CTS_QUOTES.test(text)) token = { ...token, end: CTS_QUOTES.lastIndex };
    tokens.push(token);
  }
  return { text, tokens, spanOf: (stretch) => sql.sourceSpan(stretch) };
}

/** To SQL, a no-break space is a letter. */
function withPlainSpaces(text: string): string {
  if (!/[^\S ]/.test(text)) return text;
  return replaceTokens(text, ({ kind, start, end }) =>
    kind === 'word' ? text.slice(start, end).replace(/\s/g, ' ') : undefined,
  );
}

export function textOfToken({ text }: Source, token: Span | undefined): string {
  return token ? text.slice(token.start, token.end) : '';
}

/** The place in the file of all its tokens. */
export function spanOfAll({ text, tokens, spanOf }: Source): Span {
  return spanOf({ start: tokens[0]?.start ?? 0, end: tokens.at(-1)?.end ?? text.length });
}

/** Its tokens, or what `spell` gives for them, without comments and with one space where there was any. */
export function joinTokens(source: Source, spell?: (token: Token) => string | undefined): string[] {
  return source.tokens.map((token, index) => {
    const previous = source.tokens[index - 1];
    const gap = previous ? source.text.slice(previous.end, token.start) : '';
    // Two strings with a line break between them are one.
    const space = token.kind === 'string' && previous?.kind === 'string' && /[\r\n]/.test(gap) ? '\n' : ' ';
    return (gap && space) + (spell?.(token) ?? textOfToken(source, token));
  });
}
