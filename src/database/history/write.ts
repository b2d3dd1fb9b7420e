import { existsSync } from 'node:fs';
import { nextVersion, readHistory } from '../../migrate/history/files';
import { writeNextMigration, type NextOptions } from '../../migrate/history/next';
import { replayHistory, type Replay } from '../../migrate/history/replay';
import { finishProblems, hasErrors } from '../../schema/diagnostics';
import type { Analysis } from '../../schema/resolve';
import { count } from '../../syntax/problem';
import type { Findings } from '../findings';
import { refusal } from './errors';
import { readFolder, writeMigration, type Draft } from './folder';

export interface Written {
  /** The up file and the down file, or none if the history is up to date. */
  readonly paths: readonly string[];
  /** Only warnings. */
  readonly findings: readonly Findings[];
}

export const NAME_RULE = 'A name has up to 100 letters, digits, spaces, hyphens and underscores.';

/** As it stands in a file's name. Undefined if it breaks the rule. */
export function fileNameOf(name: string): string | undefined {
  const joined = name.normalize().trim().replace(/ +/g, '_');
  return /^[\p{L}\p{M}\p{N}_-]{1,100}$/u.test(joined) ? joined : undefined;
}

/** The first migration makes the folder. */
export async function replayFolder(folder: string): Promise<Replay> {
  const history = existsSync(folder) ? readFolder(folder, false) : readHistory([]);
  const replay = await replayHistory(history);
  if (Array.isArray(replay)) throw refusal('Nothing written.', { files: history.files, problems: replay });
  return replay;
}

/** Writes the migration from a folder's history to a schema. */
export async function addMigration(
  folder: string,
  name: string,
  analysis: Analysis,
  options: NextOptions,
): Promise<Written> {
  const { draft, findings } = draftMigration(await replayFolder(folder), name, analysis, options);
  return { paths: draft ? writeMigration(folder, draft) : [], findings };
}

export function draftMigration(
  replay: Replay,
  name: string,
  analysis: Analysis,
  options: NextOptions,
): { draft: Draft | undefined; findings: Findings[] } {
  const { history } = replay;
  const { problems, texts } = writeNextMigration(replay, analysis, options);
  const findings = [
    { files: history.files, problems: finishProblems(problems.old) },
    { files: analysis.scope.files, problems: finishProblems(problems.new) },
  ];
  const all = findings.flatMap((each) => each.problems);
  if (hasErrors(all)) {
    const losses = all.filter(({ code, severity }) => code === 'data-loss' && severity === 'error').length;
    const advice = losses > 0 ? `: ${count(losses, 'change')} can lose data. To continue, pass --allow-data-loss` : '';
    throw refusal(`Nothing written${advice}.`, ...findings);
  }
  return { draft: texts && { id: `${nextVersion(history, new Date())}_${name}`, ...texts }, findings };
}
