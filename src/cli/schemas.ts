import { mayInclude } from '../schema/files/includes';
import { loadFiles } from '../schema/files/load';
import { normalizePath } from '../schema/files/paths';
import { schemasHolding } from '../schema/files/roots';
import type { FileSet } from '../schema/files/set';
import { decode } from '../syntax/decode';
import { readInput, readRegularFile } from './files';
import { filesNear, orNothing } from './nearby';
import { originOf, pathLike, realPathOf } from './sources';

/** Finds the schemas that the files named on a command line belong to. Each schema of several files is read once. */
export class SchemaFinder {
  /** By the real path of each file that was looked at; undefined if it includes nothing. */
  private readonly schemas = new Map<string, FileSet | undefined>();
  private readonly listings = new Map<string, string[]>();
  /** The name that each regular file among the inputs was given, by its real path. */
  private readonly inputs = new Map<string, string>();

  constructor(
    inputs: readonly string[],
    private readonly encoding: string | undefined,
  ) {
    for (const input of inputs) {
      const path = realPathOf(input);
      if (path && !this.inputs.has(path)) this.inputs.set(path, input);
    }
  }

  /** The schemas that include the input, or else the one that starts with it. */
  async schemasOf(input: string, content: Uint8Array = readInput(input)): Promise<FileSet[]> {
    const path = realPathOf(input);
    const holding = path ? schemasHolding(normalizePath(path), await this.schemasNear(path, input)) : [];
    return holding.length > 0 ? holding : [await loadFiles(content, this.encoding, originOf(input))];
  }

  /** Those that start with an input, or with a file in the folder or a folder above it, within the repository. */
  private async schemasNear(path: string, input: string): Promise<FileSet[]> {
    const candidates = new Set([...this.inputs.keys(), ...filesNear(path, this.listings)]);
    const found: FileSet[] = [];
    for (const candidate of candidates) {
      if (!this.schemas.has(candidate))
        this.schemas.set(candidate, await this.load(this.inputs.get(candidate) ?? pathLike(input, candidate)));
      const schema = this.schemas.get(candidate);
      if (schema) found.push(schema);
    }
    return found;
  }

  private async load(input: string): Promise<FileSet | undefined> {
    const content = orNothing(() => readRegularFile(input));
    if (!content || !mayInclude(decode(content, this.encoding).text)) return undefined;
    const schema = await loadFiles(content, this.encoding, originOf(input));
    return schema.files.length > 1 ? schema : undefined;
  }
}
