import type { SpareNames } from '../spare-names';

export interface Rename<Statement> {
  readonly from: string;
  readonly to: string;
  /** Two names stand in each other's way if this gives the same for both. Without it, if they are equal. */
  readonly slot?: (name: string) => string;
  /** Called in the order in which the statements will run. */
  readonly statement: (from: string, to: string) => Statement;
}

/** Orders renames so that each new name is free. A cycle of them goes through a spare name. */
export function renameInOrder<Statement>(renames: readonly Rename<Statement>[], spare: () => SpareNames): Statement[] {
  const slotOf = (rename: Rename<Statement>, end: 'from' | 'to'): string => rename.slot?.(rename[end]) ?? rename[end];
  const waiting = new Map(
    renames.filter(({ from, to }) => from !== to).map((rename) => [slotOf(rename, 'from'), rename]),
  );
  const statements: Statement[] = [];
  let spareNames: SpareNames | undefined;
  for (const first of waiting.values()) {
    const blockers: Rename<Statement>[] = [];
    waiting.delete(slotOf(first, 'from'));
    for (let next = waiting.get(slotOf(first, 'to')); next; next = waiting.get(slotOf(next, 'to'))) {
      waiting.delete(slotOf(next, 'from'));
      blockers.push(next);
    }
    const last = blockers.at(-1);
    const isRing = last !== undefined && slotOf(last, 'to') === slotOf(first, 'from');
    const from = isRing ? (spareNames ??= spare()).take(first.from) : first.from;
    if (isRing) statements.push(first.statement(first.from, from));
    for (const blocker of blockers.reverse()) statements.push(blocker.statement(blocker.from, blocker.to));
    statements.push(first.statement(from, first.to));
  }
  return statements;
}
