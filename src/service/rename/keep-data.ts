import { show, type Span } from '../../syntax/problem';
import type { Histories } from '../history';
import type { OpenSchema } from '../open-schema';
import { nameOf, type Entity } from '../symbols';
import type { FileEdits } from './edits';
import { hintEdits, hintOf, storedAs } from './hint-lines';
import { HistoryHints } from './hints';
import type { NewNames } from './new-names';

export interface Rename {
  readonly renamed: Entity;
  readonly name: string;
  /** Each schema that has the entity, with its new names. */
  readonly schemas: ReadonlyMap<OpenSchema, NewNames>;
  /** Those that keep their names in SQL by a new `sqlName@`. */
  readonly kept: ReadonlySet<Span>;
}

export interface DataKeeping {
  /** Refuses the finished edits if a migration would lose track of something. */
  readonly check: () => void;
  /** The names to offer a `was@` for, the oldest first. */
  readonly offered: readonly string[];
  /** Tells the user of that offer. */
  readonly advice: string | undefined;
}

/** Adds the `was@` hints that the histories call for. `earlier` holds the names that were on offer until now. */
export function keepData(
  rename: Rename,
  histories: Histories,
  edits: FileEdits,
  earlier: readonly string[],
): DataKeeping {
  const { renamed, name, schemas, kept } = rename;
  const followers: HistoryHints[] = [];
  const unknown: [OpenSchema, NewNames][] = [];
  for (const [schema, names] of schemas) {
    const built = histories.get(schema.first);
    const hints = typeof built === 'object' ? new HistoryHints(schema, built, names) : undefined;
    hints?.addTo(edits, kept);
    if (hints) followers.push(hints);
    if (!storedAs(schema.scope, renamed).some((item) => hints?.knows(item))) unknown.push([schema, names]);
  }
  const check = (): void => followers.forEach((hints) => hints.check(edits));
  if (unknown.length < schemas.size) return { check, offered: [], advice: undefined };

  let movesInSql = false;
  let losesHint = false;
  for (const [schema, names] of unknown) {
    const items = storedAs(schema.scope, renamed);
    const returning = new Map(items.filter((item) => hintOf(item) === name).map((item) => [item, name]));
    for (const edit of hintEdits(schema, returning, (entity) => names.of(entity))) edits.replace(schema, edit);
    losesHint ||= returning.size > 0;
    movesInSql ||= items.some((item) => item.kind === 'value' || names.inSql(item) !== undefined);
  }
  // A hint that is removed may have been applied already. The database then has the intermediate name.
  if (earlier.includes(name) && !losesHint)
    return { check, offered: earlier.slice(0, earlier.indexOf(name)), advice: undefined };
  if (!movesInSql) return { check, offered: earlier, advice: undefined };
  const offered = [...new Set([...earlier, nameOf(renamed)])].filter((each) => each !== name);
  const failure = unknown.map(([{ first }]) => histories.get(first)).find((built) => typeof built === 'string');
  const offer = `If a database has ${offered.map(show).join(' or ')}, take the quick fix on ${show(name)}. It adds the was@ that keeps the data.`;
  if (failure !== undefined)
    return { check, offered, advice: `The migration history cannot be read: ${failure} ${offer}` };
  // What a history lacks is most likely in no database yet.
  return { check, offered, advice: followers.length === 0 ? offer : undefined };
}
