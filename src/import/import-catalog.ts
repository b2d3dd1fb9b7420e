import type { Catalog } from '../catalog/model';
import { error, FILE_START, warning, type Problem, type Span } from '../syntax/problem';
import { unicodeEscape } from '../syntax/quoting';
import { toProblem, type Notes } from './notes';
import type { Data } from './rows';
import { writeCatalog } from './write';

export interface Imported {
  /** Undefined if there are errors. */
  readonly output: string | undefined;
  readonly problems: Problem[];
}

/** Where a catalog is from. */
export interface Source {
  readonly noun: 'script' | 'database';
  /** What a comment about a note starts with. */
  readonly placeOf: (span: Span) => string;
}

export const byPlace = (a: { span: Span }, b: { span: Span }): number => a.span.start - b.span.start;

/** A catalog as CTS. The result itself says what it lacks, at its end. */
export async function importCatalog(
  read: { readonly catalog: Catalog; readonly data: Data; readonly notes: Notes },
  wantsNames: boolean,
  { noun, placeOf }: Source,
): Promise<Imported> {
  const written = await writeCatalog(read.catalog, read.data, wantsNames);
  if ('failure' in written) {
    const hint = "Import less, and load bulk data with the database's own tools.";
    const message = `The result would not compile: ${written.failure}.`;
    return { output: undefined, problems: [error('limit', FILE_START, message, { hint })] };
  }
  const notes = [...read.notes.all(), ...written.notes].sort(byPlace);
  const problems = notes.map(toProblem);
  if (read.catalog.tables.length === 0)
    problems.push(
      warning('no-tables', FILE_START, `The ${noun} ${noun === 'script' ? 'leaves' : 'has'} no table to import.`),
    );
  const comments = notes.map(({ span, message }) =>
    `// ${placeOf(span)}${message}`.replace(/[\p{Cc}\p{Cs}\u2028\u2029]/gu, unicodeEscape),
  );
  return { output: written.text + (comments.length > 0 ? `\n${comments.join('\n')}\n` : ''), problems };
}
