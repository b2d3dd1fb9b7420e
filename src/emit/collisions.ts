/** Calls back, once, for each item that has a key which an earlier item has too. */
export function forEachCollision<Item>(
  items: readonly Item[],
  keysOf: (item: Item) => readonly string[],
  onCollision: (item: Item, first: Item, key: string) => void,
): void {
  const owners = new Map<string, Item>();
  for (const item of items) {
    for (const key of keysOf(item)) {
      const first = owners.get(key);
      if (first !== undefined) {
        onCollision(item, first, key);
        break;
      }
      owners.set(key, item);
    }
  }
}
