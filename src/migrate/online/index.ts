import type { Part } from '../../catalog/model';
import { uniqueColumns } from '../changes/table-parts';
import type { Plan } from '../plan';
import type { Step } from '../step';
import { validateLater } from './constraints';
import { dropIndexesLast, dropInvalidIndexesFirst } from './drops';
import { buildConcurrently } from './indexes';
import { requireThroughChecks } from './not-null';
import { Schedule } from './schedule';
import { Survey } from './survey';

/**
 * A plan's steps in stages, each a transaction or one step that cannot run in one. Offline, that is one transaction.
 * Online, the steps that read a whole table leave it, in forms that block no reader or writer. What has no such
 * form stays as it is, with its hazards.
 */
export function inStages(plan: Plan, isOnline: boolean): (readonly Step[])[] {
  if (!isOnline) return plan.steps.length > 0 ? [plan.steps] : [];
  const survey = new Survey(plan);
  const schedule = new Schedule(plan.steps);
  dropInvalidIndexesFirst(schedule);
  // The foreign keys that depend on a key which is built after the main transaction.
  const waiting = new Set<Part>();
  for (const change of survey.tables) {
    const late = buildConcurrently(change, survey, schedule);
    for (const part of late) for (const { key } of survey.foreignKeysOn(change, uniqueColumns(part))) waiting.add(key);
    requireThroughChecks(change, late, survey, schedule);
    dropIndexesLast(change, survey, schedule);
  }
  for (const change of survey.tables) validateLater(change, waiting, survey, schedule);
  for (const key of waiting) schedule.add('foreign keys', schedule.take(schedule.stepsOf(key)));
  return schedule.finish();
}
