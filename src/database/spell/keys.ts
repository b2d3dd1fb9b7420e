import { byMeaning, type Fragment } from '../../migrate/spelling';
import { nameOf, tokensOf } from '../../sql/lexer';

/** The same for two texts that Postgres's parser reads alike. */
export function meaningOf(kind: Fragment['kind'], sql: string): string {
  return byMeaning({ kind, sql, side: 'new', part: {} });
}

/** Without quotes, these are no names. */
const VALUE_WORDS = /^(true|false|null|user|(current|session|system)_\w+|localtime(stamp)?)$/;

/** Cheaper than the parser: the same for two expressions that differ in spacing, case, quotes and outer parentheses. */
export function outlineOf(sql: string): string {
  const tokens = tokensOf(sql);
  const texts = tokens.map((token, index) => {
    const name = nameOf(sql, token);
    if (name !== undefined) return token.kind === 'name' && !isPlainName(name) ? JSON.stringify(name) : name;
    // `@-` is one operator, and `@ -` is two.
    const isJoined =
      tokens[index + 1]?.start === token.end && /^[-+*/<>=~!@#%^&|`?]{2}$/.test(sql.slice(token.start, token.end + 1));
    return sql.slice(token.start, token.end) + (isJoined ? '\0' : '');
  });
  while (isEnclosed(texts)) texts.splice(0, texts.length, ...texts.slice(1, -1));
  return texts.join(' ');
}

const isPlainName = (name: string): boolean => /^[a-z_][a-z\d_]*$/.test(name) && !VALUE_WORDS.test(name);

function isEnclosed(texts: readonly string[]): boolean {
  let depth = 0;
  const end = texts.findIndex((text) => (depth += text === '(' ? 1 : text === ')' ? -1 : 0) === 0);
  return end > 0 && end === texts.length - 1;
}
