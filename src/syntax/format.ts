import { isBroken } from './declarations';
import type { SyntaxDocument } from './document';
import { tokensOf, type Token } from './format-tokens';
import { endOfLine, firstIndex, isLineBreak, startOfLine, startOfNextLine } from './lines';
import type { Span } from './problem';

export interface Edit {
  readonly span: Span;
  readonly text: string;
}

const INDENT = '  ';
const SPACE_AFTER: ReadonlySet<string> = new Set([',', 'marker', '+']);

/**
 * The edits, in order, that give the text its one layout. They change only white space, and none inside a broken
 * declaration or a `kept` span: only the schema can tell where the spaces around a comma or a bracket are data.
 * The edits and the `kept` spans count from the start of the document's own text.
 */
export function layoutEdits(document: SyntaxDocument, kept: readonly Span[]): Edit[] {
  const { text, start: base } = document;
  const brokenLines = document.declarations
    .filter(isBroken)
    .map(({ start, end }) => ({ start: startOfLine(text, start - base), end: endOfLine(text, end - base) }));
  const untouchable = merge([...kept, ...brokenLines]);
  const edits: Edit[] = [];
  const put = (start: number, end: number, wanted: string): void => {
    if (end - start === wanted.length && text.startsWith(wanted, start)) return;
    const next = untouchable[firstIndex(untouchable, (span) => span.end > start)];
    if (!next || next.start >= end) edits.push({ span: { start, end }, text: wanted });
  };

  let previous: Token | undefined;
  for (const token of tokensOf(document)) {
    if (previous && !hasLineBreak(text, previous.end, token.start)) {
      put(previous.end, token.start, spaceBetween(previous, token));
    } else {
      const lineStart = startOfLine(text, token.start);
      if (previous) {
        const lineEnd = endOfLine(text, previous.end);
        put(previous.end, lineEnd, '');
        const blankStart = startOfNextLine(text, lineEnd);
        if (blankStart < lineStart) put(blankStart, lineStart, text.slice(lineEnd, blankStart));
      } else {
        put(0, lineStart, '');
      }
      put(lineStart, token.start, token.continues ? INDENT : '');
    }
    if (token.type === 'type_arguments') put(token.start, token.end, tighten(text.slice(token.start, token.end)));
    previous = token;
  }

  const lastLineEnd = previous ? endOfLine(text, previous.end) : 0;
  if (previous) put(previous.end, lastLineEnd, '');
  if (previous && lastLineEnd === text.length) put(lastLineEnd, lastLineEnd, lineEndOf(text));
  else put(previous ? startOfNextLine(text, lastLineEnd) : 0, text.length, '');
  return edits;
}

/** The edits are in order, and none overlaps another. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const pieces = edits.map((edit, index) => text.slice(edits[index - 1]?.span.end ?? 0, edit.span.start) + edit.text);
  return pieces.join('') + text.slice(edits.at(-1)?.span.end ?? 0);
}

/** The line end for a new line: the text's first, else LF. */
export function lineEndOf(text: string): string {
  return text.slice(endOfLine(text, 0), startOfNextLine(text, 0)) || '\n';
}

function spaceBetween(left: Token, right: Token): string {
  if (right.type === 'comment' || right.type === '+') return ' ';
  if (right.type === 'builtin_type' && (left.type === 'builtin_type' || left.type === 'type_arguments')) return ' ';
  return SPACE_AFTER.has(left.type) && right.type !== ']' ? ' ' : '';
}

function hasLineBreak(text: string, start: number, end: number): boolean {
  for (let offset = start; offset < end; offset++) if (isLineBreak(text[offset])) return true;
  return false;
}

function tighten(typeArguments: string): string {
  if (/['"]/.test(typeArguments)) return typeArguments;
  const parts = typeArguments.slice(1, -1).split(',');
  return `(${parts.map((part) => part.trim()).join(',')})`;
}

function merge(spans: readonly Span[]): Span[] {
  const merged: Span[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && start < last.end) last.end = Math.max(last.end, end);
    else merged.push({ start, end });
  }
  return merged;
}
