import { withEncoding } from '../catalog/ddl/objects';
import type { Catalog } from '../catalog/model';
import { joinBlocks } from '../emit/blocks';
import { compareCatalogs } from './changes/compare';
import type { Changes } from './changes/model';
import { isRoutine } from './changes/routines';
import type { Comparison } from './comparison';
import { groupBy, type Both } from './pairs';
import { findLeftovers } from './review/leftovers';
import { refuseLoop } from './review/refusals';
import { findStaleSql } from './review/stale';
import type { Finding, Step } from './step';
import { clearAll } from './steps/clear';
import { cleanupTasks, openContainers } from './steps/containers';
import { Context } from './steps/context';
import { nameNewNotNulls } from './steps/not-null-names';
import { clusterViews, objectTasks } from './steps/objects';
import { finishParts } from './steps/parts';
import { renameAll } from './steps/renames';
import { finishSequences, freeSequenceTasks } from './steps/sequences';
import { setSettings, suspendRowSecurity } from './steps/settings';
import { runStatements } from './steps/statements';
import { nameCopies, tableTasks } from './steps/tables';
import { orderTasks, support, type Draft, type Task } from './steps/task';
import { typeTasks } from './steps/types';
import { withSyncedRows } from './sync';

export interface Plan {
  /** They must not run if a finding is `unsupported`. */
  readonly steps: readonly Step[];
  /** The steps' losses and risks, and the objections to the new catalog. */
  readonly findings: readonly Finding[];
  readonly changes: Changes;
}

/**
 * The steps from one catalog to another. Both are in the normal form. Drops use the old names, and free those that
 * renames take. What follows the renames uses the new names, in the order that its dependencies give.
 */
export function planMigration(catalogs: Both<Catalog>, comparison: Comparison): Plan {
  return planChanges(compareCatalogs(catalogs, comparison));
}

export function planChanges(changes: Changes): Plan {
  const context = new Context(changes);
  const block = (steps: readonly Draft[]): Task => ({ steps, group: steps });
  const ordered = (tasks: readonly Task[]): Task[] =>
    orderTasks(tasks, (cycle) => context.refusals.push(refuseLoop(cycle.flatMap(({ steps }) => steps.slice(0, 1)))));
  const { tables } = changes.catalogs.new;
  const work = [
    block(settingsFor(changes)),
    block(clearAll(context)),
    block(openContainers(context)),
    block(renameAll(context)),
    ...ordered([
      ...typeTasks(context, 'types'),
      ...freeSequenceTasks(context, 'types'),
      ...withSyncedRows(tableTasks(context), context),
      ...objectTasks(context),
    ]),
    block([
      ...finishSequences(context),
      ...tables.flatMap((table) => nameCopies(table, context)),
      ...tables.flatMap((table) => [...finishParts(table, context), ...setSettings(table, context)]),
      ...nameNewNotNulls(context),
      ...clusterViews(context),
    ]),
    block(runStatements(context)),
    ...ordered(cleanupTasks(context)),
  ];
  const { before, after } = suspendRowSecurity(
    work.flatMap(({ steps }) => steps),
    context,
  );
  const tasks = [block(before), ...work, block(after)].filter(({ steps }) => steps.length > 0);

  let group = 0;
  const steps = tasks.flatMap((task, index) => {
    if (task.group !== tasks[index - 1]?.group) group++;
    return task.steps.map((draft) => ({ ...draft, group }));
  });
  const stale = findStaleSql(changes, steps);
  const hazards = steps.flatMap((step) => step.hazards);
  // SQL that names something which is gone fails whatever the rows are.
  const risks = hazards
    .filter((hazard) => hazard.kind === 'may-fail')
    .filter(({ rows }) => rows?.that !== 'violate' || !stale.has(rows.part));
  const losses = hazards.filter((hazard) => hazard.kind === 'data-loss');
  return {
    steps,
    findings: [...losses, ...risks, ...stale.values(), ...findLeftovers(changes), ...context.refusals],
    changes,
  };
}

/** Postgres does not track what a function's body uses, so that may be made after the function. */
function settingsFor({ objects }: Changes): Draft[] {
  const made = [...objects.added, ...objects.kept.filter(({ isRedefined }) => isRedefined).map((change) => change.new)];
  return made.some((object) => isRoutine(object) && object.mentions.length > 0)
    ? [support('SET LOCAL check_function_bodies = off;')]
    : [];
}

/** The steps as one transaction. Empty for no steps. */
export function scriptOf(steps: readonly Step[]): string {
  const blocks = [...groupBy(steps, ({ group }) => String(group)).values()].map((block) =>
    block.map(({ sql }) => sql).join('\n'),
  );
  return blocks.length === 0 ? '' : withEncoding(joinBlocks(['BEGIN;', ...blocks, 'COMMIT;']));
}
