import type { Catalog, Column } from '../catalog/model';
import { loadSqlParser } from '../sql/parser';
import { LineIndex } from '../syntax/lines';
import { error, FILE_START, warning, type Problem } from '../syntax/problem';
import { unicodeEscape } from '../syntax/quoting';
import { decodeDump } from './decode-dump';
import { toProblem, type Note } from './notes';
import { replayScript } from './replay/script';
import { NO_DATA } from './rows';
import { writeCatalog } from './write';

export interface DumpOptions {
  /** A standard name. */
  readonly encoding: string | undefined;
  readonly wantsRows: boolean;
  readonly wantsNames: boolean;
}

export interface Imported {
  /** The decoded SQL, which the problems' spans point into. */
  readonly text: string;
  /** Undefined if there are errors. */
  readonly output: string | undefined;
  readonly problems: Problem[];
}

const byPlace = (a: Problem | Note, b: Problem | Note): number => a.span.start - b.span.start;

export async function importDump(
  source: string | Uint8Array,
  { encoding, wantsRows, wantsNames }: DumpOptions,
): Promise<Imported> {
  const { text, problem } = decodeDump(source, encoding);
  const result = (output: string | undefined, problems: Problem[]): Imported => ({
    text,
    output,
    problems: [...(problem ? [problem] : []), ...problems].sort(byPlace),
  });
  if (problem?.severity === 'error') return result(undefined, []);
  await loadSqlParser();
  const replayed = replayScript(text, wantsRows);
  if (replayed.errors.length > 0) return result(undefined, replayed.errors);
  const written = await writeCatalog(
    withStatedNames(replayed.catalog, text),
    wantsRows ? replayed.data : NO_DATA,
    wantsNames,
  );
  if ('failure' in written) {
    const hint = "Import less, and load bulk data with the database's own tools.";
    return result(undefined, [
      error('limit', FILE_START, `The result would not compile: ${written.failure}.`, { hint }),
    ]);
  }
  const notes = [...replayed.notes.all(), ...written.notes].sort(byPlace);
  const problems = notes.map(toProblem);
  if (replayed.catalog.tables.length === 0)
    problems.push(warning('no-tables', FILE_START, 'The script leaves no table to import.'));
  return result(written.text + commentsFor(notes, new LineIndex(text)), problems);
}

/** Before Postgres 18, `NOT NULL` has no name. So one that the script does not mention is no loss. */
function withStatedNames(catalog: Catalog, text: string): Catalog {
  const stated = (column: Column): Column =>
    column.notNullName === undefined || text.includes(column.notNullName)
      ? column
      : { ...column, notNullName: undefined };
  return { ...catalog, tables: catalog.tables.map((table) => ({ ...table, columns: table.columns.map(stated) })) };
}

/** The result itself says what it lacks, at its end. */
function commentsFor(notes: readonly Note[], dump: LineIndex): string {
  const comments = notes.map(({ span, message }) =>
    `// Line ${dump.positionAt(span.start).line + 1}: ${message}`.replace(
      /[\p{Cc}\p{Cs}\u2028\u2029]/gu,
      unicodeEscape,
    ),
  );
  return comments.length > 0 ? `\n${comments.join('\n')}\n` : '';
}
