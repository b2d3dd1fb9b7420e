import type { Node } from 'libpg-query';
import { parseExpression } from './expressions';

/** Inside a string, JSON escapes the quotes. */
const PLACES = /,?(?<!\\)"(location|\w*list_(start|end))":-?\d+/g;

/** The same for two trees whose texts differ only in spacing, letter case, quotes around names, and parentheses. */
export function treeFingerprint(node: Node): string {
  return JSON.stringify(node).replace(PLACES, '');
}

export function fingerprint(expression: string): string {
  const node = parseExpression(expression)?.node;
  return node ? treeFingerprint(node) : expression;
}
