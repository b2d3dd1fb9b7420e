import { unicodeEscape } from '../../syntax/quoting';
import { commentLines } from '../blocks';

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

export function quoteString(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&').replace(/[\p{Cc}\u2028\u2029]/gu, unicodeEscape)}'`;
}

export function isIdentifier(text: string): boolean {
  return IDENTIFIER.test(text);
}

export function quoteProperty(name: string): string {
  return isIdentifier(name) ? name : quoteString(name);
}

/** A doc comment and its line end, or nothing. */
export function docComment(text: string | undefined, indent = ''): string {
  if (text === undefined) return '';
  const lines = commentLines(text).map((line) => line.replace(/(?<=\*)\/|^\//g, '\\/'));
  if (lines.length === 1) return `${indent}/** ${lines.join('')} */\n`;
  return `${indent}/**\n${lines.map((line) => `${indent} * ${line}`.trimEnd()).join('\n')}\n${indent} */\n`;
}

export function unionOf(values: readonly string[]): string {
  return values.map(quoteString).join(' | ');
}
