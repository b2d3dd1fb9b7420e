import { isPlainAscii } from '../../schema/text';
import { unicodeEscape } from '../../syntax/quoting';
import { isCatalogType } from '../../schema/types/table';

const CONTROL = /\p{Cc}/u;
const ESCAPES: ReadonlyMap<string, string> = new Map([
  ['\\', '\\\\'],
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
]);

export function quoteName(name: string): string {
  if (isPlainAscii(name)) return `"${name}"`;
  const quoted = `"${name.replaceAll('"', '""')}"`;
  if (!CONTROL.test(name)) return quoted;
  return `U&${quoted.replace(/[\\\p{Cc}]/gu, (character) => unicodeEscape(character).replace('u', ''))}`;
}

/** A string that reads the same whatever `standard_conforming_strings` is set to. */
export function quoteText(text: string): string {
  if (isPlainAscii(text)) return `'${text}'`;
  const quoted = `'${text.replaceAll("'", "''")}'`;
  const escaped = quoted.replace(/[\\\p{Cc}]/gu, (character) => ESCAPES.get(character) ?? unicodeEscape(character));
  return escaped === quoted ? quoted : `E${escaped}`;
}

// Postgres looks in its own catalog first, so a name that is also there needs its schema.

/** A table, a sequence or an index. */
export function quoteRelation(name: string): string {
  return name.startsWith('pg_') ? `public.${quoteName(name)}` : quoteName(name);
}

/** The same as a string, for `nextval` and its like. They take plain quotes but no `U&` escapes. */
export function quoteRelationAsText(name: string): string {
  return quoteText(`${name.startsWith('pg_') ? 'public.' : ''}"${name.replaceAll('"', '""')}"`);
}

export function quoteEnum(name: string): string {
  return isCatalogType(name) ? `public.${quoteName(name)}` : quoteName(name);
}
