/** A piece of SQL that may mean the same as one of the other side. */
export interface Candidate {
  readonly sql: string;
}

/** Only the candidates of one group are compared. */
export interface Group<Item extends Candidate> {
  readonly ours: readonly Item[];
  readonly theirs: readonly Item[];
}

export interface Speller<Item extends Candidate> {
  /** Ways to give equal texts one key, from the cheapest. The first is tried before the server is. */
  readonly keys: readonly ((sql: string, item: Item) => string)[];
  /** The server's text for each, or undefined where it cannot read it. */
  readonly spell: (
    requests: readonly { readonly item: Item; readonly sql: string }[],
  ) => Promise<(string | undefined)[]>;
}

/**
 * Maps each candidate to the first of ours that means the same. Postgres does not always print its own text back
 * unchanged: it moves a cast of a list to its items, for one. So what still differs is spelled again, on both sides.
 */
export async function findSame<Item extends Candidate>(
  groups: readonly Group<Item>[],
  { keys: [quickKey = (sql) => sql, ...slowKeys], spell }: Speller<Item>,
): Promise<Map<Item, Item>> {
  const spellings = new Map<Item, string[]>();
  const keys = new Map<Item, string[]>();
  const add = (lists: Map<Item, string[]>, item: Item, text: string): unknown =>
    lists.get(item)?.push(text) ?? lists.set(item, [text]);
  const isSame = (a: Item, b: Item): boolean =>
    a.sql === b.sql || (keys.get(a)?.some((key) => keys.get(b)?.includes(key)) ?? false);
  const isOpen = ({ ours, theirs }: Group<Item>): boolean =>
    ours.some((a) => !theirs.some((b) => isSame(a, b))) || theirs.some((b) => !ours.some((a) => isSame(a, b)));
  const both = ({ ours, theirs }: Group<Item>): Item[] => [...ours, ...theirs];

  let open = groups.filter((group) => group.ours.length > 0 && group.theirs.length > 0 && isOpen(group));
  for (const item of open.flatMap(both)) add(keys, item, quickKey(item.sql, item));
  for (const itemsOf of [({ ours }: Group<Item>) => ours, both]) {
    open = open.filter(isOpen);
    const requests = open.flatMap(itemsOf).map((item) => ({ item, sql: spellings.get(item)?.at(-1) ?? item.sql }));
    const answers = requests.length > 0 ? await spell(requests) : [];
    requests.forEach(({ item }, index) => {
      const answer = answers[index];
      if (answer === undefined) return;
      add(spellings, item, answer);
      add(keys, item, quickKey(answer, item));
    });
  }
  for (const key of slowKeys)
    for (const item of (open = open.filter(isOpen)).flatMap(both))
      for (const sql of [item.sql, ...(spellings.get(item) ?? [])]) add(keys, item, key(sql, item));

  const same = new Map<Item, Item>();
  for (const { ours, theirs } of groups)
    for (const item of theirs) {
      const [first, ...others] = ours.filter((own) => isSame(own, item));
      if (first) for (const each of [item, ...others]) same.set(each, same.get(first) ?? first);
    }
  return same;
}
