import { hidePassword } from '../database/secrets';
import { unicodeEscape } from '../syntax/quoting';
import { writeError } from './streams';

/** Controls, and the marks that reorder the text around them. */
const UNSAFE = /[\p{Cc}\p{Cs}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu;
const STYLES = { error: '1;31', warning: '1;33', strong: '1', faint: '2', hint: '36' } as const;

export type Paint = (style: keyof typeof STYLES, text: string) => string;

/** Makes any text safe to show on one line of a terminal. */
export function quoteForTerminal(text: string): string {
  return text.replaceAll('\t', ' ').replace(UNSAFE, unicodeEscape);
}

export function painter(): Paint {
  const hasColour = !process.env['NO_COLOR'] && process.env['TERM'] !== 'dumb' && process.stderr.isTTY;
  return (style, text) => (hasColour ? `\x1B[${STYLES[style]}m${text}\x1B[0m` : text);
}

/** One line on stderr, in the program's own voice. */
export function say(message: string): void {
  writeError(`cts: ${quoteForTerminal(withoutPasswords(message))}\n`);
}

/** A url that is mistyped, or in the wrong place, is taken for a file's name, which messages repeat. */
export function withoutPasswords(text: string): string {
  const values = process.argv.slice(2).map((argument) => argument.replace(/^--[\w-]+=|^-\w/, ''));
  return values.reduce((hidden, value) => hidden.replaceAll(value, () => hidePassword(value)), text);
}
