import type { Position, Range, TextDocumentContentChangeEvent } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { mayInclude } from '../schema/files/includes';
import { isCsvPath, isSqlPath } from '../schema/files/paths';
import type { ParsedFile } from '../schema/files/set';
import { CsvDocument } from '../syntax/csv-document';
import { SyntaxDocument } from '../syntax/document';
import type { ParsedText } from '../syntax/parsed-text';
import type { CtsParser } from '../syntax/parser';
import type { Span } from '../syntax/problem';
import { SqlDocument } from '../syntax/sql-document';

/** A file in the editor or on disk. It is parsed when it is first needed. Its offsets count from its own start. */
export class TextFile implements ParsedFile {
  private parsed: ParsedText | undefined;
  private lines: TextDocument;
  private hasIncludeWord: boolean | undefined;

  constructor(
    private readonly parser: CtsParser,
    readonly uri: string,
    readonly path: string | undefined,
    private content: string,
    readonly decoding?: ParsedFile['decoding'],
  ) {
    this.lines = this.indexLines();
  }

  get name(): string {
    return this.uri;
  }

  get text(): string {
    return this.content;
  }

  get isSql(): boolean {
    return isSqlPath(this.path ?? '');
  }

  get isCsv(): boolean {
    return isCsvPath(this.path ?? '');
  }

  get mayInclude(): boolean {
    return (this.hasIncludeWord ??= !this.isSql && !this.isCsv && mayInclude(this.text));
  }

  get document(): ParsedText {
    const text = this.decoding?.problem.severity === 'error' ? '' : this.text;
    if (this.isCsv) return (this.parsed ??= new CsvDocument(text));
    return (this.parsed ??= this.isSql ? new SqlDocument(text) : new SyntaxDocument(this.parser, text));
  }

  withText(text: string): TextFile {
    return new TextFile(this.parser, this.uri, this.path, text);
  }

  change(change: TextDocumentContentChangeEvent): void {
    this.hasIncludeWord = undefined;
    if (!('range' in change)) {
      this.content = change.text;
      this.parsed = undefined;
      this.lines = this.indexLines();
      return;
    }
    const span = this.spanOf(change.range);
    if (this.parsed instanceof SyntaxDocument) this.parsed.edit(span, change.text);
    else this.parsed = undefined;
    this.content = this.parsed?.text ?? this.text.slice(0, span.start) + change.text + this.text.slice(span.end);
    // TextDocument would count two lines where an edit brings a CR and an LF together.
    const joinsLineEnd = [span.start, span.start + change.text.length].some(
      (seam) => this.text[seam - 1] === '\r' && this.text[seam] === '\n',
    );
    this.lines = joinsLineEnd
      ? this.indexLines()
      : TextDocument.update(this.lines, [{ range: this.rangeOf(span), text: change.text }], 0);
  }

  offsetAt(position: Position): number {
    return this.lines.offsetAt(position);
  }

  positionAt(offset: number): Position {
    return this.lines.positionAt(offset);
  }

  spanOf({ start, end }: Range): Span {
    const [from, to] = [this.offsetAt(start), this.offsetAt(end)];
    return { start: Math.min(from, to), end: Math.max(from, to) };
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  private indexLines(): TextDocument {
    return TextDocument.create(this.uri, 'cts', 0, this.text);
  }
}
