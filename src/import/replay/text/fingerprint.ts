import type { Node } from 'libpg-query';
import { parseExpression } from './expressions';

const PLACES = /^(location|\w*list_(start|end))$/;

/** The same for two trees whose texts differ only in spacing, letter case, quotes around names, and parentheses. */
export function treeFingerprint(node: Node): string {
  return JSON.stringify(node, (key, value: unknown) => (PLACES.test(key) ? undefined : value));
}

export function fingerprint(expression: string): string {
  const node = parseExpression(expression)?.node;
  return node ? treeFingerprint(node) : expression;
}
