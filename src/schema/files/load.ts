import { CsvDocument } from '../../syntax/csv-document';
import { decode } from '../../syntax/decode';
import { SyntaxDocument } from '../../syntax/document';
import { LIMITS } from '../../syntax/limits';
import { loadParser, type CtsParser } from '../../syntax/parser';
import { Usage } from '../../syntax/refusal';
import { SqlDocument } from '../../syntax/sql-document';
import { cannotInclude, noSuchFile, tooLargeWith } from './includes';
import { joinFiles, type Answer, type Request } from './join';
import { isCsvPath, isSqlPath, normalizePath } from './paths';
import type { FileSet, ParsedFile } from './set';

/** A file's text or bytes, with the path where it really is, as after a symbolic link or a redirect. */
export interface LoadedFile {
  readonly path: string;
  readonly content: string | Uint8Array;
}

type Loaded = string | Uint8Array | LoadedFile | undefined;

/**
 * Gives the file at a path, or undefined if there is none. What it throws becomes a diagnostic.
 * The path has slashes, and is already resolved against that of the file which names it.
 */
export type Loader = (path: string) => Loaded | PromiseLike<Loaded>;

/** Where a source is from, and how to get the files that it names. */
export interface FileOptions {
  /** The source's own path. Its includes are relative to it, and its diagnostics have it as their `file`. */
  readonly path?: string | undefined;
  /** Without one, no file is read, and `include@` is an error. */
  readonly loader?: Loader | undefined;
}

export interface Origin extends FileOptions {
  /** How diagnostics name a file, if not by its path. */
  readonly nameOf?: (path: string | undefined) => string;
}

/** Decodes and parses a source and all that it includes. `encoding` is a standard name. */
export async function loadFiles(source: string | Uint8Array, encoding?: string, origin: Origin = {}): Promise<FileSet> {
  const reader = new FileReader(await loadParser(), encoding, origin);
  const joining = joinFiles(reader.parse(source, origin.path));
  let step = joining.next();
  while (!step.done) step = joining.next(await reader.answer(step.value));
  return step.value;
}

class FileReader {
  private readonly usage = new Usage();
  private readonly parsed = new Map<string | undefined, ParsedFile>();
  private bytes = 0;

  constructor(
    private readonly parser: CtsParser,
    private readonly encoding: string | undefined,
    private readonly origin: Origin,
  ) {}

  async answer({ path, written }: Request): Promise<Answer> {
    const { loader } = this.origin;
    if (!loader) return cannotInclude(written, 'there is no loader to read it', { hint: 'Pass the option "loader".' });
    let loaded: Loaded;
    try {
      loaded = await loader(path);
    } catch (failure) {
      return cannotInclude(written, failure instanceof Error ? failure.message : String(failure));
    }
    if (loaded === undefined) return noSuchFile(written);
    const { path: realPath, content } = checkedFile(loaded, path);
    const known = this.parsed.get(normalizePath(realPath));
    if (known) return known;
    if (this.bytes + content.length <= LIMITS.fileBytes) return this.parse(content, realPath, path);
    return tooLargeWith(written);
  }

  /** `namedAs` tells an included file's kind. The first file is always CTS. */
  parse(content: string | Uint8Array, givenPath: string | undefined, namedAs = ''): ParsedFile {
    const { parser, usage } = this;
    const { text, problem } = decode(content, this.encoding);
    const readable = problem?.severity === 'error' ? '' : text;
    const path = givenPath === undefined ? undefined : normalizePath(givenPath);
    const file = {
      path,
      name: this.origin.nameOf?.(givenPath) ?? givenPath,
      document: isCsvPath(namedAs)
        ? new CsvDocument(readable, usage)
        : isSqlPath(namedAs)
          ? new SqlDocument(readable, usage)
          : new SyntaxDocument(parser, readable, usage),
      decoding: problem && { problem, text },
    };
    this.bytes += content.length;
    this.parsed.set(path, file);
    return file;
  }
}

/** Checks what JavaScript callers get no type checker for. */
function checkedFile(loaded: NonNullable<Loaded>, path: string): LoadedFile {
  if (isContent(loaded)) return { path, content: loaded };
  if (typeof loaded?.path === 'string' && isContent(loaded.content)) return loaded;
  throw new TypeError('A loader must give a string, a Uint8Array, { path, content } or undefined.');
}

export function isContent(value: unknown): value is string | Uint8Array {
  return typeof value === 'string' || ArrayBuffer.isView(value);
}
