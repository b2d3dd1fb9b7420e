/** In code points, as databases count. */
export function characterCount(text: string): number {
  let characters = text.length;
  for (let index = 0; index < text.length; index++) {
    if ((text.charCodeAt(index) & 0xfc00) === 0xdc00) characters--;
  }
  return characters;
}

/** Why Postgres cannot store the text, if it cannot. */
export function unstorable(text: string): string | undefined {
  if (text.includes('\0')) return 'a NUL character';
  return text.isWellFormed() ? undefined : 'half of a surrogate pair';
}

/** Eight hex digits that are the same in every release: constraint names and UUIDs in users' databases depend on them. */
export function stableHash(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return ((hash ^ (hash >>> 16)) >>> 0).toString(16).padStart(8, '0');
}

/** `CreatedAt`, `HTMLBody` and `"Unit Price"` become `created_at`, `html_body` and `unit_price`. */
export function snakeCase(name: string): string {
  return name
    .replace(/(?<=[\p{Ll}\p{Nd}]\p{M}?)(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}(?!s(?!\p{Ll}))\p{Ll})|[\s-]+/gu, '_')
    .toLowerCase();
}

const WIDE =
  /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFE30-\uFE6F\uFF00-\uFF60\uFFE0-\uFFE6\u{20000}-\u{3FFFD}\p{Emoji_Presentation}]/u;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;

/** How many cells the text takes in a fixed-width font. */
export function displayWidth(text: string): number {
  let width = 0;
  for (const character of text)
    width += character < '\u0300' ? 1 : ZERO_WIDTH.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return width;
}

/** The text's UTF-8 bytes. */
export function hexOf(text: string): string {
  return Array.from(new TextEncoder().encode(text), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** How many values there are, if the text looks like a list with another separator than the comma; else 1. */
export function countMisseparated(text: string): number {
  return /["()]/.test(text) ? 1 : text.split(/[;；，、\t]/).length;
}
