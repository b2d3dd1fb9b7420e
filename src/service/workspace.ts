import type { TextDocumentContentChangeEvent } from 'vscode-languageserver';
import { cannotInclude, isInclude, noSuchFile, pathsOf } from '../schema/files/includes';
import type { Request } from '../schema/files/join';
import { resolvePath } from '../schema/files/paths';
import { schemasHolding } from '../schema/files/roots';
import { decode } from '../syntax/decode';
import type { CtsParser } from '../syntax/parser';
import type { Problem } from '../syntax/problem';
import { NO_DISK, type Disk } from './disk';
import { OpenSchema } from './open-schema';
import { TextFile } from './text-file';

/** What reading a path gave: a file, nothing, or the reason for a failure. */
interface Reading {
  readonly stamp: string;
  readonly result: TextFile | string | undefined;
}

/** The open files, those on disk that they need, and the schemas that they form. An open file's text hides the disk's. */
export class Workspace {
  private readonly opened = new Set<TextFile>();
  /** By real path. */
  private readonly readings = new Map<string, Reading>();
  private readonly realPaths = new Map<string, string>();
  private readonly neighbours = new Map<string, string[]>();
  /** By their first files. */
  private schemas = new WeakMap<TextFile, OpenSchema>();
  private readonly holders = new Map<TextFile, readonly OpenSchema[]>();

  constructor(
    private readonly parser: CtsParser,
    readonly disk: Disk = NO_DISK,
  ) {}

  open(uri: string, text: string): TextFile {
    const file = new TextFile(this.parser, uri, this.disk.pathOf(uri), text);
    this.opened.add(file);
    this.invalidate();
    return file;
  }

  change(file: TextFile, change: TextDocumentContentChangeEvent): void {
    file.change(change);
    this.invalidate(file);
  }

  close(file: TextFile): void {
    this.opened.delete(file);
    // What only this file needed must not stay in memory.
    for (const cache of [this.readings, this.realPaths, this.neighbours, this.holders]) cache.clear();
    this.schemas = new WeakMap();
  }

  /** Looks at the disk again, and says whether anything that was read has changed. */
  refresh(): boolean {
    const { disk } = this;
    const dropped =
      dropWhere(this.readings, (path, { stamp }) => disk.stampOf(path) !== stamp) +
      dropWhere(this.realPaths, (path, real) => disk.realPath(path) !== real) +
      dropWhere(this.neighbours, (path, near) => disk.filesNear(path).join('\0') !== near.join('\0'));
    if (dropped > 0) this.invalidate();
    return dropped > 0;
  }

  /** The schemas that include the file, or else the one that starts with it. An SQL file starts none. */
  schemasOf(file: TextFile): readonly OpenSchema[] {
    let holders = this.holders.get(file);
    if (holders) return holders;
    const schemas = this.includersNear(file).map((first) => this.schemaFrom(first));
    const fileSets = schemas.map(({ fileSet }) => fileSet).filter(({ files }) => files.length > 1);
    const holding = file.path === undefined ? [] : schemasHolding(file.path, fileSets);
    // Of two documents that are one file, only one is in the schema.
    holders = schemas.filter((schema) => holding.includes(schema.fileSet) && schema.files.includes(file));
    if (holders.length === 0 && !file.isSql) holders = [this.schemaFrom(file)];
    this.holders.set(file, holders);
    return holders;
  }

  schemaFrom(first: TextFile): OpenSchema {
    const schema = this.schemas.get(first) ?? new OpenSchema(first, (request) => this.find(first, request));
    this.schemas.set(first, schema);
    return schema;
  }

  /** The first file that this one would have, if `include@` had an effect in every version. */
  intendedFirstFile(file: TextFile): TextFile {
    const chain = new Set([file]);
    for (const part of chain) {
      const includer = this.includersNear(part).find((other) => this.names(other, part));
      if (includer) chain.add(includer);
    }
    return [...chain].at(-1) ?? file;
  }

  /** The names in a folder, with those of the files that are not saved yet. Those of folders end in a slash. */
  namesIn(folder: string): string[] {
    const start = folder.replace(/\/?$/, '/');
    const open = [...this.opened].flatMap(({ path }) =>
      path?.startsWith(start) ? path.slice(start.length).replace(/\/.*/s, '/') : [],
    );
    return [...new Set([...this.disk.namesIn(start), ...open])].sort();
  }

  fileAt(path: string): TextFile | undefined {
    const result = this.lookUp(path);
    return result instanceof TextFile ? result : undefined;
  }

  /** Gives a promise if a parser must be loaded before an open file's schemas can be analysed. */
  load(files: Iterable<TextFile> = this.opened): Promise<void> | undefined {
    for (const file of files) {
      for (const schema of this.schemasOf(file)) {
        const loading = schema.load();
        if (loading) return loading;
      }
    }
    return undefined;
  }

  private names({ path, document }: TextFile, part: TextFile): boolean {
    return document.declarations
      .filter(isInclude)
      .flatMap((declaration) => pathsOf(declaration, document))
      .some((written) => !('code' in written) && this.realPath(resolvePath(path, written.text)) === part.path);
  }

  /** Open files count as the files on a command line do. The order does not depend on which are open. */
  private includersNear({ path }: TextFile): TextFile[] {
    if (path === undefined) return [];
    const near = this.neighbours.get(path) ?? this.disk.filesNear(path);
    this.neighbours.set(path, near);
    const paths = new Set([...near, ...[...this.opened].flatMap((file) => file.path ?? []).sort()]);
    return [...paths].flatMap((other) => this.fileAt(other) ?? []).filter(({ mayInclude }) => mayInclude);
  }

  private find(first: TextFile, { path, written }: Request): TextFile | Problem {
    if (first.path === undefined)
      return cannotInclude(written, 'this text is not a file in a folder', { hint: 'Save it first.' });
    const result = this.lookUp(path) ?? noSuchFile(written);
    return typeof result === 'string' ? cannotInclude(written, result) : result;
  }

  private lookUp(given: string): Reading['result'] {
    const path = this.realPath(given);
    for (const file of this.opened) if (file.path === path) return file;
    const reading = this.readings.get(path) ?? { stamp: this.disk.stampOf(path), result: this.read(path) };
    this.readings.set(path, reading);
    return reading.result;
  }

  private realPath(path: string): string {
    const real = this.realPaths.get(path) ?? this.disk.realPath(path);
    this.realPaths.set(path, real);
    return real;
  }

  private read(path: string): Reading['result'] {
    try {
      const content = this.disk.read(path);
      if (content === undefined) return undefined;
      const { text, problem } = decode(content);
      return new TextFile(this.parser, this.disk.uriOf(path), path, text, problem && { problem, text });
    } catch (failure) {
      return failure instanceof Error ? failure.message : String(failure);
    }
  }

  private invalidate(changed?: TextFile): void {
    this.holders.clear();
    for (const file of this.opened) this.schemas.get(file)?.invalidate(changed);
    for (const { result } of this.readings.values())
      if (result instanceof TextFile) this.schemas.get(result)?.invalidate(changed);
  }
}

function dropWhere<Value>(cache: Map<string, Value>, isStale: (key: string, value: Value) => boolean): number {
  return [...cache].filter(([key, value]) => isStale(key, value) && cache.delete(key)).length;
}
