import type { History, Migration, MigrationFile } from '../../migrate/history/files';
import { lossesOf } from '../../migrate/history/losses';
import { stagesOf } from '../../migrate/stages';
import { count } from '../../syntax/problem';
import { applyScript } from '../apply';
import { exclusively } from '../apply/lock';
import type { Connection } from '../connection';
import { SQL_STATE, StatementError } from '../errors';
import { refusal } from './errors';
import { problemsOfPending, problemsOfRunning, standingsOf, type Standing } from './status';
import { checksumOfStages, HistoryTable, type Entry, type Progress } from './table';

type Log = ((line: string) => void) | undefined;

const ADOPT_IT = 'If this database already has these tables, record that with cts migrate baseline.';

/** Applies the pending migrations, finishes one that was stopped, and gives their names. */
export function applyPending(connection: Connection, history: History, log: Log): Promise<string[]> {
  return exclusively(connection, log, async () => {
    const table = new HistoryTable(connection);
    const standings = standingsOf(history, await table.read());
    const due = [
      ...standings.filter(({ state, entry }) => state === 'half-applied' && entry?.progress?.state === 'applying'),
      ...standings.filter(({ state }) => state === 'pending'),
    ];
    // During a deployment, an instance of the last release may start after the next release has migrated.
    const last = history.migrations.at(-1);
    const ahead = standings.filter(({ version }) => last && version > last.version && due.length === 0);
    const invalid = standings.find((each) => each.problem && !due.includes(each) && !ahead.includes(each));
    if (invalid) throw refusal(`Nothing applied: ${invalid.id} is ${invalid.state}. ${invalid.problem}`);
    const problems = await problemsOfPending(history, standings);
    if (problems.length > 0) throw refusal('Nothing applied.', { files: history.files, problems });
    if (ahead.length > 0) log?.(`The database has ${count(ahead.length, 'migration')} newer than those in the folder.`);
    if (due.length > 0) await table.create();
    for (const { migration, entry } of due) {
      if (!migration) continue;
      log?.(`${entry ? 'Finishing' : 'Applying'} ${migration.id}`);
      await runFile(connection, migration.up, 'applying', entry?.progress, log, {
        untouched: () => table.remove(migration),
        partly: (progress) => table.advance(migration, progress),
        whole: () => table.advance(migration, undefined),
      }).catch((failure: unknown) => {
        const isTaken = failure instanceof StatementError && failure.sqlState === SQL_STATE.duplicateTable;
        if (isTaken && migration === history.migrations[0]) log?.(ADOPT_IT);
        throw failure;
      });
    }
    return due.map(({ id }) => id);
  });
}

/**
 * Undoes the migration that was applied last, and gives its name. If that can lose data, `confirm` is told how, and
 * throws to stop it.
 */
export async function undoLast(
  connection: Connection,
  history: History,
  log: Log,
  confirm: (id: string, losses: readonly string[]) => void | Promise<void>,
): Promise<string | undefined> {
  const table = new HistoryTable(connection);
  const seen = await lastApplied(table, history);
  if (!seen) return undefined;
  const { migration, file } = seen;
  const losses = lossesOf(file);
  // A person may take long to answer, and the lock would keep every instance from starting.
  if (losses.length > 0) await confirm(migration.id, losses);
  return exclusively(connection, log, async () => {
    const last = await lastApplied(table, history);
    if (last?.migration !== migration)
      throw refusal('Nothing undone: another session has migrated the database meanwhile.');
    log?.(`Undoing ${migration.id}`);
    await runFile(connection, file, 'undoing', last.entry.progress, log, {
      untouched: () => table.retreat(migration, undefined),
      partly: (progress) => table.retreat(migration, progress),
      whole: () => table.remove(migration),
    });
    return migration.id;
  });
}

async function lastApplied(
  table: HistoryTable,
  history: History,
): Promise<{ migration: Migration; file: MigrationFile; entry: Entry } | undefined> {
  const entries = await table.read();
  const entry = entries.at(-1);
  if (!entry) return undefined;
  const { state, problem, migration }: Partial<Standing> =
    standingsOf(history, entries).find((each) => each.entry === entry) ?? {};
  const file = migration?.down;
  const problems = [...history.problems, ...(file ? problemsOfRunning(file) : [])];
  if (problems.length > 0) throw refusal('Nothing undone.', { files: history.files, problems });
  // An up file that is edited is no obstacle: one undoes a migration in order to apply its new text.
  if (!migration || (entry.progress && (entry.progress.state === 'applying' || state === 'edited')))
    throw refusal(`Nothing undone: ${entry.id} is ${state}. ${problem}`);
  if (!file) throw refusal(`Nothing undone: there is no file ${migration.id}.down.sql.`);
  return { migration, file, entry };
}

/** How the history's row is brought in line with how much of a file has run. */
interface Recorder {
  untouched(): Promise<void>;
  partly(progress: Progress): Promise<void>;
  whole(): Promise<void>;
}

async function runFile(
  connection: Connection,
  file: MigrationFile,
  state: Progress['state'],
  earlier: Progress | undefined,
  log: Log,
  recorder: Recorder,
): Promise<void> {
  const stages = [stagesOf(file.text)].flat().filter((stage) => 'statements' in stage);
  const record = (done: number, hasBegun: boolean): Promise<void> => {
    if (done === stages.length) return recorder.whole();
    if (done === 0 && !hasBegun) return recorder.untouched();
    return recorder.partly({ state, done, hasBegun, checksum: checksumOfStages(stages, done, hasBegun) });
  };
  const { done = 0, hasBegun = false } = earlier ?? {};
  // A person may have removed the stages that failed.
  if (done === stages.length) return recorder.whole();
  await applyScript(connection, file, { log, journal: { done, hasBegun, record } });
}
