import { hexOf } from '../../schema/text';

const ESCAPES: ReadonlyMap<string, string> = new Map([
  ["'", "''"],
  ['\\', '\\\\'],
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
]);

/** Controls that MySQL's strings have no escape for. */
const UNESCAPABLE = /[^\P{Cc}\n\r\t]/u;

export function quoteName(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

/** The script sets an `sql_mode` in which backslashes escape. */
export function quoteText(text: string): string {
  if (UNESCAPABLE.test(text)) return `_utf8mb4 X'${hexOf(text)}'`;
  return `'${text.replace(/['\\\n\r\t]/g, (character) => ESCAPES.get(character) ?? character)}'`;
}

/** Inside ENUM, the bytes take no character set of their own. */
export function quoteEnumValue(text: string): string {
  return quoteText(text).replace(/^_utf8mb4 /, '');
}

export function isPossibleName(name: string): boolean {
  return !/[\u{10000}-\u{10FFFF}]| $/u.test(name);
}
