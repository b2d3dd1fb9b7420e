import type { Span } from './problem';

/** Zero-based, with the column in UTF-16 units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

const LINE_END = /\r\n?|\n/g;

/** Where the line that holds the offset ends, before its line break. */
export function endOfLine(text: string, offset: number): number {
  LINE_END.lastIndex = offset;
  return LINE_END.exec(text)?.index ?? text.length;
}

export function startOfNextLine(text: string, offset: number): number {
  LINE_END.lastIndex = offset;
  return LINE_END.test(text) ? LINE_END.lastIndex : text.length;
}

export function startOfLine(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && !isLineBreak(text[start - 1])) start--;
  return start;
}

export function isLineBreak(character: string | undefined): boolean {
  return character === '\n' || character === '\r';
}

/** The index of the first item that passes a test which, once passed, all later items pass too. */
export function firstIndex<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle] as Item)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Maps offsets to lines. It does not use the tree's rows, since tree-sitter ends none at a lone CR. */
export class LineIndex {
  private readonly starts: number[] = [0];

  constructor(private readonly text: string) {
    LINE_END.lastIndex = 0;
    while (LINE_END.test(text)) this.starts.push(LINE_END.lastIndex);
  }

  positionAt(offset: number): Position {
    const line = firstIndex(this.starts, (start) => start > offset) - 1;
    return { line, column: offset - (this.starts[line] ?? 0) };
  }

  /** A line without its line break. */
  spanOf(line: number): Span {
    const start = this.starts[line] ?? this.text.length;
    return { start, end: endOfLine(this.text, start) };
  }
}
