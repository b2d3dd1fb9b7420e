import { parseExpression } from './expressions';

/** The same for two expressions that differ only in spacing, letter case, quotes around names, and parentheses. */
export function fingerprint(sql: string): string {
  const node = parseExpression(sql)?.node;
  return node
    ? JSON.stringify(node, (key, value: unknown) => (/^(location|\w*list_(start|end))$/.test(key) ? undefined : value))
    : sql;
}
