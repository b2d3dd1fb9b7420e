import { ParsedText } from './parsed-text';
import type { Span } from './problem';
import { checkTextLimits, type Usage } from './refusal';

/** An included SQL file. It is one declaration, as if each of its lines had a bar. */
export class SqlDocument extends ParsedText {
  constructor(text: string, usage?: Usage) {
    super(text);
    this.guard(() => {
      checkTextLimits(text, usage);
      return text.trim() === ''
        ? []
        : [{ kind: 'sql', start: 0, end: text.length, lines: linesOf(text), problems: [] }];
    });
  }
}

/** CRLF reads as LF, so that a function's body is the same in every checkout. A lone CR may be data, and stays. */
function linesOf(text: string): Span[] {
  const lines: Span[] = [];
  let start = 0;
  for (const { index, 0: lineEnd } of text.matchAll(/\r?\n/g)) {
    lines.push({ start, end: index });
    start = index + lineEnd.length;
  }
  if (start < text.length) lines.push({ start, end: text.length });
  return lines;
}
