import { isList } from '../../schema/inspect';
import type { Enum, Field, Table } from '../../schema/model';
import { indexBy, type Both } from '../match/pairs';
import type { Match } from '../match/schemas';
import { mayYield, namesIn } from './raw-sql';
import { SpareNames } from './spare-names';

export interface EnumChange extends Both<Enum> {
  /** From the old spelling to the new one. */
  readonly renamed: ReadonlyMap<string, string>;
  readonly added: ReadonlySet<string>;
  readonly removed: readonly string[];
  /** Removed values whose spelling goes to a renamed one, each with the label that it has until the two are merged. */
  readonly merged: ReadonlyMap<string, string>;
  /**
   * Whether a new type takes the place of the old one. Postgres cannot remove or move a value, and
   * cannot use an added one before the transaction ends.
   */
  readonly rebuilt: boolean;
}

export function findEnumChanges(match: Match): EnumChange[] {
  const changes = match.enums
    .among(match.schemas.new.enums)
    .map((pair) => compareValues(pair, match.values.get(pair.old) ?? new Map()));
  const growing = new Map(changes.filter(({ added }) => added.size > 0).map((change) => [change.new, change.added]));
  const used = growing.size > 0 ? withAddedValuesInUse(match, growing) : new Set();
  return changes.map((change) => (used.has(change.new) ? { ...change, rebuilt: true } : change));
}

function compareValues(enums: Both<Enum>, kept: ReadonlyMap<string, string>): EnumChange {
  const keptAs = new Set(kept.values());
  const removed = enums.old.values.filter((value) => !kept.has(value));
  const oldOrder = enums.old.values.flatMap((value) => kept.get(value) ?? []);
  const newOrder = enums.new.values.filter((value) => keptAs.has(value));
  const spare = new SpareNames([...enums.old.values, ...enums.new.values]);
  return {
    ...enums,
    renamed: new Map([...kept].filter(([old, value]) => old !== value)),
    added: new Set(enums.new.values.filter((value) => !keptAs.has(value))),
    removed,
    merged: new Map(removed.filter((value) => keptAs.has(value)).map((value) => [value, spare.take(value)])),
    rebuilt: removed.length > 0 || oldOrder.some((value, index) => value !== newOrder[index]),
  };
}

/** The enums whose added values the migration itself may need: in a default, in raw SQL, or to convert a column. */
function withAddedValuesInUse(match: Match, growing: ReadonlyMap<Enum, ReadonlySet<string>>): Set<Enum | undefined> {
  const { lookups, schemas } = match;
  const used = new Set<Enum | undefined>();
  const enumsInSql = indexBy(schemas.new.enums, 'sqlName');
  const addedTo = (enumeration: Enum | undefined): ReadonlySet<string> | undefined =>
    enumeration && !used.has(enumeration) ? growing.get(enumeration) : undefined;
  const scan = (sql: string, { fields }: Table, owner?: Field): void => {
    const names = namesIn(sql);
    const involved = [
      ...fields
        .filter((field) => field === owner || names.has(field.sqlName))
        .map((field) => lookups.new.enumOf(field)),
      ...[...names].map((name) => enumsInSql.get(name)),
    ];
    for (const enumeration of involved)
      if ([...(addedTo(enumeration) ?? [])].some((value) => mayYield(sql, value))) used.add(enumeration);
  };
  for (const table of schemas.new.tables) {
    for (const sql of table.checks) scan(sql, table);
    for (const field of table.fields) {
      if (field.default?.kind === 'sql') scan(field.default.sql, table, field);
      const enumeration = lookups.new.enumOf(field);
      const added = addedTo(enumeration);
      if (!added) continue;
      const old = match.fields.oldOf(field);
      const isConverted =
        old && (old.array !== field.array || match.enums.newOf(lookups.old.enumOf(old)) !== enumeration);
      if (isConverted || defaultItems(field).some((item) => added.has(item))) used.add(enumeration);
    }
  }
  return used;
}

function defaultItems(field: Field): string[] {
  if (field.default?.kind !== 'value') return [];
  const { value } = field.default;
  return (isList(value) ? value : [value]).map(String);
}
