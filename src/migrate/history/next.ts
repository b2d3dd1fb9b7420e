import type { Catalog } from '../../catalog/model';
import { joinBlocks } from '../../emit/blocks';
import type { Analysis } from '../../schema/resolve';
import { quoteBody, quoteText } from '../../sql/quote';
import { error, FILE_START, warning, type Problem } from '../../syntax/problem';
import { inverted } from '../comparison';
import { scriptWithHazards } from '../hazards';
import { inStages } from '../online';
import type { Both } from '../pairs';
import { planMigration, type Plan } from '../plan';
import type { Step } from '../step';
import { compareWithHistory, type PlanOptions } from './compare';
import { Follower } from './follow';
import { FORMAT, writeEffects, writeNote, type Note } from './notes';
import { ownPart } from './own';
import type { Replay } from './replay';
import type { HistoryState } from './state';
import { passesNamesOn } from './swaps';

const BASELINE_STAYS =
  'A baseline cannot be undone: that would drop the tables that existed before the first migration.';

export interface NextOptions extends PlanOptions {
  readonly online: boolean;
}

export interface NextMigration {
  /** The old side's places are in the history's files. */
  readonly problems: Both<Problem[]>;
  /** Missing if there are errors, or if the history is up to date. */
  readonly texts?: { readonly up: string; readonly down: string };
}

/** The files that lead from a history to a schema, and back. The replay goes on to the end of the new migration. */
export function writeNextMigration(replay: Replay, analysis: Analysis, options: NextOptions): NextMigration {
  const before = replay.state();
  const { schema } = analysis;
  const { problems, planned } = compareWithHistory(before, analysis, options);
  if (!planned || (planned.plan.steps.length === 0 && !passesNamesOn(planned.match))) return { problems };

  // The new statements are followed as the next run will follow them, so that the notes say just what it will lack.
  const follower = new Follower(replay.database);
  const failures: Problem[] = [];
  const stages = inStages(planned.plan, options.online).map((steps) =>
    steps.map((step) => followed(step, follower, failures)),
  );
  if (failures.length > 0) return { problems: { ...problems, new: [...problems.new, ...failures] } };
  const notes = replay.memory.notesFor(schema, planned.catalog, options.adopted);
  for (const note of notes) replay.memory.take(note);

  const header: Note = {
    kind: 'migration',
    value: { format: FORMAT, after: replay.heads.map(({ version }) => String(version)) },
  };
  const up = joinBlocks([writeNote(header), scriptWithHazards(stages).trimEnd(), notes.map(writeNote).join('\n')]);
  if (options.adopted && replay.heads.length === 0) return { problems, texts: { up, down: failing(BASELINE_STAYS) } };
  // A step may take an index of someone else with it, which down then brings back. Their other objects are left alone.
  const withOwnObjects = (state: HistoryState): Catalog => ({
    ...state.catalog,
    objects: schema.version === 2 ? ownPart(state, schema, planned.catalog).objects : [],
  });
  const catalogs = { old: withOwnObjects(replay.state()), new: withOwnObjects(before) };
  return { problems, texts: { up, down: writeDown(catalogs, planned.plan, options.online, problems.new) } };
}

/** The step, with the notes that a replay needs above it. */
function followed(step: Step, follower: Follower, failures: Problem[]): Step {
  const statements = step.effects ?? [step.sql.slice(0, -1)];
  const effects = statements.filter((sql) => {
    const problem = follower.follow({ ...FILE_START, sql });
    // Version 1 does not check its raw SQL, and something that the schema leaves alone may have a name that it needs.
    if (problem && (problem.code === 'sql-syntax' || (!step.effects && problem.message.endsWith('is taken.'))))
      failures.push(
        error(problem.code, FILE_START, problem.message, { hint: `The new migration would have: ${step.sql}` }),
      );
    return !problem;
  });
  return effects.length > 0 && !step.effects ? step : { ...step, sql: [...writeEffects(effects), step.sql].join('\n') };
}

function writeDown(catalogs: Both<Catalog>, up: Plan, isOnline: boolean, problems: Problem[]): string {
  const { comparison } = up.changes;
  const plan = planMigration(catalogs, { ...comparison, hints: inverted(comparison.hints), keepsRealNames: false });
  const obstacle = plan.findings.find(({ kind }) => kind === 'unsupported');
  if (!obstacle) return scriptWithHazards(inStages(plan, isOnline)) || '-- There is nothing to undo.\n';
  const message = `This migration cannot be undone: ${obstacle.message}`;
  problems.push(
    warning('bad-migration', FILE_START, message, { hint: 'Its .down.sql fails until you write it by hand.' }),
  );
  return failing(message);
}

function failing(message: string): string {
  return `DO ${quoteBody(` BEGIN RAISE EXCEPTION '%', ${quoteText(message)}; END `)};\n`;
}
