import { firstIndex, LineIndex } from './lines';
import type { Span } from './problem';

/** A file among those of one schema. Each has a range of offsets of its own, so a span tells its file. */
export interface SourceFile {
  /** How diagnostics name it. A library's caller need not give one. */
  readonly name: string | undefined;
  readonly text: string;
  /** The offset of its first character. */
  readonly start: number;
}

/** The name of the file without text in which diagnostics about a live database stand. */
export const DATABASE_NAME = '<database>';

export function onlyFile(text: string, name?: string): SourceFile[] {
  return [{ name, text, start: 0 }];
}

/** The file that holds an offset, or ends at it. */
export function fileOf<File extends SourceFile>(files: readonly File[], offset: number): File {
  const file = files[firstIndex(files, ({ start }) => start > offset) - 1];
  if (!file) throw new RangeError(`No file holds the offset ${offset}.`);
  return file;
}

/** A span that counts from the start of its own file. */
export interface SpanInFile {
  readonly file: SourceFile;
  readonly lines: LineIndex;
  readonly span: Span;
}

/** Finds spans in their files. A file's lines are indexed when it is first needed. */
export class Places {
  private readonly indexes = new Map<SourceFile, LineIndex>();

  constructor(private readonly files: readonly SourceFile[]) {}

  find({ start, end }: Span): SpanInFile {
    const file = fileOf(this.files, start);
    const lines = this.indexes.get(file) ?? new LineIndex(file.text);
    this.indexes.set(file, lines);
    return { file, lines, span: { start: start - file.start, end: end - file.start } };
  }
}
