import { CsvDocument, type CsvRow } from '../../../syntax/csv-document';
import type { Declaration, Scalar, ValueNode } from '../../../syntax/declarations';
import { WINDOWS_1252_EXTRAS } from '../../../syntax/decode';
import { shifted } from '../../../syntax/parsed-text';
import { count, error, show, warning, type Problem, type Span } from '../../../syntax/problem';
import type { SchemaFile } from '../../files/set';
import { listed, mayHideFields } from '../../lookup';
import type { Cell } from '../../model';
import { tableNamed, type RecordSymbol, type Scope, type TableSymbol } from '../../symbols';
import { cellReader, holdsNumbers } from './cells';
import { readHeader } from './columns';
import { findLayout, type CsvColumn } from './header';
import type { Lookup } from './lookups';
import { decimalMarkOf, type DecimalMark } from './numbers';
import { RowDeclaration, type RowSource } from './row';

export interface CsvRecord {
  readonly record: RecordSymbol;
  /** Missing if a mistake hides them. */
  readonly values: readonly ValueNode[] | undefined;
}

/** A file whose header is understood. */
export interface Sheet extends RowSource {
  readonly table: TableSymbol;
  readonly header: CsvRow;
  readonly columns: readonly (CsvColumn | undefined)[];
  readonly rows: readonly CsvRow[];
}

/** After this many, the rest of a file is not read. They most likely have one cause. */
const MOST_ERRORS = 1000;
const NEXT_BYTE = `[\xA0-\xBF${WINDOWS_1252_EXTRAS}]`;
const UTF_8_AS_WINDOWS_1252 = new RegExp(`[ÂÃÐÑ]${NEXT_BYTE}|(?:[à-ï]${NEXT_BYTE}{2}){2}|â€${NEXT_BYTE}`);
const TOTAL = /^(grand |sub)?totals?:?$/i;

const isFilled = (cell: string): boolean => cell.trim() !== '';

/** Reads the files of `records@`. */
export class CsvReader {
  /** They can be resolved once all records are there. */
  readonly lookups: Lookup[] = [];
  private readonly read = new Map<TableSymbol, Set<SchemaFile>>();

  constructor(private readonly scope: Scope) {}

  /** Opens the files that a line names, and reads their headers. */
  sheetsOf(declaration: Declaration): Sheet[] {
    const files = this.scope.csvFiles.get(declaration);
    const table = files && declaration.kind === 'annotation' && tableNamed(this.scope, declaration.target);
    if (!table) return [];
    const read = this.read.get(table) ?? new Set();
    this.read.set(table, read);
    return files.flatMap((file) => {
      if (read.has(file)) return [];
      read.add(file);
      const isReadable = file.isRead && !mayHideFields(table) && table.fields.every(({ model }) => model);
      const sheet = isReadable ? this.open(file, table) : undefined;
      if (!sheet) this.markUnread(table);
      return sheet ?? [];
    });
  }

  /** Records that are not read may be those that others refer to. */
  private markUnread({ model }: TableSymbol): void {
    this.scope.brokenNames.add(model.name);
  }

  private open({ document, decoding, path, start }: SchemaFile, table: TableSymbol): Sheet | undefined {
    const { scope } = this;
    const refuse = (problem: Problem): undefined => void scope.problems.push(shifted(problem, start));
    const top = { start: 0, end: 0 };
    if (!(document instanceof CsvDocument))
      return refuse(error('invalid-csv', top, 'This file is a part of the schema, so it cannot hold rows too.'));
    const utf8 = decoding && firstUtf8In(document);
    if (utf8) {
      const message = 'This is UTF-8, but other bytes of the file are not.';
      return refuse(error('encoding', utf8, message, { hint: 'Fix those characters, and save the file as UTF-8.' }));
    }
    const layout = findLayout(document, table, /\.tsv$/i.test(path ?? ''));
    const { rows, problem } = layout ? document.split(layout.delimiter) : document.split(',', 1);
    const header = layout && rows[layout.header];
    if (problem) return refuse(problem);
    if (!header) {
      const message = `This file has no header that names fields of ${show(table.model.name)}.`;
      const hint = `Its first row must name some of ${listed(table.fieldsByName.keys())}.`;
      return refuse(error('invalid-csv', top, message, { hint }));
    }
    const source = { document, delimiter: layout.delimiter, tableName: table.model.name };
    const width = Math.max(2, header.cells.filter(isFilled).length);
    const above = rows.slice(0, layout.header).find(({ cells }) => cells.filter(isFilled).length >= width);
    if (above) {
      const hint = 'Only a title may be there. Move this row below the header, or remove it.';
      return refuse(error('invalid-csv', above, 'This row is above the header.', { hint }));
    }
    const written = new RowDeclaration(source, header);
    const columns = readHeader(scope, table, written.values, written.name);
    return columns && { ...source, table, header, columns, rows: rows.slice(layout.header + 1) };
  }

  *recordsIn(sheet: Sheet): Generator<CsvRecord> {
    const { scope } = this;
    const { table, columns, rows, header } = sheet;
    let found: [DecimalMark] | undefined;
    const markOfFile = (): DecimalMark => (found ??= [decimalMarkOf(numbersIn(sheet))])[0];
    const style = { markOfFile, hasSemicolons: sheet.delimiter === ';' };
    const fields = columns.map((column) => column?.field);
    const readers = columns.map((column) => column && cellReader(scope, column.by ?? column.field, style));
    const lookups = new RowDeclaration(sheet, header).values.map((cell, index): Lookup | undefined => {
      const { field, by } = columns[index] ?? {};
      return field && by && { field, by, header: cell, cells: [] };
    });
    this.lookups.push(...lookups.filter((lookup) => lookup !== undefined));
    // Some programs end each row with a delimiter, or only the header.
    const [first] = rows;
    const isEven = first && rows.every(({ cells }) => cells.length === first.cells.length);
    const width = isEven && first.cells.length > columns.findLastIndex(Boolean) ? first.cells.length : columns.length;
    let [seen, errors] = [scope.problems.length, 0];
    for (const row of rows) {
      for (; seen < scope.problems.length; seen++) if (scope.problems[seen]?.severity === 'error') errors++;
      if (errors > MOST_ERRORS) return this.markUnread(table);
      const declaration = new RowDeclaration(sheet, row);
      const cells = new Array<Cell | undefined>(table.fields.length).fill(undefined);
      const record: RecordSymbol = { declaration, table, fields, cells };
      const written = declaration.values;
      const problem = wrongShape(sheet, row, written, width, declaration);
      if (problem) scope.problems.push(problem);
      else if (row === rows.at(-1)) scope.problems.push(...warnOfTotal(written));
      const toValue = (cell: Scalar, index: number): ValueNode => {
        const node = readers[index]?.(cell) ?? cell;
        const lookup = lookups[index];
        if (!lookup || node.kind === 'empty') return node;
        lookup.cells.push({ record, node });
        // The field gets no value until the lookup is resolved.
        return { ...cell, kind: 'broken' };
      };
      yield { record, values: problem ? undefined : written.map(toValue) };
    }
  }
}

/** The editor opens an unchanged file again at each keystroke. */
const firstUtf8 = new WeakMap<CsvDocument, Span | null>();

function firstUtf8In(document: CsvDocument): Span | null {
  let span = firstUtf8.get(document);
  if (span === undefined) {
    const match = UTF_8_AS_WINDOWS_1252.exec(document.text);
    firstUtf8.set(document, (span = match && { start: match.index, end: match.index + match[0].length }));
  }
  return span;
}

function* numbersIn({ columns, rows }: Sheet): Generator<string> {
  for (const [index, column] of columns.entries())
    if (column && holdsNumbers(column.by ?? column.field)) for (const { cells } of rows) yield cells[index] ?? '';
}

function wrongShape(
  sheet: Sheet,
  row: CsvRow,
  cells: readonly Scalar[],
  width: number,
  whole: Span,
): Problem | undefined {
  const { columns, header, delimiter } = sheet;
  const refuse = ({ start, end }: Span, message: string, hint: string): Problem =>
    error('invalid-csv', { start, end }, message, { hint });
  const quoting = `Put a cell that holds ${show(delimiter)} or a line break in quotes.`;
  const unnamed = cells.find(({ text }, index) => !columns[index] && isFilled(text));
  if (cells.length !== width || (unnamed && cells.length > columns.length)) {
    const message = `This row has ${count(cells.length, 'cell')}, and the header has ${columns.length}.`;
    return refuse(
      unnamed ?? whole,
      message,
      cells.length > columns.length ? quoting : `Add the empty cells, or remove the row. ${quoting}`,
    );
  }
  if (unnamed)
    return refuse(
      unnamed,
      'This cell is in a column that has no name.',
      'Name its field in the header, or remove the column.',
    );
  const isHeader = columns.length > 1 && header.cells.every((name, index) => name.trim() === row.cells[index]?.trim());
  return isHeader ? refuse(whole, 'This row repeats the header.', 'Remove it.') : undefined;
}

function warnOfTotal(cells: readonly Scalar[]): Problem[] {
  const first = cells.find(({ kind }) => kind !== 'empty');
  if (!first || !TOTAL.test(first.text)) return [];
  const message = 'The last row looks like a total, and is read as a record.';
  return [warning('suspicious-cell', first, message, { hint: 'Remove it. If it is a record, move it up.' })];
}
