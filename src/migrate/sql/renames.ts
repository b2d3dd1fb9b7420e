import type { SpareNames } from '../changes/spare-names';

export interface Rename {
  readonly from: string;
  readonly to: string;
  /** Called in the order in which the statements will run. */
  readonly statement: (from: string, to: string) => string;
}

/** Orders the renames of one namespace so that each new name is free. A ring of them goes through a spare name. */
export function renameInOrder(renames: readonly Rename[], spare: () => SpareNames): string[] {
  const waiting = new Map(renames.filter(({ from, to }) => from !== to).map((rename) => [rename.from, rename]));
  const statements: string[] = [];
  let spareNames: SpareNames | undefined;
  for (const first of waiting.values()) {
    const blockers: Rename[] = [];
    waiting.delete(first.from);
    for (let next = waiting.get(first.to); next; next = waiting.get(next.to)) {
      waiting.delete(next.from);
      blockers.push(next);
    }
    const isRing = blockers.at(-1)?.to === first.from;
    const from = isRing ? (spareNames ??= spare()).take(first.from) : first.from;
    if (isRing) statements.push(first.statement(first.from, from));
    for (const blocker of blockers.reverse()) statements.push(blocker.statement(blocker.from, blocker.to));
    statements.push(first.statement(from, first.to));
  }
  return statements;
}
