import { scriptWithHazards } from '../migrate/hazards';
import { inStages } from '../migrate/online';
import type { Both } from '../migrate/pairs';
import type { Analysis } from '../schema/resolve';
import { withConnection } from './connect';
import type { Findings } from './findings';
import { planAgainst, type LivePlan } from './plan';
import { planBetween } from './plan/databases';

/** The url of a database, or a function that analyses a schema. That runs while the server reads its catalog. */
export type DiffSide = string | (() => Promise<Analysis>);

export interface LiveDiff {
  /** Undefined if there are errors, and empty if the database needs no change. */
  readonly output: string | undefined;
  readonly findings: readonly Findings[];
}

/** The migration between two sides, of which one at least is the url of a database. */
export async function diffLive(sides: Both<DiffSide>, allowsLoss: boolean, isOnline: boolean): Promise<LiveDiff> {
  const { plan, findings } = await planOf(sides, allowsLoss);
  return { output: plan && scriptWithHazards(inStages(plan, isOnline)), findings };
}

function planOf({ old, new: next }: Both<DiffSide>, allowsLoss: boolean): Promise<LivePlan> {
  if (typeof old === 'string')
    return withConnection(old, (connection) =>
      typeof next === 'string'
        ? withConnection(next, (other) => planBetween({ old: connection, new: other }, allowsLoss))
        : planAgainst(connection, next, { allowsLoss }),
    );
  if (typeof next !== 'string') throw new TypeError('Neither side is a database.');
  return withConnection(next, (connection) => planAgainst(connection, old, { side: 'new', allowsLoss }));
}
