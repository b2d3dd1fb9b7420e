/** One thing as the old schema has it, and as the new one does. */
export interface Both<Item> {
  readonly old: Item;
  readonly new: Item;
}

/** A table, an enum, a field or an enum's value. */
export interface Nameable {
  readonly name: string;
  readonly sqlName: string;
  readonly was?: string | undefined;
}

/** Says which old thing became which new one. Each is in one pair at most. */
export class Pairs<Item extends Nameable> {
  private readonly olds = new Map<Item | undefined, Item>();
  private readonly news = new Map<Item | undefined, Item>();

  oldOf(item: Item | undefined): Item | undefined {
    return this.olds.get(item);
  }

  newOf(item: Item | undefined): Item | undefined {
    return this.news.get(item);
  }

  /** Does nothing if either is missing or taken, so the first reason for a pair wins. */
  offer(old: Item | undefined, item: Item): void {
    if (!old || this.news.has(old) || this.olds.has(item)) return;
    this.olds.set(item, old);
    this.news.set(old, item);
  }

  /** By the name in CTS, which survives a change of `naming@`, and then by the name in the database. */
  offerNamesakes(items: Both<readonly Item[]>): void {
    for (const key of ['name', 'sqlName'] as const) {
      const unpaired = items.new.filter((item) => !this.olds.has(item));
      if (unpaired.length === 0) return;
      const olds = indexBy(items.old, key);
      for (const item of unpaired) this.offer(olds.get(item[key]), item);
    }
  }

  /** The pairs of those new items that have one. */
  among(items: readonly Item[]): Both<Item>[] {
    return items.flatMap((item) => {
      const old = this.olds.get(item);
      return old ? { old, new: item } : [];
    });
  }

  added(items: readonly Item[]): Item[] {
    return items.filter((item) => !this.olds.has(item));
  }

  dropped(items: readonly Item[]): Item[] {
    return items.filter((item) => !this.news.has(item));
  }
}

export function indexBy<Item extends Nameable>(items: readonly Item[], key: 'name' | 'sqlName'): Map<string, Item> {
  return new Map(items.map((item) => [item[key], item]));
}
