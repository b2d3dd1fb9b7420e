import type { Position, Range, TextDocumentContentChangeEvent } from 'vscode-languageserver';
import type { Scope } from '../schema/symbols';
import type { ParsedText } from '../syntax/parsed-text';
import type { Problem, Span } from '../syntax/problem';
import type { OpenSchema } from './open-schema';
import { touches } from './spans';
import type { TextFile } from './text-file';
import type { Workspace } from './workspace';

/** A file in an editor, as a part of its schema. Positions are those in the file, and offsets those in the schema. */
export class OpenDocument {
  readonly file: TextFile;

  constructor(
    readonly workspace: Workspace,
    readonly uri: string,
    text: string,
  ) {
    this.file = workspace.open(uri, text);
  }

  /** Of several that hold the file, the first. */
  get schema(): OpenSchema {
    return this.workspace.schemasOf(this.file)[0] ?? this.workspace.schemaFrom(this.file);
  }

  /** This file's own. `schema.text` is the one that offsets count in. */
  get text(): string {
    return this.file.text;
  }

  get syntax(): ParsedText {
    this.schema.startOf(this.file);
    return this.file.document;
  }

  get scope(): Scope {
    return this.schema.scope;
  }

  get span(): Span {
    const { start } = this.syntax;
    return { start, end: start + this.text.length };
  }

  /** What `cts check` reports in this file, in order. */
  get problems(): readonly Problem[] {
    const whole = this.span;
    return this.schema.problems.filter(({ span }) => touches(whole, span.start));
  }

  /** Runs a feature once all that it needs is loaded. That is at once, except when the first SQL appears. */
  whenReady<Result>(feature: () => Result): Result | Promise<Result> {
    const loading = this.workspace.load();
    return loading ? loading.then(feature) : feature();
  }

  change(change: TextDocumentContentChangeEvent): void {
    this.workspace.change(this.file, change);
  }

  close(): void {
    this.workspace.close(this.file);
  }

  offsetAt(position: Position): number {
    return this.syntax.start + this.file.offsetAt(position);
  }

  positionAt(offset: number): Position {
    return this.file.positionAt(offset - this.syntax.start);
  }

  spanOf(range: Range): Span {
    const { start, end } = this.file.spanOf(range);
    const base = this.syntax.start;
    return { start: base + start, end: base + end };
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }
}
