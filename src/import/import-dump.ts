import type { Catalog, Column } from '../catalog/model';
import { loadSqlParser } from '../sql/parser';
import { LineIndex } from '../syntax/lines';
import type { Problem } from '../syntax/problem';
import { decodeDump } from './decode-dump';
import { byPlace, importCatalog, type Imported } from './import-catalog';
import { replayScript } from './replay/script';
import { NO_DATA } from './rows';

export interface DumpOptions {
  /** A standard name. */
  readonly encoding: string | undefined;
  readonly wantsRows: boolean;
  readonly wantsNames: boolean;
}

export interface ImportedDump extends Imported {
  /** The decoded SQL, which the problems' spans point into. */
  readonly text: string;
}

export async function importDump(
  source: string | Uint8Array,
  { encoding, wantsRows, wantsNames }: DumpOptions,
): Promise<ImportedDump> {
  const { text, problem } = decodeDump(source, encoding);
  const result = (output: string | undefined, problems: Problem[]): ImportedDump => ({
    text,
    output,
    problems: [...(problem ? [problem] : []), ...problems].sort(byPlace),
  });
  if (problem?.severity === 'error') return result(undefined, []);
  await loadSqlParser();
  const replayed = replayScript(text, wantsRows);
  if (replayed.errors.length > 0) return result(undefined, replayed.errors);
  const catalog = withStatedNames(replayed.catalog, text);
  const lines = new LineIndex(text);
  const { output, problems } = await importCatalog(
    { catalog, data: wantsRows ? replayed.data : NO_DATA, notes: replayed.notes },
    wantsNames,
    { noun: 'script', placeOf: ({ start }) => `Line ${lines.positionAt(start).line + 1}: ` },
  );
  return result(output, problems);
}

/** Before Postgres 18, `NOT NULL` has no name. So one that the script does not mention is no loss. */
function withStatedNames(catalog: Catalog, text: string): Catalog {
  const stated = (column: Column): Column =>
    column.notNullName === undefined || text.includes(column.notNullName)
      ? column
      : { ...column, notNullName: undefined };
  return { ...catalog, tables: catalog.tables.map((table) => ({ ...table, columns: table.columns.map(stated) })) };
}
