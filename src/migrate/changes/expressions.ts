import { nameOf, namesIn, replaceTokens, stringOf, tokensOf } from '../../sql/lexer';
import { qualify } from '../../sql/names';
import { needKey, type Space } from '../../sql/needs';
import { quoteName, quoteText } from '../../sql/quote';

// What an expression names, read from its tokens, so that a migration of plain tables needs no parser.

export function mentionsAny(sql: string, names: Pick<ReadonlySet<string>, 'has' | 'size'>): boolean {
  return names.size > 0 && namesIn(sql).some((name) => names.has(name));
}

/** The keys of the functions, types, sequences, collations and operators that it looks up. */
export function usesOf(sql: string | undefined): string[] {
  if (sql === undefined) return [];
  const tokens = tokensOf(sql);
  const texts = tokens.map(({ start, end }) => sql.slice(start, end).toLowerCase());
  const uses: string[] = [];
  const add = (space: Space, path: readonly string[]): unknown => uses.push(needKey({ space, ...qualify(path) }));
  let path: string[] = [];
  let operator = '';
  tokens.forEach((token, index) => {
    const [text = '', next] = [texts[index], texts[index + 1]];
    if (token.kind === 'symbol' && /[-+*/<>=~!@#%^&|`?]/.test(text)) {
      operator += text;
      add('other', [operator]);
    } else operator = '';
    if (token.kind === 'string' && (texts[index - 1] === '(' || texts[index + 3]?.startsWith('reg'))) {
      const named = namesIn(stringOf(sql, token));
      if (/^(next|curr|set)val$/.test(texts[index - 2] ?? '') || texts[index + 3] === 'regclass')
        add('relation', named);
      else add('other', named);
    }
    const name = nameOf(sql, token);
    if (name === undefined) return;
    path.push(name);
    if (next === '.') return;
    const before = texts[index + 1 - 2 * path.length];
    if (before === ':' || before === 'as') add('relation', path);
    else if (before === 'collate') add('other', path);
    else if (next === '(') add('function', path);
    path = [];
  });
  return uses;
}

/** The key of a collation, an operator class or an index method that is given as SQL. */
export function useOfName(sql: string | undefined): string[] {
  return sql === undefined ? [] : [needKey({ space: 'other', ...qualify(namesIn(sql.replace(/\([^"]*$/, ''))) })];
}

/** The expression as Postgres has it once these columns are renamed. */
export function withRenamedColumns(sql: string, renamed: ReadonlyMap<string, string>): string {
  if (renamed.size === 0) return sql;
  return replaceTokens(sql, (token) => {
    const name = renamed.get(nameOf(sql, token) ?? '');
    const isCallOrType = /^\s*\(/.test(sql.slice(token.end, token.end + 9)) || sql[token.start - 1] === ':';
    return name === undefined || isCallOrType ? undefined : quoteName(name);
  });
}

export function isStringLiteral(sql: string): boolean {
  const tokens = tokensOf(sql);
  return tokens.length === 1 && tokens[0]?.kind === 'string';
}

export function isLiteral(sql: string): boolean {
  return /^(-?[\d.]+(e[-+]?\d+)?|true|false)$/i.test(sql) || isStringLiteral(sql);
}

const ARRAY_ITEM = /"((?:[^"\\]|\\[^])*)"|[^{},"\s](?:[^{},"]*[^{},"\s])?/g;
const itemOf = (text: string, quoted: string | undefined): string => quoted?.replace(/\\([^])/g, '$1') ?? text;

/** What its strings say, and for a string that looks like an array also its items. */
export function valuesIn(sql: string): string[] {
  return tokensOf(sql).flatMap((token) => {
    if (token.kind !== 'string') return [];
    const text = stringOf(sql, token);
    const items = text.startsWith('{') ? [...text.matchAll(ARRAY_ITEM)] : [];
    return [text, ...items.map(([item, quoted]) => itemOf(item, quoted))];
  });
}

/** A string literal of an enum, or of an array of it, as Postgres has it once these values are renamed. */
export function withRenamedValues(literal: string, renamed: ReadonlyMap<string, string>, isArray: boolean): string {
  const [text = ''] = valuesIn(literal);
  const renameItem = (item: string, quoted: string | undefined): string => {
    const value = renamed.get(itemOf(item, quoted));
    return value === undefined ? item : `"${value.replace(/["\\]/g, '\\$&')}"`;
  };
  return quoteText(isArray ? text.replace(ARRAY_ITEM, renameItem) : (renamed.get(text) ?? text));
}

/** Whether the SQL could give this value of an enum, however it escapes it. If that is not certain, it returns true. */
export function mayYield(sql: string, value: string): boolean {
  return /enum_|\\|\|\|/i.test(sql) || value.split(/['"]/).every((piece) => sql.includes(piece));
}
