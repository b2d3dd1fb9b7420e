import { nextToken } from '../sql/lexer';
import { count, error, type Span } from '../syntax/problem';
import type { Scope } from './symbols';

// Postgres's parser has a finite stack and heap, and is unusable for a while after it has run out of either.
// So SQL is measured before the parser sees it. docs/limits.md lists these.
const LONGEST = 1024 * 1024;
const DEEPEST = 1000;
const MOST_TOKENS = 4_000_000;

/** The words that, like an operator, put what stands before or after them one level deeper. */
const OPERATOR_WORDS = /^(not|is|isnull|notnull|collate|at|i?like|similar|between)$/;
/** The same for a whole query. */
const JOINING_WORDS = /^(union|intersect|except|join)$/;
const SEPARATORS = /^([,;]|and|or|when|then|else)$/;

/** What one pair of brackets, or a CASE, holds. */
interface Level {
  joins: number;
  /** In the present item of its list. */
  operators: number;
  /** The depth of the deepest brackets in that item. */
  inner: number;
  /** Of all its items so far. */
  depth: number;
}

const tokensIn = new WeakMap<Scope, number>();

/** Whether a statement or an expression may be parsed. If not, the scope has an error. */
export function fitsSqlLimits(scope: Scope, sql: string, span: Span): boolean {
  const refuse = (message: string, hint: string): false => {
    scope.problems.push(error('limit', span, message, { hint }));
    return false;
  };
  if (sql.length > LONGEST) return refuse('This SQL is longer than 1 MiB.', 'Split it into smaller parts.');
  const before = tokensIn.get(scope) ?? 0;
  if (before > MOST_TOKENS) return false;
  if (sql.length <= DEEPEST && scope.text.length <= MOST_TOKENS) return true;
  const { tokens, depth } = measure(sql);
  tokensIn.set(scope, before + tokens);
  if (before + tokens > MOST_TOKENS)
    return refuse(`The schema's SQL has more than ${count(MOST_TOKENS, 'word')} and signs.`, 'Split the schema.');
  const hint = 'Each pair of brackets is one level, and so is each operator, UNION or JOIN in a chain. Use fewer.';
  return depth <= DEEPEST || refuse(`This SQL nests more than ${count(DEEPEST, 'level')} deep.`, hint);
}

/** The depth is at least that of the parser's tree, counted in operations. */
function measure(sql: string): { tokens: number; depth: number } {
  const open = (): Level => ({ joins: 0, operators: 0, inner: 0, depth: 0 });
  const outer: Level[] = [];
  let level = open();
  const close = (): void => {
    const inner = level.joins + level.depth;
    level = outer.pop() ?? level;
    level.operators++;
    level.inner = Math.max(level.inner, inner);
    level.depth = Math.max(level.depth, level.operators + level.inner);
  };
  let [tokens, operatorEnd, isInBetween] = [0, -1, false];
  for (let token = nextToken(sql, 0); token; token = nextToken(sql, token.end), tokens++) {
    const text = token.kind === 'string' ? '' : sql.slice(token.start, token.end).toLowerCase();
    if (text === '(' || text === '[' || text === 'case') {
      outer.push(level);
      level = open();
    } else if (text === ')' || text === ']' || text === 'end') {
      if (outer.length > 0) close();
    } else if (text === 'and' && isInBetween) {
      isInBetween = false;
    } else if (SEPARATORS.test(text) || JOINING_WORDS.test(text)) {
      level.joins += Number(JOINING_WORDS.test(text));
      level.operators = level.inner = 0;
    } else if (token.kind === 'symbol' ? text !== '.' : OPERATOR_WORDS.test(text)) {
      // An operator may have several characters.
      if (token.start !== operatorEnd || text === '-' || text === '+') level.operators++;
      if (token.kind === 'symbol') operatorEnd = token.end;
      isInBetween ||= text === 'between';
      level.depth = Math.max(level.depth, level.operators + level.inner);
    }
  }
  while (outer.length > 0) close();
  return { tokens, depth: level.joins + level.depth };
}
