export interface Dependencies<Item> {
  /** What must come before an item. */
  readonly needs: (item: Item) => Iterable<Item>;
  /** What comes before it too, unless that makes a loop. */
  readonly prefers?: (item: Item) => Iterable<Item>;
  /** Gets items that need each other in a ring: each needs the next, and the last needs the first. */
  readonly onLoop?: (ring: Item[]) => void;
}

/** Keeps the given order, but moves forward whatever an earlier item depends on. */
export function inDependencyOrder<Item>(items: Iterable<Item>, { needs, prefers, onLoop }: Dependencies<Item>): Item[] {
  // The first pass may break a loop at a need. The second restores every need, and changes nothing else.
  const preferred = prefers ? keepingLoopsInOrder([...items], (item) => [...needs(item), ...prefers(item)]) : items;
  return depthFirst(preferred, needs, onLoop);
}

/** Items that all depend on each other stay in the given order, which is the best guess that there is. */
function keepingLoopsInOrder<Item>(items: readonly Item[], before: (item: Item) => readonly Item[]): Item[] {
  const dependents = new Map<Item, Item[]>();
  const finished = depthFirst(items, (item) => {
    const others = before(item);
    for (const other of others) if (!dependents.get(other)?.push(item)) dependents.set(other, [item]);
    return others;
  });
  // Kosaraju's algorithm for strongly connected components.
  const places = new Map(items.map((item, place) => [item, place]));
  const seen = new Set<Item>();
  const loops: Item[][] = [];
  for (const root of finished.reverse()) {
    if (seen.has(root)) continue;
    seen.add(root);
    const loop = [root];
    for (const item of loop)
      for (const other of dependents.get(item) ?? []) if (seen.size < seen.add(other).size) loop.push(other);
    loops.push(loop.sort((a, b) => (places.get(a) ?? 0) - (places.get(b) ?? 0)));
  }
  return loops.reverse().flat();
}

/** It does not recurse, since a chain can be as long as the schema. */
function depthFirst<Item>(
  items: Iterable<Item>,
  before: (item: Item) => Iterable<Item>,
  onLoop?: (ring: Item[]) => void,
): Item[] {
  const ordered: Item[] = [];
  const isDone = new Map<Item, boolean>();
  const path: { readonly item: Item; readonly waiting: Iterator<Item> }[] = [];
  const enter = (item: Item): void => {
    isDone.set(item, false);
    path.push({ item, waiting: before(item)[Symbol.iterator]() });
  };
  for (const root of items) {
    if (!isDone.has(root)) enter(root);
    for (let last = path.at(-1); last; last = path.at(-1)) {
      const next = last.waiting.next();
      if (next.done) {
        isDone.set(last.item, true);
        ordered.push(last.item);
        path.pop();
      } else if (!isDone.has(next.value)) {
        enter(next.value);
      } else if (onLoop && !isDone.get(next.value)) {
        onLoop(path.slice(path.findLastIndex(({ item }) => item === next.value)).map(({ item }) => item));
      }
    }
  }
  return ordered;
}
