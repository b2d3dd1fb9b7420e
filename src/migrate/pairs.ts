export const SIDES = ['old', 'new'] as const;
export type Side = (typeof SIDES)[number];

/** One thing as the old side has it, and as the new one does. */
export interface Both<Item> {
  readonly old: Item;
  readonly new: Item;
}

export function mapBoth<From, To>(both: Both<From>, map: (item: From, side: Side) => To): Both<To> {
  return { old: map(both.old, 'old'), new: map(both.new, 'new') };
}

/** The things of one kind, sorted by which sides have them. */
export interface Sorted<Item, Change = Both<Item>> {
  /** Changed or not. */
  readonly kept: readonly Change[];
  readonly added: readonly Item[];
  readonly dropped: readonly Item[];
}

/** Says which old thing became which new one. Each is in one pair at most. */
export class Pairs<Item> {
  private readonly olds = new Map<Item | undefined, Item>();
  private readonly news = new Map<Item | undefined, Item>();

  oldOf(item: Item | undefined): Item | undefined {
    return this.olds.get(item);
  }

  newOf(item: Item | undefined): Item | undefined {
    return this.news.get(item);
  }

  /** Does nothing if either is missing or taken, so the first reason for a pair wins. */
  offer(old: Item | undefined, item: Item | undefined): void {
    if (!old || !item || this.news.has(old) || this.olds.has(item)) return;
    this.olds.set(item, old);
    this.news.set(old, item);
  }

  /** Pairs those that are still free and have the same key, in their order. */
  offerAlike(items: Both<readonly Item[]>, keyOf: (item: Item, side: Side) => string): this {
    const [added, dropped] = [this.added(items.new), this.dropped(items.old)];
    if (added.length === 0 || dropped.length === 0) return this;
    const olds = groupBy(dropped.reverse(), (item) => keyOf(item, 'old'));
    for (const item of added) this.offer(olds.get(keyOf(item, 'new'))?.pop(), item);
    return this;
  }

  separate(pair: Both<Item>): void {
    this.news.delete(pair.old);
    this.olds.delete(pair.new);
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

  sort(items: Both<readonly Item[]>): Sorted<Item> {
    return { kept: this.among(items.new), added: this.added(items.new), dropped: this.dropped(items.old) };
  }
}

export function sortAlike<Item>(items: Both<readonly Item[]>, keyOf: (item: Item, side: Side) => string): Sorted<Item> {
  return new Pairs<Item>().offerAlike(items, keyOf).sort(items);
}

export function indexBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item> {
  return new Map(items.map((item) => [keyOf(item), item]));
}

export function groupBy<Item>(items: Iterable<Item>, keysOf: (item: Item) => string | string[]): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items)
    for (const key of [keysOf(item)].flat()) if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  return groups;
}

export const byName = ({ name }: { readonly name: string }): string => name;
