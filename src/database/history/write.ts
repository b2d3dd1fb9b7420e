import { existsSync } from 'node:fs';
import { nextVersion, readHistory, type History } from '../../migrate/history/files';
import { writeNextMigration, type NextOptions } from '../../migrate/history/next';
import { replayHistory } from '../../migrate/history/replay';
import { finishProblems, hasErrors } from '../../schema/diagnostics';
import type { Analysis } from '../../schema/resolve';
import { count } from '../../syntax/problem';
import type { Findings } from '../findings';
import { refusal } from './errors';
import { readFolder, writeMigration } from './folder';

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
export function readFolderIfAny(folder: string): History {
  return existsSync(folder) ? readFolder(folder) : readHistory([]);
}

/** Writes the migration from a folder's history to a schema. */
export async function addMigration(
  folder: string,
  name: string,
  analysis: Analysis,
  options: NextOptions,
): Promise<Written> {
  const history = readFolderIfAny(folder);
  const replay = await replayHistory(history);
  if (Array.isArray(replay)) throw refusal('Nothing written.', { files: history.files, problems: replay });
  const { problems, texts } = writeNextMigration(replay, analysis, options);
  const findings = [
    { files: history.files, problems: finishProblems(problems.old) },
    { files: analysis.scope.files, problems: finishProblems(problems.new) },
  ];
  const all = findings.flatMap((each) => each.problems);
  if (hasErrors(all)) {
    const losses = all.filter(({ code, severity }) => code === 'data-loss' && severity === 'error').length;
    const advice = losses > 0 ? `: ${count(losses, 'change')} can lose data. To go on, pass --allow-data-loss` : '';
    throw refusal(`Nothing written${advice}.`, ...findings);
  }
  return { paths: texts ? writeMigration(folder, `${nextVersion(history, new Date())}_${name}`, texts) : [], findings };
}
