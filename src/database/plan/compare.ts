import type { Catalog } from '../../catalog/model';
import { compareCatalogs } from '../../migrate/changes/compare';
import type { Changes } from '../../migrate/changes/model';
import type { Comparison, RenameHints } from '../../migrate/comparison';
import type { Both, Side } from '../../migrate/pairs';
import { planChanges, type Plan } from '../../migrate/plan';
import { WORDING } from '../../migrate/schemas/catalogs';
import { byMeaning } from '../../migrate/spelling';
import type { Step } from '../../migrate/step';
import { address, lock, step, support } from '../../migrate/steps/task';
import { nameKey, PUBLIC } from '../../sql/names';
import { quoteQualified } from '../../sql/quote';
import type { Connection } from '../connection';
import type { LiveCatalog } from '../read';
import { searchPathOf } from '../spell/probe';
import { findDependents, type Dependent } from './dependents';
import { without } from '../../migrate/existing/others';
import { restoringSteps } from './privileges';
import type { Reporter } from './report';

/** Compares catalogs whose spelling is aligned. */
export function comparisonOf(hints: RenameHints): Comparison {
  // A renamed column is put into an expression in quotes, so only then can equal expressions differ in their text.
  const renames = hints.tables.some(({ members }) => members.some((names) => names.old !== names.new));
  return {
    hints,
    spell: (fragment) => (fragment.kind === 'expression' && !renames ? fragment.sql : byMeaning(fragment)),
    wording: WORDING,
    keepsRealNames: true,
  };
}

export function sided<Item>(theirSide: Side, theirs: Item, ours: Item): Both<Item> {
  return theirSide === 'old' ? { old: theirs, new: ours } : { old: ours, new: theirs };
}

/** The plan for a database that is the old side, with all that only the server can add. */
export async function planForServer(
  connection: Connection,
  live: LiveCatalog,
  catalogs: Both<Catalog>,
  compared: Changes,
  reporter: Reporter,
): Promise<Plan> {
  const dependents = await findDependents(connection, compared);
  const needed = new Map<unknown, Dependent>();
  for (const each of dependents)
    if (each.on.canStay && !each.isDroppedToo && !needed.has(each.on.part)) needed.set(each.on.part, each);
  if (needed.size > 0) {
    for (const dependent of needed.values()) reporter.kept(dependent);
    const rest = { ...catalogs, old: without(catalogs.old, new Set([...needed.values()].map(({ on }) => on.part))) };
    return planForServer(connection, live, rest, compareCatalogs(rest, compared.comparison), reporter);
  }
  reporter.dependents(dependents);
  const plan = planChanges(compared);
  const restoring = (await restoringSteps(connection, compared)).map((draft) => ({ ...draft, group: -1 }));
  // The file's own grants run last, so that they win.
  const { added, kept } = compared.objects.statements;
  const statements = new Set<unknown>([...added, ...kept.map((pair) => pair.new)]);
  const at = plan.steps.findIndex(({ parts }) => statements.has(parts[0]));
  const steps = plan.steps.toSpliced(at < 0 ? plan.steps.length : at, 0, ...restoring);
  // A name without a namespace means public, also for a role that has a namespace of its own.
  const needsPath = steps.length > 0 && live.searchPath[0] !== PUBLIC;
  const path = needsPath
    ? [{ ...support(`SET LOCAL search_path = ${searchPathOf(live.searchPath)};`), group: -2 }]
    : [];
  return { ...plan, steps: [...path, ...dropInvalidIndexes(live, compared), ...steps] };
}

/** A concurrent build that failed has left an index under the name that the plan is about to use. */
function dropInvalidIndexes({ invalidIndexes }: LiveCatalog, { tables }: Changes): Step[] {
  const wanted = new Map(
    tables.kept.flatMap(({ old, parts }) =>
      parts.added.map(({ name }) => [nameKey({ schema: old.schema, name }), old] as const),
    ),
  );
  return invalidIndexes.flatMap((index) => {
    const table = wanted.get(nameKey(index));
    return table
      ? {
          ...step('drop', address('INDEX', index), `DROP INDEX ${quoteQualified(index)};`, [], [lock(table)]),
          group: -2,
        }
      : [];
  });
}
