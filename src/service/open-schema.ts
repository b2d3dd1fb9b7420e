import type { Location, TextEdit } from 'vscode-languageserver';
import { problemsFor } from '../emit/compile';
import { tooLargeWith } from '../schema/files/includes';
import { joinFiles, type Request } from '../schema/files/join';
import type { FileSet, ParsedFile } from '../schema/files/set';
import { loadParsersFor } from '../schema/needs-parser';
import { resolve, type Analysis } from '../schema/resolve';
import type { Scope } from '../schema/symbols';
import type { Declaration } from '../syntax/declarations';
import { SyntaxDocument } from '../syntax/document';
import type { Edit } from '../syntax/format';
import { LIMITS } from '../syntax/limits';
import { endOfLine, firstIndex, startOfLine } from '../syntax/lines';
import type { SyntaxNode } from '../syntax/node';
import type { Problem, Span } from '../syntax/problem';
import { fileOf } from '../syntax/source-file';
import { TextFile } from './text-file';

/** Gives the file that an `include@` asks for, or why it cannot be had. */
type Finder = (request: Request) => TextFile | Problem;

/** Schemas may share a file, and each moves its declarations to offsets of its own. This counts those moves. */
let placements = 0;

/**
 * A first file with all that it includes. Offsets count through all its files. After an edit, the analysis waits until
 * a feature needs it, and then does only what the edit calls for.
 */
export class OpenSchema {
  private joined: FileSet | undefined;
  private readonly members = new Map<string | undefined, TextFile>();
  private placedAt = 0;
  private analyzed: Analysis | undefined;
  private isAnalyzed = false;
  private checked: readonly Problem[] | undefined;

  constructor(
    readonly first: TextFile,
    private readonly find: Finder,
  ) {}

  /** Its spans are right only while no other schema is used. */
  get fileSet(): FileSet {
    return (this.joined ??= this.join());
  }

  get files(): TextFile[] {
    return this.fileSet.files.map(({ path }) => this.members.get(path) ?? this.first);
  }

  get text(): string {
    return this.fileSet.text;
  }

  get analysis(): Analysis {
    const files = this.placed();
    if (!this.analyzed || !this.isAnalyzed) this.analyzed = resolve(files, this.analyzed);
    this.isAnalyzed = true;
    return this.analyzed;
  }

  get scope(): Scope {
    return this.analysis.scope;
  }

  /** What `cts check` reports, in order. */
  get problems(): readonly Problem[] {
    const { analysis } = this;
    return (this.checked ??= problemsFor(analysis));
  }

  /** Gives a promise if a parser must be loaded before the analysis, as when the first SQL appears. */
  load(): Promise<void> | undefined {
    return this.isAnalyzed ? undefined : loadParsersFor(this.fileSet.declarations);
  }

  /** Notes a change to one file, or to which files exist. */
  invalidate(file?: TextFile): void {
    if (file && this.members.get(file.path) !== file) return;
    this.joined = this.checked = undefined;
    this.isAnalyzed = false;
  }

  /** The schema as it would be with some of its files replaced. */
  withFiles(replacements: ReadonlyMap<TextFile, TextFile>): OpenSchema {
    return new OpenSchema(replacements.get(this.first) ?? this.first, (request) => {
      const found = this.find(request);
      return (found instanceof TextFile ? replacements.get(found) : undefined) ?? found;
    });
  }

  startOf(file: TextFile): number {
    this.placed();
    return file.document.start;
  }

  fileAt(offset: number): TextFile {
    return this.members.get(fileOf(this.placed().files, offset).path) ?? this.first;
  }

  /** A span that counts from the start of its own file. */
  inFile(span: Span): { file: TextFile; span: Span } {
    const file = this.fileAt(span.start);
    const { start } = file.document;
    return { file, span: { start: span.start - start, end: span.end - start } };
  }

  locationOf(whole: Span): Location {
    const { file, span } = this.inFile(whole);
    return { uri: file.uri, range: file.rangeOf(span) };
  }

  /** One edit, as the changes of a `WorkspaceEdit`. */
  changesFor({ span, text }: Edit): Record<string, TextEdit[]> {
    const { uri, range } = this.locationOf(span);
    return { [uri]: [{ range, newText: text }] };
  }

  /** The whole lines that a span touches, without the last one's line end. */
  linesOf({ start, end }: Span): Span {
    return { start: startOfLine(this.text, start), end: endOfLine(this.text, end) };
  }

  /** The declarations on the lines that a span touches. */
  declarationsIn(span: Span): readonly Declaration[] {
    const { declarations } = this.fileAt(span.start).document;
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
    const { file, span } = this.inFile(this.linesOf(this.declarationAt(offset) ?? { start: offset, end: offset }));
    const { document } = file;
    if (!(document instanceof SyntaxDocument)) return [];
    const base = document.start;
    return Array.from(document.nodes(span), (node) => ({ ...node, start: node.start + base, end: node.end + base }));
  }

  private placed(): FileSet {
    const { fileSet } = this;
    if (this.placedAt === placements) return fileSet;
    for (const { document, start } of fileSet.files) document.moveTo(start);
    this.placedAt = ++placements;
    return fileSet;
  }

  private join(): FileSet {
    this.members.clear();
    let size = 0;
    const take = (file: TextFile): ParsedFile => {
      const { path, name, document, decoding } = file;
      if (!this.members.has(path)) {
        this.members.set(path, file);
        size += file.text.length;
      }
      return { path, name, document, decoding };
    };
    const joining = joinFiles(take(this.first));
    let step = joining.next();
    while (!step.done) {
      const found = this.find(step.value);
      if (!(found instanceof TextFile)) step = joining.next(found);
      else if (this.members.has(found.path) || size + found.text.length <= LIMITS.fileBytes)
        step = joining.next(take(found));
      else step = joining.next(tooLargeWith(step.value.written));
    }
    this.placedAt = ++placements;
    return step.value;
  }
}
