import { checkFor, compileAnalysis, loadEmitter, type EmitOptions } from './emit/compile';
import { isTargetName, TARGET_NAMES } from './emit/targets';
import { checkedEncoding, checkedFileOptions, type SourceOptions } from './options';
import { hasErrors, toDiagnostics, type Diagnostic } from './schema/diagnostics';
import type { FileOptions } from './schema/files/load';
import type { Schema } from './schema/model';
import { analyzeSource } from './schema/source';

export * from './import/api';
export * from './migrate/api';
export type { TargetName } from './emit/targets';
export type { Diagnostic } from './schema/diagnostics';
export type { FileOptions, LoadedFile, Loader } from './schema/files/load';
export type { DiagnosticCode } from './syntax/codes';
export type { Annotation, Cell, Enum, Field, FieldType, Reference, Schema, Table } from './schema/model';

export interface CompileOptions extends SourceOptions, FileOptions, EmitOptions {}

export interface AnalyzeOptions extends SourceOptions, FileOptions {}

export interface CompileResult {
  /** Undefined if there are errors. */
  readonly output: string | undefined;
  readonly diagnostics: Diagnostic[];
}

export interface AnalyzeResult {
  /** Undefined if there are errors. */
  readonly schema: Schema | undefined;
  readonly diagnostics: Diagnostic[];
}

/** Compiles CTS to a target. Mistakes in the source are diagnostics; only wrong arguments reject. */
export async function compile(source: string | Uint8Array, options: CompileOptions = {}): Promise<CompileResult> {
  const to: string | undefined = options.to;
  if (to !== undefined && !isTargetName(to))
    throw new RangeError(`There is no target named ${JSON.stringify(to)}. The targets are ${TARGET_NAMES.join(', ')}.`);
  const analysis = await analyzeSource(source, checkedEncoding(source, options), checkedFileOptions(options));
  const { output, problems } = await compileAnalysis(analysis, options);
  return { output, diagnostics: toDiagnostics(analysis.scope.files, problems) };
}

/** Resolves and checks CTS, and gives the same data as the `json` target, frozen. */
export async function analyze(source: string | Uint8Array, options: AnalyzeOptions = {}): Promise<AnalyzeResult> {
  const analysis = await analyzeSource(source, checkedEncoding(source, options), checkedFileOptions(options));
  const { schema, problems } = checkFor(analysis, await loadEmitter('json'));
  return {
    schema: hasErrors(problems) ? undefined : freeze(schema),
    diagnostics: toDiagnostics(analysis.scope.files, problems),
  };
}

function freeze<Data>(data: Data): Data {
  if (typeof data === 'object' && data !== null && !Object.isFrozen(data))
    Object.values(Object.freeze(data)).forEach(freeze);
  return data;
}
