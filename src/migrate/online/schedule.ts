import type { Part } from '../../catalog/model';
import type { Action, Hazard, Step } from '../step';
import { alterTable, type Draft } from '../steps/task';

/** The times at which something can be done, in their order. The plan's own transaction is `main`. */
const PHASES = ['early', 'main', 'not null', 'build', 'foreign keys', 'validate', 'drop'] as const;
export type Phase = Exclude<(typeof PHASES)[number], 'main'>;

/** A plan while its slow steps are moved out of its transaction. */
export class Schedule {
  private readonly stages = new Map<Phase, (readonly Draft[])[]>();
  private readonly replacements = new Map<Step, readonly Draft[]>();
  private readonly additions = new Map<Step, Draft[]>();
  private readonly actions = new Map<Action, readonly Action[]>();
  private readonly byPart = new Map<Part, Step[]>();

  constructor(readonly steps: readonly Step[]) {
    for (const step of steps)
      for (const part of step.parts) if (!this.byPart.get(part)?.push(step)) this.byPart.set(part, [step]);
  }

  stepsOf(part: Part): readonly Step[] {
    return this.byPart.get(part) ?? [];
  }

  /** The statement that makes or drops this part and nothing else. */
  stepTo(action: 'create' | 'drop', part: Part): Step | undefined {
    return this.stepsOf(part).find((step) => step.action === action);
  }

  actionOn(part: Part, pattern: RegExp): { step: Step; action: Action } | undefined {
    for (const step of this.stepsOf(part)) {
      const action = step.actions?.find((each) => each.part === part && pattern.test(each.sql));
      if (action) return { step, action };
    }
    return undefined;
  }

  /** Adds one transaction, or one step that cannot run in a transaction. */
  add(phase: Phase, steps: readonly Draft[]): void {
    if (steps.length > 0 && !this.stages.get(phase)?.push(steps)) this.stages.set(phase, [steps]);
  }

  replace(step: Step, steps: readonly Draft[]): void {
    this.replacements.set(step, steps);
  }

  replaceAction(action: Action, actions: readonly Action[]): void {
    this.actions.set(action, actions);
  }

  /** Removes an action from the main transaction, and gives it if it was still in it. */
  takeAction(part: Part, pattern: RegExp): Action | undefined {
    const action = this.actionOn(part, pattern)?.action;
    if (!action || this.actions.has(action)) return undefined;
    this.replaceAction(action, []);
    return action;
  }

  addAfter(step: Step, steps: readonly Draft[]): void {
    this.additions.set(step, [...(this.additions.get(step) ?? []), ...steps]);
  }

  /** Removes steps from the main transaction, and gives those that were still in it. */
  take(steps: readonly Step[]): Step[] {
    const taken = [...new Set(steps)].filter((step) => !this.replacements.has(step));
    for (const step of taken) this.replace(step, []);
    return taken;
  }

  finish(): Step[][] {
    const main = this.steps.flatMap((step) =>
      [...this.inPlaceOf(step), ...(this.additions.get(step) ?? [])].map((draft) => ({ ...draft, group: step.group })),
    );
    return PHASES.flatMap((phase) => {
      if (phase === 'main') return main.some(({ action }) => action !== 'support') ? [main] : [];
      return (this.stages.get(phase) ?? []).map((steps) => steps.map((draft) => ({ ...draft, group: 0 })));
    });
  }

  private inPlaceOf(step: Step): readonly Draft[] {
    const { object, actions = [] } = step;
    if (!object || !actions.some((action) => this.actions.has(action))) return this.replacements.get(step) ?? [step];
    return alterTable(
      object,
      actions.flatMap((action) => this.actions.get(action) ?? action),
    );
  }
}

/** What goes with the reading of the rows, when that is done apart. */
function isOfScan({ kind }: Hazard): boolean {
  return kind === 'scan' || kind === 'may-fail';
}

export function withoutScan<Item extends Pick<Action, 'hazards'>>(item: Item): Item {
  return { ...item, hazards: (item.hazards ?? []).filter((hazard) => !isOfScan(hazard)) };
}

export function risksOf({ hazards = [] }: Pick<Action, 'hazards'>): Hazard[] {
  return hazards.filter(({ kind }) => kind === 'may-fail');
}
