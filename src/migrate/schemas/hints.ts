import type { Report } from '../../emit/target';
import type { Subject } from '../../schema/locate';
import { show } from '../../syntax/problem';
import { byName, indexBy, type Both, type Pairs } from '../pairs';

/** A table, an enum, a field or an enum's value. */
export interface Nameable {
  readonly name: string;
  readonly sqlName: string;
  readonly namespace?: string | undefined;
  readonly was?: string | undefined;
}

export interface HintContext<Item> {
  readonly noun: 'table' | 'enum' | 'field' | 'value';
  readonly report: Report;
  readonly placeOfHint: (item: Item) => Subject;
}

/** Pairs what `was@` renames, leaving out the hints that have been applied already. */
export function followHints<Item extends Nameable>(
  pairs: Pairs<Item>,
  items: Both<readonly Item[]>,
  context: HintContext<Item>,
): void {
  if (items.new.every(({ was }) => was === undefined)) return;
  const olds = indexBy(items.old, byName);
  const successors = findSuccessors(items, olds, context);
  dropApplied(successors, items.new, olds, context);
  for (const [old, item] of successors) pairs.offer(old, item);
}

/** For each old item that a hint names, the new item that has the hint. */
function findSuccessors<Item extends Nameable>(
  items: Both<readonly Item[]>,
  olds: ReadonlyMap<string, Item>,
  { noun, report, placeOfHint }: HintContext<Item>,
): Map<Item, Item> {
  const oldsInSql = indexBy(items.old, ({ sqlName }) => sqlName);
  const successors = new Map<Item, Item>();
  for (const item of items.new) {
    const { name, sqlName, was } = item;
    const namesake = olds.get(name) ?? oldsInSql.get(sqlName);
    if (was === undefined || namesake?.was === was) continue;
    const old = olds.get(was) ?? oldsInSql.get(was);
    const rival = old && successors.get(old);
    if (rival) {
      const message = `${show(rival.name)} and ${show(name)} cannot both be renamed from ${show(was)}.`;
      report.error('ambiguous-rename', placeOfHint(item), message, 'Keep was@ on the one that gets the data.');
    } else if (old) {
      successors.set(old, item);
    } else if (!namesake) {
      const message = `The old schema has no ${noun} ${show(was)} here, so ${show(name)} is treated as new.`;
      report.warning('unused-rename', placeOfHint(item), message, 'Give the name that it has in the old schema.');
    }
  }
  return successors;
}

/** A chain of renames whose first name is still there, and whose last name was there before, has nothing left to do. */
function dropApplied<Item extends Nameable>(
  successors: Map<Item, Item>,
  news: readonly Item[],
  olds: ReadonlyMap<string, Item>,
  { report, placeOfHint }: HintContext<Item>,
): void {
  const hinted = new Set(successors.values());
  for (const first of news) {
    if (hinted.has(first)) continue;
    const chain: Both<Item>[] = [];
    let old = olds.get(first.name);
    for (let heir = old && successors.get(old); old && heir; heir = old && successors.get(old)) {
      chain.push({ old, new: heir });
      old = olds.get(heir.name);
    }
    if (!old) continue;
    for (const link of chain) {
      successors.delete(link.old);
      report.warning(
        'unused-rename',
        placeOfHint(link.new),
        `Both schemas have ${show(link.old.name)} and ${show(link.new.name)}, so this rename is treated as already done.`,
        `Remove the hint. To replace ${show(link.new.name)}, drop it in a migration of its own first.`,
      );
    }
  }
}
