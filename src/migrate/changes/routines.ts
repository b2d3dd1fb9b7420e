import type { SqlObject } from '../../catalog/model';
import { nameOf, tokensOf, type Token } from '../../sql/lexer';
import { mapBoth, type Both } from '../pairs';
import { byNames } from '../spelling';

const FIRST_OPTION =
  /^(as|begin|return|language|transform|immutable|stable|volatile|not|leakproof|called|strict|external|security|parallel|cost|rows|support|set)$/;

export function isRoutine({ address }: SqlObject): boolean {
  return address?.kind === 'FUNCTION' || address?.kind === 'PROCEDURE';
}

/** `CREATE OR REPLACE` can change all but a routine's parameters and its result. */
export function canRedefine(pair: Both<SqlObject>): boolean {
  const { old, new: head } = mapBoth(pair, ({ sql }) => byNames(headOf(sql) ?? sql));
  return isRoutine(pair.new) && old === head;
}

/** From the parameters to the first option. */
export function headOf(sql: string): string | undefined {
  const tokens = tokensOf(sql);
  let [start, depth] = [-1, 0];
  for (const [index, token] of tokens.entries()) {
    const symbol = token.kind === 'symbol' ? sql[token.start] : undefined;
    if (symbol === '(' && start < 0) start = token.start;
    depth += symbol === '(' ? 1 : symbol === ')' ? -1 : 0;
    if (start < 0 || depth > 0 || token.kind !== 'word') continue;
    const [word = '', next] = [token, tokens[index + 1] ?? token].map((each) => nameOf(sql, each));
    if (FIRST_OPTION.test(word) || (word === 'returns' && next === 'null')) return sql.slice(start, token.start);
  }
  return undefined;
}

/** The string that follows `AS`. */
export function bodyOf(sql: string): Token | undefined {
  return tokensOf(sql).find(
    (token, index, all) => token.kind === 'string' && nameOf(sql, all[index - 1] ?? token) === 'as',
  );
}

export function withOrReplace(sql: string): string {
  const [create, next] = tokensOf(sql);
  if (!create || !next || nameOf(sql, next) === 'or') return sql;
  return `${sql.slice(0, create.end)} OR REPLACE${sql.slice(create.end)}`;
}
