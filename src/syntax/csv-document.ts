import { ParsedText } from './parsed-text';
import { error, type Problem, type Span } from './problem';
import { checkTextLimits, type Usage } from './refusal';

/** Its span counts from the start of its file. Its cells are not kept, since they would take five times the memory. */
export interface CsvRow extends Span {
  /** The number of its cells. */
  readonly width: number;
}

export interface CsvTable {
  /** Without the empty ones. They end before a wrong quote. */
  readonly rows: readonly CsvRow[];
  readonly problem: Problem | undefined;
}

/** `cell` is without its quotes, and not trimmed. Its span is with them. */
type CellMaker<Item> = (cell: string, start: number, end: number, isQuoted: boolean) => Item;

const LINE_FEED = 0x0a;
const QUOTE = 0x22;

/** A file of records. It declares nothing, and is split into cells once a table tells which delimiter fits. */
export class CsvDocument extends ParsedText {
  private readonly tables = new Map<string, CsvTable>();
  private lines: string | undefined;

  constructor(text: string, usage?: Usage) {
    super(text);
    this.guard(() => {
      checkTextLimits(text, usage, /[,;\t|]/g);
      return [];
    });
  }

  /** With `most`, it stops after that many rows. */
  split(delimiter: string, most = Infinity): CsvTable {
    const key = `${most}${delimiter}`;
    const table = this.tables.get(key) ?? findRows(this.plainLines(), delimiter.charCodeAt(0), most);
    this.tables.set(key, table);
    return table;
  }

  /** The row must be from a split by this delimiter. */
  mapCells<Item>(row: CsvRow, delimiter: string, make: CellMaker<Item>): Item[] {
    const lines = this.plainLines();
    const code = delimiter.charCodeAt(0);
    const items = new Array<Item>(row.width);
    for (let index = 0, start = row.start; index < row.width; index++) {
      const isQuoted = lines.charCodeAt(start) === QUOTE;
      const end = isQuoted ? closingQuote(lines, start) + 1 : endOfCell(lines, start, code);
      const cell = isQuoted ? lines.slice(start + 1, end - 1).replaceAll('""', '"') : lines.slice(start, end);
      items[index] = make(cell, start, end, isQuoted);
      start = endOfCell(lines, end, code) + 1;
    }
    return items;
  }

  cellsOf(row: CsvRow, delimiter: string): string[] {
    return this.mapCells(row, delimiter, (cell) => cell);
  }

  /** Each line ends with an LF, and no offset changes. A second byte-order mark and DOS's end mark become line ends. */
  private plainLines(): string {
    if (this.lines !== undefined) return this.lines;
    const lines = this.text.replace(/\r(?!\n)/g, '\n').replace(/^\uFEFF/, '\n');
    return (this.lines = lines.endsWith('\n') ? lines : `${lines.endsWith('\x1A') ? lines.slice(0, -1) : lines}\n`);
  }
}

function findRows(lines: string, delimiter: number, most: number): CsvTable {
  const rows: CsvRow[] = [];
  for (let start = 0, next = 0, width = 1, isFilled = false; next < lines.length && rows.length < most; width++) {
    const isQuoted = lines.charCodeAt(next) === QUOTE;
    const closing = isQuoted ? closingQuote(lines, next) : next - 1;
    if (isQuoted && closing < 0) return { rows, problem: wrongQuote(next, 'This quote is never closed.') };
    const end = endOfCell(lines, closing + 1, delimiter);
    if (isQuoted && hasText(lines, closing + 1, end))
      return { rows, problem: wrongQuote(next, 'This cell goes on after its closing quote.') };
    isFilled ||= isQuoted ? hasText(lines, next + 1, closing) : hasText(lines, next, end);
    next = end + 1;
    if (lines.charCodeAt(end) !== LINE_FEED) continue;
    if (isFilled) rows.push({ start, end, width });
    [start, width, isFilled] = [next, 0, false];
  }
  return { rows, problem: undefined };
}

const hasText = (lines: string, start: number, end: number): boolean => lines.slice(start, end).trim() !== '';

/** Gives -1 if there is none. Two quotes in a row stand for one in the cell. */
function closingQuote(lines: string, opening: number): number {
  let at = lines.indexOf('"', opening + 1);
  while (at >= 0 && lines.charCodeAt(at + 1) === QUOTE) at = lines.indexOf('"', at + 2);
  return at;
}

/** The next delimiter or line end. There always is one. */
function endOfCell(lines: string, from: number, delimiter: number): number {
  let at = from;
  for (let code; (code = lines.charCodeAt(at)) !== delimiter && code !== LINE_FEED;) at++;
  return at;
}

function wrongQuote(start: number, message: string): Problem {
  return error('invalid-csv', { start, end: start + 1 }, message, {
    hint: 'Put the whole cell in quotes, and write each quote inside it twice.',
  });
}
