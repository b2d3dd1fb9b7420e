export interface Item {
  readonly wanted: number;
  /** With the space after it. */
  readonly size: number;
}

/** Where items start on a line, in their order, without overlap, and as near as can be to where they want to. */
export function spread(items: readonly Item[], least = -Infinity, most = Infinity): number[] {
  // Without the sizes before it, an item may only not precede the last one. Runs that would are pooled at their mean.
  const runs: { total: number; count: number }[] = [];
  const before: number[] = [];
  let length = 0;
  for (const { wanted, size } of items) {
    const run = { total: wanted - length, count: 1 };
    for (let last = runs.at(-1); last && last.total / last.count > run.total / run.count; last = runs.at(-1)) {
      run.total += last.total;
      run.count += last.count;
      runs.pop();
    }
    runs.push(run);
    before.push(length);
    length += size;
  }
  return runs
    .flatMap(({ total, count }) => Array<number>(count).fill(Math.max(least, Math.min(most - length, total / count))))
    .map((start, index) => start + (before[index] ?? 0));
}
