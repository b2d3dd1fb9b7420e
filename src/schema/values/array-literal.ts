const ITEM = /[ \t\r\n]*(?:"([^"\\]*(?:\\[^][^"\\]*)*)"\s*|([^"{},\\ \t\r\n][^"{},\\]*))([,}])/y;

/** The items of an array as Postgres writes it, `{a,"b c"}`. Undefined for one with a NULL, several dimensions or its own bounds. */
export function readArrayLiteral(literal: string): string[] | undefined {
  const text = literal.trim();
  if (/^\{\s*\}$/.test(text)) return [];
  const items: string[] = [];
  ITEM.lastIndex = 1;
  for (let match; text.startsWith('{') && (match = ITEM.exec(text));) {
    const [, quoted, padded = '', after] = match;
    const bare = padded.replace(/(?<![ \t\r\n])[ \t\r\n]+$/, '');
    if (bare.toUpperCase() === 'NULL') return undefined;
    items.push(quoted?.replace(/\\([^])/g, '$1') ?? bare);
    if (after === '}') return ITEM.lastIndex === text.length ? items : undefined;
  }
  return undefined;
}

/** Whether the text starts and ends as every array does. */
export function mayBeArrayLiteral(text: string): boolean {
  return /^(\{|\[[-+\d\s][^]*=)/.test(text.trim()) && text.trimEnd().endsWith('}');
}

export function arrayLiteral(items: readonly string[]): string {
  return `{${items.map((item) => `"${item.replace(/["\\]/g, '\\$&')}"`).join(',')}}`;
}
