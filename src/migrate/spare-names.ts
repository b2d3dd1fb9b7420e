import { LONGEST_NAME } from '../schema/sql-names';
import { clipToBytes } from '../syntax/bytes';

/** Names for things that must get out of the way for a while. */
export class SpareNames {
  private readonly taken: Set<string>;
  private attempts = 1;

  constructor(taken: Iterable<string>) {
    this.taken = new Set(taken);
  }

  take(name: string): string {
    for (let ending = '_old'; ; ending = `_old${++this.attempts}`) {
      const spare = clipToBytes(name, LONGEST_NAME - ending.length) + ending;
      if (this.taken.has(spare)) continue;
      this.taken.add(spare);
      return spare;
    }
  }
}
