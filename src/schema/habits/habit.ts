import type { DiagnosticCode } from '../../syntax/codes';
import type { Fix, Span } from '../../syntax/problem';
import { quote } from '../../syntax/quoting';

/** Something written as in SQL, Prisma, DBML or TypeScript, which means something else in CTS. */
export interface Habit {
  readonly span: Span;
  /** How to write what was likely meant. */
  readonly hint: string;
  readonly fix?: Fix | undefined;
  /** The problems at this place that the habit causes. They get its hint and its fix. */
  readonly explains?: readonly DiagnosticCode[];
  /** What to report if it compiles. */
  readonly warning?: { readonly code: DiagnosticCode; readonly message: string; readonly silence: Fix } | undefined;
}

/** Quotes around a name or a value say that it is meant as it stands. */
export function quoting(word: Span & { readonly text: string }): Fix {
  return { title: 'Keep it as it is, in quotes', span: word, text: quote(word.text) };
}

export function isQuoted(source: string, { start }: Span): boolean {
  return source[start] === '"';
}

const OTHER_QUOTES = /^(?:'((?:[^']|'')*)'(?:::[\w ."()[\]]+)?|‘(.*)’|[“„](.*)[”“])$/;

/** The text inside quotes that CTS does not take for quotes: SQL's, with any cast, or curly ones. */
export function withoutOtherQuotes(text: string): string | undefined {
  const match = OTHER_QUOTES.exec(text);
  return match ? (match[1]?.replaceAll("''", "'") ?? match[2] ?? match[3]) : undefined;
}
