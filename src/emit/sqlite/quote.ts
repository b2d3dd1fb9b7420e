import { hexOf } from '../../schema/text';

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** SQLite's strings have no escapes, and its shell drops a CR before a line break, so text with controls goes as bytes. */
export function quoteText(text: string): string {
  return /[^\P{Cc}\n\t]/u.test(text) ? `(CAST(X'${hexOf(text)}' AS TEXT))` : `'${text.replaceAll("'", "''")}'`;
}

/** SQLite ignores the case of ASCII letters in names, even in quotes. */
export function foldCase(name: string): string {
  return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}
