import { reportInto } from '../emit/compile';
import { finishProblems, hasErrors } from '../schema/diagnostics';
import type { Analysis } from '../schema/resolve';
import type { Problem } from '../syntax/problem';
import { scriptWithHazards } from './hazards';
import { inStages } from './online';
import { mapBoth, SIDES, type Both } from './pairs';
import { planMigration, scriptOf } from './plan';
import { toCatalogs } from './schemas/catalogs';
import { matchSchemas } from './schemas/match';
import { reportFirstSyncs, reportRecords } from './schemas/records';
import { reportFindings } from './schemas/report';

export interface Migration {
  /** Undefined if there are errors. */
  readonly output: string | undefined;
  readonly problems: Both<Problem[]>;
}

/** The migration between two schemas. Only this and `schemas/` know CTS; the plan is made from their catalogs. */
export async function migrate(analyses: Both<Analysis>, allowDataLoss: boolean, online = false): Promise<Migration> {
  // Nobody can act on the old file's warnings, so only its errors count.
  const problems = {
    old: analyses.old.scope.problems.filter(({ severity }) => severity === 'error'),
    new: [...analyses.new.scope.problems],
  };
  const isRefused = (): boolean => SIDES.some((side) => hasErrors(problems[side]));
  const finish = (output?: string): Migration => ({ output, problems: mapBoth(problems, finishProblems) });
  if (isRefused()) return finish();

  const reports = mapBoth(analyses, (analysis, side) => reportInto(problems[side], analysis));
  const match = matchSchemas(
    mapBoth(analyses, ({ schema }) => schema),
    reports.new,
  );
  if (isRefused()) return finish();

  const { catalogs, comparison } = await toCatalogs(match);
  const plan = planMigration(catalogs, comparison);
  reportFindings(plan.findings, match, reports, allowDataLoss);
  reportFirstSyncs(plan.changes, reports.new);
  reportRecords(match, analyses, reports.new);
  if (isRefused()) return finish();
  return finish(online ? scriptWithHazards(inStages(plan, true)) : scriptOf(plan.steps));
}
