import type { Part } from '../../catalog/model';
import { spellAddress } from '../../sql/definitions';
import type { Side } from '../pairs';
import type { Objection, Step } from '../step';

export function refusal(side: Side, { origin }: Part, message: string, hint: string): Objection {
  return { kind: 'unsupported', side, origin, message, hint };
}

export function refuseLoop(cycle: readonly Pick<Step, 'object' | 'parts'>[]): Objection {
  const names = new Set(cycle.flatMap(({ object }) => (object ? spellAddress(object) : [])));
  const message = `These changes depend on each other in a cycle: ${[...names].join(', ')}.`;
  return refusal('new', cycle.flatMap(({ parts }) => parts)[0] ?? {}, message, 'Make them in two migrations.');
}
