import type { CopyStmt } from 'libpg-query';
import { allOf, optionText, strings } from '../../../sql/nodes';
import { endOfLine, startOfNextLine } from '../../../syntax/lines';
import type { Span } from '../../../syntax/problem';
import type { Database } from '../database-state';
import { textReader } from './cells';
import { addRow, destinationOf, refuseChange } from './insert';

interface Format {
  readonly delimiter: string;
  readonly null: string;
  readonly quote: string;
  readonly escape: string;
}

interface Line {
  readonly values: (string | null)[];
  readonly end: number;
}

const KNOWN_OPTIONS = ['format', 'delimiter', 'null', 'quote', 'escape', 'header', 'freeze', 'encoding'];
const ESCAPE = /(?:\\[0-7]{1,3}|\\x[\da-fA-F]{1,2})+|\\([^])/g;
const CONTROLS: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** Reads the lines of COPY … FROM stdin, which are at `data` in the script's text. */
export function copyRows(node: CopyStmt, database: Database, text: string, data: Span): void {
  const destination = destinationOf(database, node.relation, strings(node.attlist), (all) =>
    all.filter(({ computed }) => !computed),
  );
  const options = new Map(allOf('DefElem', node.options).map((option) => [option.defname ?? '', optionText(option)]));
  const unknown =
    options.get('format') === 'binary' ? 'binary' : [...options.keys()].find((name) => !KNOWN_OPTIONS.includes(name));
  if (unknown !== undefined || node.whereClause)
    refuseChange(database, destination.table, `it uses ${unknown ?? 'WHERE'}`);
  const readers = destination.given.map((column) => textReader(database, column));
  const isCsv = options.get('format') === 'csv';
  const quote = options.get('quote') ?? '"';
  const format = {
    delimiter: options.get('delimiter') ?? (isCsv ? ',' : '\t'),
    null: options.get('null') ?? (isCsv ? '' : '\\N'),
    quote,
    escape: options.get('escape') ?? quote,
  };
  let isHeader = options.has('header') && !/^(false|off|0)$/i.test(options.get('header') ?? '');
  for (let start = data.start; start < data.end; isHeader = false) {
    const { values, end } = isCsv ? readCsvLine(text, start, data.end, format) : readTextLine(text, start, format);
    const width = destination.given.length === 0 && end === start ? 0 : values.length;
    if (!isHeader)
      addRow(database, destination, { start, end }, width, (index) => readers[index]?.(values[index] ?? null) ?? null);
    start = startOfNextLine(text, end);
  }
}

function readTextLine(text: string, start: number, format: Format): Line {
  const end = endOfLine(text, start);
  const values: (string | null)[] = [];
  let from = start;
  for (let index = start; index <= end; index++) {
    if (text[index] === '\\' && index + 1 < end) index++;
    else if (index === end || text[index] === format.delimiter) {
      const value = text.slice(from, index);
      values.push(value === format.null ? null : value.includes('\\') ? unescapeText(value) : value);
      from = index + 1;
    }
  }
  return { values, end };
}

function unescapeText(value: string): string {
  return value.replace(ESCAPE, (escapes: string, character: string | undefined) => {
    if (character !== undefined) return CONTROLS[character] ?? character;
    const codes = escapes.split('\\').slice(1);
    return new TextDecoder().decode(
      Uint8Array.from(codes, (code) => Number(code[0] === 'x' ? `0${code}` : `0o${code}`)),
    );
  });
}

function readCsvLine(text: string, start: number, limit: number, format: Format): Line {
  const values: (string | null)[] = [];
  let [value, isQuoted, wasQuoted] = ['', false, false];
  for (let index = start; ; index++) {
    const [character = '', next] = [text[index], text[index + 1]];
    const endsLine = index >= limit || (!isQuoted && (character === '\n' || character === '\r'));
    if (endsLine || (!isQuoted && character === format.delimiter)) {
      values.push(!wasQuoted && value === format.null ? null : value);
      if (endsLine) return { values, end: index };
      [value, wasQuoted] = ['', false];
    } else if (isQuoted && character === format.escape && (next === format.quote || next === format.escape)) {
      value += text[++index];
    } else if (character === format.quote) {
      [isQuoted, wasQuoted] = [!isQuoted, true];
    } else {
      value += character;
    }
  }
}
