import { ancestryOf, findClashes } from '../../migrate/history/branches';
import { within, type History, type Migration, type MigrationFile } from '../../migrate/history/files';
import { adviseOnBranches } from '../../migrate/history/replay';
import { stagesOf } from '../../migrate/stages';
import { count, show, type Problem } from '../../syntax/problem';
import { checksumOf, checksumOfStages, type Entry, type Progress } from './table';

export type MigrationState = 'applied' | 'pending' | 'edited' | 'missing' | 'half-applied';

/** A migration of the folder, of the database, or of both. */
export interface Standing {
  readonly version: bigint;
  readonly id: string;
  readonly state: MigrationState;
  /** What is wrong, and what to do about it. */
  readonly problem?: string | undefined;
  readonly migration?: Migration | undefined;
  readonly entry?: Entry | undefined;
}

/** In the order of their versions. */
export function standingsOf({ migrations }: History, entries: readonly Entry[]): Standing[] {
  const applied = new Map(entries.map((entry) => [entry.version, entry]));
  const known = new Set(migrations.map(({ version }) => version));
  const problem = 'The database has it, but the folder does not. Restore its files.';
  const standings: Standing[] = [
    ...migrations.map((migration) => {
      const entry = applied.get(migration.version);
      return { version: migration.version, id: migration.id, migration, entry, ...judge(migration, entry) };
    }),
    ...entries
      .filter(({ version }) => !known.has(version))
      .map((entry) => ({ ...entry, state: 'missing' as const, problem, entry })),
  ];
  return standings.sort((a, b) => (a.version < b.version ? -1 : 1));
}

function judge(migration: Migration, entry: Entry | undefined): Pick<Standing, 'state' | 'problem'> {
  if (!entry) return { state: 'pending' };
  const { progress } = entry;
  if (!progress) {
    if (entry.checksum === checksumOf(migration)) return { state: 'applied' };
    const problem = 'Its file has changed since it was applied. Restore it, and put the change in a new migration.';
    return { state: 'edited', problem };
  }
  const [direction, file] = progress.state === 'applying' ? ['up', migration.up] : ['down', migration.down];
  const stopped = `Its ${direction} file stopped after ${count(progress.done, 'stage')}`;
  return startsAsItRan(file, progress)
    ? { state: 'half-applied', problem: `${stopped}. Run cts migrate ${direction} to finish it.` }
    : { state: 'edited', problem: `${stopped}, and the part that ran has been edited since. Restore that part.` };
}

function startsAsItRan(file: MigrationFile | undefined, { done, hasBegun, checksum }: Progress): boolean {
  const stages = file && stagesOf(file.text);
  return Array.isArray(stages) && checksumOfStages(stages, done, hasBegun) === checksum;
}

export function problemsOfRunning(file: MigrationFile): Problem[] {
  const stages = stagesOf(file.text);
  return Array.isArray(stages) ? [] : [{ ...stages, span: within(file, stages.span) }];
}

/** What in the files stops the migrations that are not applied yet. */
export async function problemsOfPending(history: History, standings: readonly Standing[]): Promise<Problem[]> {
  const problems = [...history.problems];
  const pending = new Set(standings.flatMap(({ state, migration }) => (state === 'pending' && migration) || []));
  if (pending.size === 0) return problems;
  for (const { up } of pending) problems.push(...problemsOfRunning(up));
  const { migrations } = history;
  const parallel = ancestryOf(migrations, problems).parallel.filter((pair) => pending.has(pair.new));
  // This database got a later migration first, so it will run the two in another order than a new database does.
  const overtaken = migrations
    .filter((migration) => !pending.has(migration))
    .flatMap((later) =>
      [...pending].filter(({ version }) => version < later.version).map((each) => ({ old: later, new: each })),
    );
  const advise = ({ old }: { old: Migration }): string =>
    `This database has applied ${show(old.id)}, which is later. Undo that with cts migrate down, or delete the files of this one and run cts migrate new again.`;
  return [...problems, ...(await findClashes(parallel, adviseOnBranches)), ...(await findClashes(overtaken, advise))];
}
