import type { Position, Range, TextDocumentContentChangeEvent, TextEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { problemsFor } from '../emit/compile';
import { loadSqlParserFor } from '../schema/needs-parser';
import { resolve, type Analysis } from '../schema/resolve';
import type { Scope } from '../schema/symbols';
import type { Declaration } from '../syntax/declarations';
import { SyntaxDocument } from '../syntax/document';
import type { Edit } from '../syntax/format';
import { endOfLine, firstIndex, startOfLine } from '../syntax/lines';
import type { CtsParser, SyntaxNode } from '../syntax/parser';
import type { Problem, Span } from '../syntax/problem';

/** A file in an editor. An edit parses only what it touches, and the analysis waits until a feature needs it. */
export class OpenDocument {
  syntax: SyntaxDocument;
  private lines: TextDocument;
  private analyzed: Analysis | undefined;
  private isStale = true;
  private checked: readonly Problem[] | undefined;

  constructor(
    readonly parser: CtsParser,
    readonly uri: string,
    text: string,
  ) {
    this.syntax = new SyntaxDocument(parser, text);
    this.lines = this.indexLines();
  }

  get text(): string {
    return this.syntax.text;
  }

  get scope(): Scope {
    return this.analysis.scope;
  }

  /** What `cts check` reports, in order. */
  get problems(): readonly Problem[] {
    return (this.checked ??= problemsFor(this.analysis, 'postgres'));
  }

  /** Runs a feature once all that it needs is loaded. That is at once, except when the first SQL appears. */
  whenReady<Result>(feature: () => Result): Result | Promise<Result> {
    const loading = this.isStale ? loadSqlParserFor(this.syntax.declarations) : undefined;
    return loading ? loading.then(feature) : feature();
  }

  private get analysis(): Analysis {
    if (!this.analyzed || this.isStale) this.analyzed = resolve(this.syntax, this.analyzed);
    this.isStale = false;
    return this.analyzed;
  }

  change(change: TextDocumentContentChangeEvent): void {
    this.isStale = true;
    this.checked = undefined;
    if (!('range' in change)) {
      this.syntax = new SyntaxDocument(this.parser, change.text);
      this.lines = this.indexLines();
      return;
    }
    const span = this.spanOf(change.range);
    this.syntax.edit(span, change.text);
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

  textEdit({ span, text }: Edit): TextEdit {
    return { range: this.rangeOf(span), newText: text };
  }

  /** The whole lines that a span touches, without the last one's line end. */
  linesOf({ start, end }: Span): Span {
    return { start: startOfLine(this.text, start), end: endOfLine(this.text, end) };
  }

  /** The declarations on the lines that a span touches. */
  declarationsIn(span: Span): readonly Declaration[] {
    const { declarations } = this.syntax;
    const lines = this.linesOf(span);
    return declarations.slice(
      firstIndex(declarations, ({ end }) => end >= lines.start),
      firstIndex(declarations, ({ start }) => start > lines.end),
    );
  }

  declarationAt(offset: number): Declaration | undefined {
    return this.declarationsIn({ start: offset, end: offset })[0];
  }

  /** The tree of the declaration or comment at the offset. */
  nodesAt(offset: number): SyntaxNode[] {
    return [...this.syntax.nodes(this.linesOf(this.declarationAt(offset) ?? { start: offset, end: offset }))];
  }

  private indexLines(): TextDocument {
    return TextDocument.create(this.uri, 'cts', 0, this.text);
  }
}

/** Whether a cursor is in the span or at one of its ends. */
export function touches(span: Span | undefined, offset: number): span is Span {
  return span !== undefined && span.start <= offset && offset <= span.end;
}
