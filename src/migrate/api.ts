import { checkedEncoding, checkedFileOptions, type SourceOptions } from '../options';
import { toDiagnostics, type Diagnostic } from '../schema/diagnostics';
import type { FileOptions } from '../schema/files/load';
import { analyzeSource } from '../schema/source';
import { SIDES } from './pairs';

export interface DiffOptions extends SourceOptions {
  /** With `true`, a change that can lose data is a warning, not an error. */
  readonly allowDataLoss?: boolean | undefined;
  /** With `true`, indexes are built and rows are checked outside the main transaction, without blocking writes. */
  readonly online?: boolean | undefined;
  /** Each source has a path and a loader of its own, since one loader for both would mix two versions of a file. */
  readonly old?: FileOptions | undefined;
  readonly new?: FileOptions | undefined;
}

export interface DiffDiagnostic extends Diagnostic {
  /** Which of the two sources its place is in. */
  readonly source: 'old' | 'new';
}

export interface DiffResult {
  /** Undefined if there are errors, and empty if the database needs no change. */
  readonly output: string | undefined;
  readonly diagnostics: DiffDiagnostic[];
}

/** Writes the Postgres migration from one schema to another. Mistakes in the sources are diagnostics; only wrong arguments reject. */
export async function diff(
  oldSource: string | Uint8Array,
  newSource: string | Uint8Array,
  options: DiffOptions = {},
): Promise<DiffResult> {
  const analyses = {
    old: await analyzeSource(oldSource, checkedEncoding(oldSource, options), checkedFileOptions(options.old)),
    new: await analyzeSource(newSource, checkedEncoding(newSource, options), checkedFileOptions(options.new)),
  };
  const { migrate } = await import('./migrate');
  const { output, problems } = await migrate(analyses, options.allowDataLoss === true, options.online === true);
  const diagnostics = SIDES.flatMap((source) =>
    toDiagnostics(analyses[source].scope.files, problems[source]).map((diagnostic) => ({ ...diagnostic, source })),
  );
  return { output, diagnostics };
}
