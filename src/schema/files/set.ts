import type { Declaration } from '../../syntax/declarations';
import { firstIndex } from '../../syntax/lines';
import type { ParsedText } from '../../syntax/parsed-text';
import type { Problem } from '../../syntax/problem';
import type { SourceFile } from '../../syntax/source-file';

/** A file that is decoded and parsed, and may be edited and joined again. */
export interface ParsedFile {
  /** What tells it from other files, and where its includes start from. */
  readonly path: string | undefined;
  readonly name: string | undefined;
  readonly document: ParsedText;
  /** A problem with its encoding, and its text, which is good only for showing that problem if it is an error. */
  readonly decoding?: { readonly problem: Problem; readonly text: string } | undefined;
}

export interface SchemaFile extends SourceFile, ParsedFile {
  /** False if the file as a whole is not read as a part of the schema. */
  readonly isRead: boolean;
}

/** A stretch of a file between its includes. */
export interface Piece {
  readonly start: number;
  /** Where it would start if the included lines really stood in their places. */
  readonly position: number;
}

/** The files of one schema. */
export interface FileSet {
  /** The texts of all files, with a line end between two. */
  readonly text: string;
  /** By their offsets. The first is the one that includes the others. */
  readonly files: readonly SchemaFile[];
  /** Those of an included file follow its `include@`, so their offsets do not always rise. See `readingPosition`. */
  readonly declarations: readonly Declaration[];
  /** By their offsets. */
  readonly pieces: readonly Piece[];
  /** The CSV files that each `records@` has read. */
  readonly csvFiles: ReadonlyMap<Declaration, readonly SchemaFile[]>;
  /** Those of whole files, of includes and of settings. */
  readonly problems: readonly Problem[];
  /** False if a file is missing or is not read. */
  readonly isWhole: boolean;
}

/** A number by which offsets sort in the order of the declarations. */
export function readingPosition({ pieces }: Pick<FileSet, 'pieces'>, offset: number): number {
  const piece = pieces[firstIndex(pieces, ({ start }) => start > offset) - 1];
  return piece ? piece.position + offset - piece.start : offset;
}
