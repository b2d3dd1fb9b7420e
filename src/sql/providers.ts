import { needOf, spellAddress, type Definition } from './definitions';
import { needKey, type Need } from './needs';
import type { Dependencies } from './order';

function add<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** Finds which of some definitions make the things that the others need. */
export class Providers<Item extends Definition> implements Dependencies<Item> {
  private readonly byKey = new Map<string, Item[]>();
  private readonly byBareName = new Map<string, Item[]>();
  /** What completes an object after it is made: each `ALTER` of it, and a table's indexes. */
  private readonly completions = new Map<string, Item[]>();
  private readonly previousChange = new Map<Item, Item>();

  constructor(items: Iterable<Item>) {
    const lastChange = new Map<string, Item>();
    for (const item of items) {
      const { action, address, completes } = item;
      if (completes) add(this.completions, needKey(completes), item);
      if (!address || address.on) continue;
      if (action === 'create') {
        add(this.byKey, needKey(needOf(address)), item);
        add(this.byBareName, address.name, item);
        if (item.alsoCreates) add(this.byKey, needKey({ space: 'relation', ...item.alsoCreates }), item);
      } else if (action === 'alter') {
        const previous = lastChange.get(spellAddress(address));
        if (previous) this.previousChange.set(item, previous);
        lastChange.set(spellAddress(address), item);
      }
    }
  }

  /** Several if functions share the name, since only Postgres can tell which of them is meant. */
  of(need: Need): readonly Item[] {
    return this.byKey.get(needKey(need)) ?? [];
  }

  /** What the names in a function's body may mean. */
  mentionedBy(item: Item): Item[] {
    return item.mentions.flatMap((name) => this.byBareName.get(name) ?? []).filter((other) => other !== item);
  }

  readonly needs = (item: Item): Item[] => {
    const previous = this.previousChange.get(item);
    const found = item.needs.flatMap((need) => {
      const providers = this.of(need);
      return providers.length === 1 && providers[0] !== item ? providers : [];
    });
    return previous ? [...found, previous] : found;
  };

  readonly prefers = (item: Item): Item[] => {
    const own = item.completes && needKey(item.completes);
    const used = [...item.needs.flatMap((need) => this.of(need)), ...this.mentionedBy(item)];
    const keys = used.flatMap(({ address }) => (address ? needKey(needOf(address)) : [])).filter((key) => key !== own);
    return [...used, ...keys.flatMap((key) => this.completions.get(key) ?? [])];
  };
}
