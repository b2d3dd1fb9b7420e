import type { ImportOptions, ImportResult } from '../import/api';
import type { Diagnostic } from '../schema/diagnostics';
import { withConnection } from './connect';
import { diffLive } from './diff';
import { diagnosticsOf, refusal } from './history/errors';
import { importLive } from './import';
import { pushSchema, type Push } from './push';
import { analyzeSchemaFile, readSchemaFile } from './schema-file';

export interface PlanOptions {
  /** The path of the schema. By default it is `schema.cts`, else `db/schema.cts`. */
  readonly schema?: string | undefined;
  /** With `true`, a change that can lose data is a warning, not an error. */
  readonly allowDataLoss?: boolean | undefined;
  /** With `true`, indexes are built and rows are checked while the application goes on writing. */
  readonly online?: boolean | undefined;
}

export interface PushOptions extends PlanOptions {
  /** Gets each line on the progress. */
  readonly log?: ((line: string) => void) | undefined;
}

export interface PlanResult {
  /** Undefined if there are errors, and empty if the database needs no change. */
  readonly output: string | undefined;
  /** One that is about the database has `<database>` as its `file`. */
  readonly diagnostics: Diagnostic[];
}

export interface PushResult extends PlanResult {
  /** The SQL that was applied. It is empty if the database needed no change. */
  readonly output: string;
}

/** Writes the migration from a database to a schema, as `cts diff <url> <schema>` does. It changes nothing. */
export async function plan(url: string, options: PlanOptions = {}): Promise<PlanResult> {
  const sides = { old: url, new: readSchemaFile(options.schema) };
  const { output, findings } = await diffLive(sides, options.allowDataLoss === true, options.online === true);
  return { output, diagnostics: diagnosticsOf(findings) };
}

/** Makes a database match a schema, as `cts push --yes` does. It rejects with a `MigrationError` if the plan has errors. */
export async function push(url: string, options: PushOptions = {}): Promise<PushResult> {
  const analysis = await analyzeSchemaFile(options.schema);
  let shown: Push | undefined;
  await withConnection(url, (connection) =>
    pushSchema(connection, analysis, {
      allowsLoss: options.allowDataLoss === true,
      isOnline: options.online === true,
      log: options.log,
      show: (prepared) => (shown = prepared),
    }),
  );
  const { script, withAllRecords, findings = [] } = shown ?? {};
  if (script === undefined) throw refusal('Nothing applied.', ...findings);
  return { output: withAllRecords?.() ?? script, diagnostics: diagnosticsOf(findings) };
}

/** Turns a database into CTS, as `cts import <url>` does. */
export async function importDatabase(
  url: string,
  options: Pick<ImportOptions, 'data' | 'names'> = {},
): Promise<ImportResult> {
  const { output, findings } = await withConnection(url, (connection) =>
    importLive(connection, options.data ?? false, options.names ?? true),
  );
  return { output, diagnostics: diagnosticsOf([findings]) };
}
