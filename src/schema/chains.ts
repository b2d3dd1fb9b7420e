/**
 * Settles items that may each wait for one other, the awaited one first. It does not recurse, since a chain
 * can be as long as the file. Of a loop, one item goes to `onLoop`, and all are then settled with what there is.
 */
export function settleChains<Item>(
  items: Iterable<Item>,
  awaited: (item: Item) => Item | undefined,
  settle: (item: Item) => void,
  onLoop: (item: Item) => void,
): void {
  const chainOf = new Map<Item, Item>();
  for (const head of items) {
    const chain: Item[] = [];
    let item: Item | undefined = head;
    for (; item !== undefined && !chainOf.has(item); item = awaited(item)) {
      chainOf.set(item, head);
      chain.push(item);
    }
    if (item !== undefined && chain.length > 0 && chainOf.get(item) === head) onLoop(item);
    for (const link of chain.reverse()) settle(link);
  }
}
