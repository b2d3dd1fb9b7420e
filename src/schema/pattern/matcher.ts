import { PatternError, type Pattern } from './parse';

/** Keeps matching quick, and stays under the size at which Postgres calls a pattern too complex. */
const MOST_STATES = 2000;
const MOST_CACHED = 10_000;

interface State {
  /** What must hold to go on. A fork, which has none, goes all its ways. */
  readonly test: Extract<Pattern, { kind: 'set' | 'start' | 'end' }> | undefined;
  readonly next: State[];
  readonly id: number;
}

/** The states that a text can be in after some characters, and where each further character has led. */
interface Step {
  readonly states: readonly State[];
  readonly hasMatched: boolean;
  readonly after: Map<number, Step>;
}

/** Matches without backtracking, so that no pattern takes more than its size times the text's length. */
export class Matcher {
  private size = 0;
  private readonly accept = this.state(undefined, []);
  private readonly entry: State;
  private readonly steps = new Map<string, Step>();
  private first: Step | undefined;
  private work = 0;

  constructor(pattern: Pattern) {
    this.entry = this.build(pattern, this.accept);
  }

  /** Gives up, without a match, once it has taken more steps than the budget. A character seen before in the same state costs none. */
  search(text: string, budget: number): { matches: boolean; steps: number } {
    this.work = 0;
    let step = (this.first ??= this.stepOf(this.reach([this.entry], true, false)));
    for (const character of text) {
      if (step.hasMatched || this.work > budget) return { matches: step.hasMatched, steps: this.work };
      const code = character.codePointAt(0) ?? 0;
      step = step.after.get(code) ?? this.advance(step, code);
    }
    return { matches: this.reach(step.states, text === '', true).includes(this.accept), steps: this.work };
  }

  private advance(step: Step, code: number): Step {
    const passed = step.states.filter(({ test }) => {
      this.work += test?.kind === 'set' ? test.ranges.length : 1;
      return test?.kind === 'set' && test.ranges.some(([low, high]) => code >= low && code <= high) !== test.negated;
    });
    const next = this.stepOf(this.reach([this.entry, ...passed.flatMap((state) => state.next)], false, false));
    step.after.set(code, next);
    return next;
  }

  private stepOf(states: State[]): Step {
    const key = String.fromCharCode(...states.map(({ id }) => id).sort((a, b) => a - b));
    const step = this.steps.get(key) ?? {
      states,
      hasMatched: states.includes(this.accept),
      after: new Map<number, Step>(),
    };
    this.work += 4 * states.length + 20;
    if (this.steps.size >= MOST_CACHED) {
      this.steps.clear();
      this.first = undefined;
    }
    this.steps.set(key, step);
    return step;
  }

  /** Follows forks and the anchors that hold, and gives the states where that stops. */
  private reach(from: readonly State[], atStart: boolean, atEnd: boolean): State[] {
    const seen = new Set(from);
    const stops: State[] = [];
    for (const state of seen) {
      const kind = state.test?.kind;
      if (state !== this.accept && (!kind || (kind === 'start' && atStart) || (kind === 'end' && atEnd)))
        state.next.forEach((next) => seen.add(next));
      else stops.push(state);
    }
    this.work += seen.size;
    return stops;
  }

  private state(test: State['test'], next: State[]): State {
    if (this.size === MOST_STATES) throw new PatternError('is too large once its repeats are written out');
    return { test, next, id: this.size++ };
  }

  private build(pattern: Pattern, next: State): State {
    switch (pattern.kind) {
      case 'sequence':
        return pattern.parts.reduceRight((rest, part) => this.build(part, rest), next);
      case 'choice':
        return this.state(
          undefined,
          pattern.parts.map((part) => this.build(part, next)),
        );
      case 'group':
        return this.build(pattern.body, next);
      case 'repeat':
        return this.buildRepeat(pattern.body, pattern.least, pattern.most, next);
      default:
        return this.state(pattern, [next]);
    }
  }

  private buildRepeat(body: Pattern, least: number, most: number, next: State): State {
    let entry = next;
    if (most === Infinity) {
      entry = this.state(undefined, [next]);
      entry.next.push(this.build(body, entry));
    } else {
      for (let optional = least; optional < most; optional++)
        entry = this.state(undefined, [next, this.build(body, entry)]);
    }
    for (let needed = 0; needed < least; needed++) entry = this.build(body, entry);
    return entry;
  }
}
