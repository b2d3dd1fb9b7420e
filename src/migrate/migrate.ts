import { reportInto } from '../emit/compile';
import { finishProblems, hasErrors } from '../schema/diagnostics';
import type { Analysis } from '../schema/resolve';
import type { Problem } from '../syntax/problem';
import { findChanges } from './changes/schema';
import { matchSchemas } from './match/schemas';
import type { Both } from './match/pairs';
import { reportLosses } from './review/losses';
import { reportRecords } from './review/records';
import { reportRisks } from './review/risks';
import { writeMigration } from './sql/script';

export const SIDES = ['old', 'new'] as const;

export interface Migration {
  /** Undefined if there are errors. */
  readonly output: string | undefined;
  readonly problems: Both<Problem[]>;
}

export function migrate(analyses: Both<Analysis>, allowDataLoss: boolean): Migration {
  // The old file is history: nobody can act on its warnings.
  const problems = {
    old: analyses.old.scope.problems.filter(({ severity }) => severity === 'error'),
    new: [...analyses.new.scope.problems],
  };
  const isRefused = (): boolean => SIDES.some((side) => hasErrors(problems[side]));
  const finish = (output?: string): Migration => ({
    output,
    problems: { old: finishProblems(problems.old), new: finishProblems(problems.new) },
  });
  if (isRefused()) return finish();

  const reports = { old: reportInto(problems.old, analyses.old), new: reportInto(problems.new, analyses.new) };
  const match = matchSchemas({ old: analyses.old.schema, new: analyses.new.schema }, reports.new);
  if (isRefused()) return finish();

  const changes = findChanges(match);
  reportLosses(changes, reports, allowDataLoss);
  reportRisks(changes, reports.new);
  reportRecords(changes, analyses, reports.new);
  return finish(isRefused() ? undefined : writeMigration(changes));
}
