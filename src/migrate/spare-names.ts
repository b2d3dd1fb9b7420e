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

/** Ends the names of what an online migration needs only while it runs. A number may follow. */
export const TEMPORARY_ENDING = '_cts_new';

/** Whether an online migration that was stopped has left it behind. */
export function isLeftOver({ name }: { readonly name: string }): boolean {
  return name.replace(/\d+$/, '').endsWith(TEMPORARY_ENDING);
}
