import { ParsedText } from './parsed-text';
import { error, type Problem, type Span } from './problem';
import { checkTextLimits, type Usage } from './refusal';

/** Its span counts from the start of its file. */
export interface CsvRow extends Span {
  /** Without their quotes, and not trimmed. */
  readonly cells: readonly string[];
}

export interface CsvTable {
  /** Without the empty ones. They end before a wrong quote. */
  readonly rows: readonly CsvRow[];
  readonly problem: Problem | undefined;
}

let library: typeof import('papaparse') | undefined;

export async function loadCsvParser(): Promise<void> {
  library ??= (await import('papaparse')).default;
}

export function isCsvParserLoaded(): boolean {
  return library !== undefined;
}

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

  /** `loadCsvParser` must have finished. With `most`, it stops after that many rows. */
  split(delimiter: string, most = Infinity): CsvTable {
    const key = `${most}${delimiter}`;
    const table = this.tables.get(key) ?? split((this.lines ??= withPlainLineEnds(this.text)), delimiter, most);
    this.tables.set(key, table);
    return table;
  }

  /** `make` gets each cell of a row, and where it is in this text, with its quotes. */
  mapCells<Item>(
    row: CsvRow,
    delimiter: string,
    make: (cell: string, start: number, end: number, isQuoted: boolean) => Item,
  ): Item[] {
    const { text } = this;
    const { cells } = row;
    let next = row.start;
    return cells.map((cell, index) => {
      const isQuoted = text[next] === '"';
      const quotes = !isQuoted ? 0 : cell.includes('"') ? cell.split('"').length + 1 : 2;
      const start = next;
      const end = start + cell.length + quotes;
      next = (isQuoted && index < cells.length - 1 ? text.indexOf(delimiter, end) : end) + 1;
      return make(cell, start, end, isQuoted);
    });
  }
}

/** Each line ends with an LF, and no offset changes. A second byte-order mark and DOS's end mark become empty lines. */
function withPlainLineEnds(text: string): string {
  const lines = text.replace(/\r(?!\n)/g, '\n').replace(/^\uFEFF/, '\n');
  return lines.endsWith('\n') ? lines : `${lines.endsWith('\x1A') ? `${lines.slice(0, -1)}\n` : lines}\n`;
}

function split(lines: string, delimiter: string, most: number): CsvTable {
  if (!library) throw new Error('The CSV parser is not loaded.');
  const rows: CsvRow[] = [];
  let problem: Problem | undefined;
  let start = 0;
  library.parse<string[]>(lines, {
    delimiter,
    newline: '\n',
    fastMode: false,
    step({ data: cells, errors: [failure], meta }, parser) {
      if (failure) problem = wrongQuote((failure.index ?? start + 1) - 1, failure.code === 'MissingQuotes');
      else if (cells.some((cell) => cell.trim() !== '')) rows.push({ start, end: meta.cursor - 1, cells });
      start = meta.cursor;
      if (failure ?? rows.length >= most) parser.abort();
    },
  });
  return { rows, problem };
}

function wrongQuote(start: number, isOpen: boolean): Problem {
  const message = isOpen ? 'This quote is never closed.' : 'This cell goes on after its closing quote.';
  return error('invalid-csv', { start, end: start + 1 }, message, {
    hint: 'Put the whole cell in quotes, and write each quote inside it twice.',
  });
}
