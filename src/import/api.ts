import { checkedEncoding, type SourceOptions } from '../options';
import { toDiagnostics, type Diagnostic } from '../schema/diagnostics';
import { onlyFile } from '../syntax/source-file';

export interface ImportOptions extends SourceOptions {
  /** With `true`, the rows of INSERT and COPY become records. */
  readonly data?: boolean | undefined;
  /** With `false`, the names of constraints, indexes and sequences are left out where nothing refers to them. */
  readonly names?: boolean | undefined;
}

export interface ImportResult {
  /** CTS that compiles. Undefined if there are errors. */
  readonly output: string | undefined;
  /** Their places are in the SQL. All that is left out or changed has a warning. */
  readonly diagnostics: Diagnostic[];
}

/** Turns a Postgres script into CTS, without running it. Only wrong arguments reject. */
export async function importSql(source: string | Uint8Array, options: ImportOptions = {}): Promise<ImportResult> {
  const encoding = checkedEncoding(source, options);
  const { importDump } = await import('./import-dump');
  const { text, output, problems } = await importDump(source, {
    encoding,
    wantsRows: options.data ?? false,
    wantsNames: options.names ?? true,
  });
  return { output, diagnostics: toDiagnostics(onlyFile(text), problems) };
}
