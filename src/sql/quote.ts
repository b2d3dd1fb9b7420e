import { isPlainAscii } from '../syntax/bytes';
import { unicodeEscape } from '../syntax/quoting';
import { PUBLIC, type QualifiedName } from './names';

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

/** Postgres looks in its own catalog first, so a name that may be there too needs its namespace even in `public`. */
function withNamespace({ schema, name }: QualifiedName, quote: (part: string) => string): string {
  if (schema !== PUBLIC) return `${quote(schema)}.${quote(name)}`;
  return name.startsWith('pg_') ? `public.${quote(name)}` : quote(name);
}

/** A table, a view, a sequence, an index or a function. */
export function quoteQualified(name: QualifiedName): string {
  return withNamespace(name, quoteName);
}

/** With its namespace even in `public`, for SQL that must not depend on the search path. */
export function quotePath({ schema, name }: QualifiedName): string {
  return `${quoteName(schema)}.${quoteName(name)}`;
}

/** A name as a string, for `nextval` and its like. They take plain quotes but no `U&` escapes. */
export function quoteQualifiedAsText(name: QualifiedName): string {
  return quoteText(withNamespace(name, (part) => `"${part.replaceAll('"', '""')}"`));
}

/** An expression that other SQL can follow: a comment at its end would swallow that. */
export function endComment(sql: string): string {
  return sql.includes('--') ? `${sql}\n` : sql;
}

export function enclose(sql: string): string {
  return `(${endComment(sql)})`;
}

/** The code of a function or a `DO` block, between dollar quotes that it does not hold. */
export function quoteBody(code: string): string {
  let tag = '$$';
  for (let number = 1; `${code}$`.includes(tag); number++) tag = `$body${number}$`;
  return tag + code + tag;
}
