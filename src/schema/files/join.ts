import type { AnnotationDeclaration, Declaration } from '../../syntax/declarations';
import { LIMITS } from '../../syntax/limits';
import { shifted } from '../../syntax/parsed-text';
import { count, error, type Problem } from '../../syntax/problem';
import { firstTypeScriptLine } from '../../syntax/typescript-file';
import { hasIncludes, isSchemaAnnotation, namesFiles, pathsOf, type WrittenPath } from './includes';
import { resolvePath } from './paths';
import type { FileSet, ParsedFile, Piece, SchemaFile } from './set';
import { checkRepeat, isSetting } from './settings';

/** A file that an `include@` or a `records@` asks for. */
export interface Request {
  readonly path: string;
  readonly written: WrittenPath;
}

/** The file, or why it cannot be had. A file whose `path` is already in the schema is not taken again. */
export type Answer = ParsedFile | Problem;

/** A file whose declarations are being taken. */
interface Visit {
  readonly file: SchemaFile;
  /** The index of its next declaration. */
  next: number;
  /** Where its present piece starts. */
  pieceStart: number;
  /** What is left of its latest `include@`, in reverse. */
  paths: (WrittenPath | Problem)[];
  /** Where those files go, if that was a `records@`. */
  csvFiles?: SchemaFile[] | undefined;
}

/**
 * Puts a schema's files together, and moves each document to its offsets. It asks for each included file by yielding,
 * so one caller can wait for a loader, and another can answer at once with the documents that an editor has open.
 */
export function* joinFiles(first: ParsedFile): Generator<Request, FileSet, Answer> {
  if (!hasIncludes(first.document.declarations)) return singleFile(first);
  const joiner = new Joiner(first);
  for (let request = joiner.nextRequest(); request; request = joiner.nextRequest())
    joiner.receive(request, yield request);
  return joiner.finish();
}

/** A file alone, whatever it includes. */
export function singleFile(parsed: ParsedFile): FileSet {
  const problems: Problem[] = [];
  const file = placeAt(0, parsed, problems);
  const declarations = file.isRead ? file.document.declarations : [];
  return {
    text: file.text,
    files: [file],
    declarations,
    pieces: [],
    csvFiles: new Map(),
    problems,
    isWhole: file.isRead,
  };
}

function placeAt(start: number, parsed: ParsedFile, problems: Problem[]): SchemaFile {
  const { document, decoding } = parsed;
  document.moveTo(start);
  const refusal = document.refusal ?? typeScriptRefusal(parsed);
  if (refusal) problems.push(refusal);
  if (decoding) problems.push(shifted(decoding.problem, start));
  const isDecoded = decoding?.problem.severity !== 'error';
  return { ...parsed, start, text: isDecoded ? document.text : decoding.text, isRead: isDecoded && !refusal };
}

function typeScriptRefusal({ document }: ParsedFile): Problem | undefined {
  const statement = firstTypeScriptLine(document.text, document.declarations, document.start);
  return (
    statement &&
    error('typescript-file', statement, 'This is a TypeScript module, not a CTS schema.', {
      hint: 'TypeScript uses the extension .cts too. Compile this file with tsc.',
    })
  );
}

class Joiner {
  private readonly files: SchemaFile[] = [];
  private readonly declarations: Declaration[] = [];
  private readonly pieces: Piece[] = [];
  private readonly problems: Problem[] = [];
  /** A stack, since a chain of includes may be deeper than the call stack. */
  private readonly visits: Visit[] = [];
  private readonly taken = new Map<string | undefined, SchemaFile>();
  private readonly csvFiles = new Map<Declaration, SchemaFile[]>();
  private readonly settings: readonly AnnotationDeclaration[];
  private position = 0;
  private isWhole = true;
  private isPastLimit = false;

  constructor(first: ParsedFile) {
    this.settings = first.document.declarations.filter(isSchemaAnnotation);
    this.enter(first);
  }

  /** Takes declarations up to the next file that is needed. */
  nextRequest(): Request | undefined {
    for (let visit = this.visits.at(-1); visit && !this.isPastLimit; visit = this.visits.at(-1)) {
      const written = visit.paths.pop();
      if (!written) this.takeDeclarations(visit);
      else if ('code' in written) this.refuse(written);
      else {
        const path = resolvePath(visit.file.path, written.text);
        const known = this.taken.get(path);
        if (!known) return { path, written };
        visit.csvFiles?.push(known);
      }
    }
    return undefined;
  }

  receive({ path, written }: Request, answer: Answer): void {
    if ('code' in answer) return this.refuse(answer);
    const known = this.taken.get(answer.path);
    if (!known && this.files.length === LIMITS.files) {
      const message = `The schema has more than ${count(LIMITS.files, 'file')}.`;
      return this.refuse(error('limit', written, message, { hint: 'Merge some of the files.' }));
    }
    const csvFiles = this.visits.at(-1)?.csvFiles;
    const file = known ?? this.enter(answer);
    this.taken.set(path, file);
    csvFiles?.push(file);
  }

  finish(): FileSet {
    const { files, csvFiles, problems, isWhole } = this;
    return {
      text: files.map(({ text }) => text).join('\n'),
      files,
      declarations: this.isPastLimit ? [] : this.declarations,
      pieces: this.pieces.sort((a, b) => a.start - b.start),
      csvFiles,
      problems,
      isWhole,
    };
  }

  private enter(parsed: ParsedFile): SchemaFile {
    const last = this.files.at(-1);
    const file = placeAt(last ? last.start + last.text.length + 1 : 0, parsed, this.problems);
    this.files.push(file);
    this.taken.set(file.path, file);
    this.isPastLimit ||= file.document.refusal !== undefined;
    if (file.isRead) this.visits.push({ file, next: 0, pieceStart: file.start, paths: [] });
    else this.isWhole = false;
    return file;
  }

  private refuse(problem: Problem): void {
    this.problems.push(problem);
    this.isWhole = false;
    this.isPastLimit ||= problem.code === 'limit';
  }

  /** Up to the file's next `include@` or `records@`, or to its end. */
  private takeDeclarations(visit: Visit): void {
    const { document, start, text } = visit.file;
    for (let declaration; (declaration = document.declarations[visit.next++]);) {
      if (start > 0 && isSetting(declaration)) this.problems.push(...checkRepeat(declaration, this.settings));
      else this.declarations.push(declaration);
      if (!namesFiles(declaration)) continue;
      visit.csvFiles = declaration.target && [];
      if (visit.csvFiles) this.csvFiles.set(declaration, visit.csvFiles);
      visit.paths = pathsOf(declaration, document).reverse();
      return this.endPiece(visit, declaration.end);
    }
    this.endPiece(visit, start + text.length + 1);
    this.visits.pop();
  }

  private endPiece(visit: Visit, end: number): void {
    this.pieces.push({ start: visit.pieceStart, position: this.position });
    this.position += end - visit.pieceStart;
    visit.pieceStart = end;
  }
}
