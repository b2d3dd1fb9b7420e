import type { Node } from 'libpg-query';
import type { Token } from '../../sql/lexer';
import { allOf, as } from '../../sql/nodes';
import { byteLength } from '../../syntax/bytes';
import { firstIndex } from '../../syntax/lines';
import { error, type Span } from '../../syntax/problem';
import { joinTokens, spanOfAll, textOfToken, type Source } from '../clauses/source';
import { parseCached } from '../../sql/parse-cache';
import { fitsSqlLimits } from '../sql-limits';
import type { Scope, TableSymbol } from '../symbols';

export interface Parsed {
  readonly root: Node;
  readonly source: Source;
  /** The index of the token at one of the parser's locations. */
  readonly indexAt: (location: number | undefined) => number;
  readonly spanAt: (location: number | undefined) => Span;
}

interface Unparsed {
  readonly reason: string;
  readonly span: Span;
}

const OPENING = 'SELECT (';
const VALUE_KEYWORD = /^(user|(current|session|system)_\w+|localtime(stamp)?)$/i;

/** Gives undefined after a mistake. `table` has the fields that it may name. */
export function parseExpression(scope: Scope, source: Source, table?: TableSymbol): Parsed | undefined {
  const { text, tokens } = source;
  if (!fitsSqlLimits(scope, text.slice(tokens[0]?.start, tokens.at(-1)?.end), spanOfAll(source))) return undefined;
  const parsed = table ? parseWithFields(table, source) : parseWithQuotes(source, new Set());
  if ('root' in parsed) return parsed;
  const hint = 'An expression is written as in Postgres. Text goes in single quotes.';
  scope.problems.push(
    error('sql-syntax', parsed.span, `Postgres cannot read this expression: ${parsed.reason}.`, { hint }),
  );
  return undefined;
}

/**
 * A field may have a keyword for a name, as in `Start < End`, so the parser gets it in quotes. A name that is all in one
 * letter case may well be meant as the keyword, and gets quotes only if the expression makes no sense otherwise.
 */
function parseWithFields(table: TableSymbol, source: Source): Parsed | Unparsed {
  const fields = source.tokens.filter((token, index) => mayBeField(table, source, token, index));
  const sure = fields.filter((token) => {
    const text = textOfToken(source, token);
    return (text !== text.toLowerCase() && text !== text.toUpperCase()) || VALUE_KEYWORD.test(text);
  });
  const first = parseWithQuotes(source, new Set(sure));
  if ('root' in first) return first;
  return (
    [fields, []].map((tokens) => parseWithQuotes(source, new Set(tokens))).find((other) => 'root' in other) ?? first
  );
}

function mayBeField(table: TableSymbol, source: Source, token: Token, index: number): boolean {
  const text = textOfToken(source, token);
  const next = source.tokens[index + 1];
  return (
    token.kind === 'word' &&
    table.fieldsByName.has(text) &&
    !/^\d+$/.test(text) &&
    textOfToken(source, source.tokens[index - 1]) !== ':' &&
    textOfToken(source, next) !== '(' &&
    next?.kind !== 'string'
  );
}

function parseWithQuotes(source: Source, quoted: ReadonlySet<Token>): Parsed | Unparsed {
  const pieces = joinTokens(source, (token) => {
    const text = textOfToken(source, token);
    if (quoted.has(token)) return `"${text}"`;
    return token.kind === 'name' ? text.replace(/\\./g, '__') : undefined;
  });
  const spanOfToken = (index: number): Span => {
    const token = source.tokens[index] ?? source.tokens.at(-1);
    return token ? source.spanOf(token) : spanOfAll(source);
  };
  const parsed = parseCached(`${OPENING}${pieces.join('')})`);
  if ('reason' in parsed) {
    const index = indexIn(pieces, (piece) => piece.length)(parsed.offset);
    return { reason: index < pieces.length ? parsed.reason : 'it ends too early', span: spanOfToken(index) };
  }
  const root = allOf('ResTarget', as('SelectStmt', parsed.nodes[0])?.targetList)[0]?.val;
  if (!root) return { reason: 'it is not an expression', span: spanOfAll(source) };
  const indexAt = indexIn(pieces, byteLength);
  return { root, source, indexAt, spanAt: (location) => spanOfToken(indexAt(location)) };
}

function indexIn(pieces: readonly string[], lengthOf: (piece: string) => number): (offset?: number) => number {
  let end = OPENING.length;
  const ends = pieces.map((piece) => (end += lengthOf(piece)));
  return (offset = 0) => firstIndex(ends, (pieceEnd) => pieceEnd > offset);
}
