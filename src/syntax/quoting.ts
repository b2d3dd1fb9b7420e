const PLAIN_NAME = /^[\p{L}\p{M}\p{Nd}_]+$/u;
const NEEDS_QUOTES = /^$|^[\s"[=#'“‘„]|\s$|[,|\p{Cc}\p{Cs}\u2028\u2029]|(^|\s)\/\//u;
const ESCAPE = /""|\\(?:u[0-9a-fA-F]{4}|[^]|$)/g;
const ESCAPED: ReadonlyMap<string, string> = new Map([
  ['""', '"'],
  ['\\"', '"'],
  ['\\\\', '\\'],
  ['\\/', '/'],
  ['\\b', '\b'],
  ['\\f', '\f'],
  ['\\n', '\n'],
  ['\\r', '\r'],
  ['\\t', '\t'],
]);

/** Any text as a quoted CTS name or value. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(/[\x7F-\x9F\u2028\u2029]/g, unicodeEscape);
}

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** A name as it is typed in CTS: in quotes only if it needs them. */
export function spellName(name: string): string {
  return PLAIN_NAME.test(name) ? name : quote(name);
}

/** Text as a value of a record, a default or an enum: in quotes only if it needs them. */
export function spellValue(text: string): string {
  return NEEDS_QUOTES.test(text) ? quote(text) : text;
}

/** Decodes what stands between quotes. An unknown escape stays as it is, and is passed on with its offset. */
export function unescape(content: string, onUnknown?: (escape: string, offset: number) => void): string {
  if (!content.includes('\\') && !content.includes('"')) return content;
  return content.replace(ESCAPE, (escape: string, offset: number) => {
    const known = escape.length === 6 ? String.fromCharCode(parseInt(escape.slice(2), 16)) : ESCAPED.get(escape);
    if (known === undefined) onUnknown?.(escape, offset);
    return known ?? escape;
  });
}

export function escapesIn(content: string): Iterable<RegExpExecArray> {
  return content.matchAll(ESCAPE);
}

/** NFC, with a short cut for the Latin text that is always in it. */
export function normalize(text: string): string {
  for (let index = 0; index < text.length; index++) {
    if (text.charCodeAt(index) >= 0x300) return text.normalize('NFC');
  }
  return text;
}
