import type { Diagnostic } from '../../schema/diagnostics';
import { withConnection } from '../connect';
import { defaultFolder } from '../paths';
import { analyzeSchemaFile } from '../schema-file';
import { adoptDatabase } from './baseline';
import { diagnosticsOf, MigrationError } from './errors';
import { readFolder } from './folder';
import { applyPending, undoLast } from './run';
import { standingsOf, type MigrationState } from './status';
import { HistoryTable } from './table';
import { addMigration, fileNameOf, NAME_RULE, type Written } from './write';

export interface HistoryOptions {
  /** The folder of the migrations. By default it is `migrations` beside the schema. */
  readonly dir?: string | undefined;
  /** Gets each line on the progress. */
  readonly log?: ((line: string) => void) | undefined;
}

export interface MigrateDownOptions extends HistoryOptions {
  /** Without `true`, a migration whose undoing can lose data is refused. */
  readonly allowDataLoss?: boolean | undefined;
}

export interface BaselineOptions extends HistoryOptions {
  /** The path of the schema. By default it is `schema.cts`, else `db/schema.cts`. */
  readonly schema?: string | undefined;
}

export interface NewMigrationOptions extends Omit<BaselineOptions, 'log'> {
  /** With `true`, a change that can lose data is a warning, not an error. */
  readonly allowDataLoss?: boolean | undefined;
  /** With `true`, indexes are built and rows are checked without blocking writes. */
  readonly online?: boolean | undefined;
}

export interface NewMigrationResult {
  /** The paths of the up file and the down file, or none if the history needed no new migration. */
  readonly files: string[];
  /** Only warnings. */
  readonly diagnostics: Diagnostic[];
}

export interface MigrationStatus {
  /** Its file's name, without `.up.sql`. */
  readonly name: string;
  readonly state: MigrationState;
}

const resultOf = ({ paths, findings }: Written): NewMigrationResult => ({
  files: [...paths],
  diagnostics: diagnosticsOf(findings),
});

/** Writes the migration from the history to the schema, as `cts migrate new` does. */
export async function newMigration(name: string, options: NewMigrationOptions = {}): Promise<NewMigrationResult> {
  const { schema, dir = defaultFolder(schema), allowDataLoss, online } = options;
  const fileName = fileNameOf(name);
  if (fileName === undefined) throw new TypeError(NAME_RULE);
  const settings = { allowDataLoss: allowDataLoss === true, online: online === true };
  return resultOf(await addMigration(dir, fileName, await analyzeSchemaFile(schema), settings));
}

/** Applies the migrations that the database lacks, and gives their names. Several processes may call it at once. */
export async function migrateUp(url: string, { dir = defaultFolder(), log }: HistoryOptions = {}): Promise<string[]> {
  const history = readFolder(dir);
  return withConnection(url, (connection) => applyPending(connection, history, log));
}

/** Undoes the migration that was applied last, and gives its name, if there is one. */
export async function migrateDown(url: string, options: MigrateDownOptions = {}): Promise<string | undefined> {
  const { dir = defaultFolder(), log, allowDataLoss } = options;
  const history = readFolder(dir);
  const acceptLosses = (id: string, [first]: readonly string[]): void => {
    if (allowDataLoss !== true) throw new MigrationError(`Nothing undone: undoing ${id} can lose data. ${first}`);
  };
  return withConnection(url, (connection) => undoLast(connection, history, log, acceptLosses));
}

/** Each migration of the folder or of the database, in order. It changes nothing. */
export async function migrationStatus(
  url: string,
  { dir = defaultFolder() }: Omit<HistoryOptions, 'log'> = {},
): Promise<MigrationStatus[]> {
  const history = readFolder(dir);
  const entries = await withConnection(url, (connection) => new HistoryTable(connection).read());
  return standingsOf(history, entries).map(({ id, state }) => ({ name: id, state }));
}

/** Starts the history from a database that matches the schema, as `cts migrate baseline` does. */
export async function baseline(url: string, options: BaselineOptions = {}): Promise<NewMigrationResult> {
  const { schema, dir = defaultFolder(schema), log } = options;
  const analysis = await analyzeSchemaFile(schema);
  return resultOf(await withConnection(url, (connection) => adoptDatabase(connection, dir, analysis, log)));
}
