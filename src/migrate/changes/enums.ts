import type { Catalog, Column, EnumType, Part } from '../../catalog/model';
import { namesIn, stringOf } from '../../sql/lexer';
import type { Types } from '../convert/column-type';
import { byName, groupBy, type Both } from '../pairs';
import { SpareNames } from '../spare-names';
import { isStringLiteral, mayYield, valuesIn } from './expressions';
import type { Match } from './match';
import type { EnumChange } from './model';
import { bodyOf } from './routines';
import { expressionsOf, partsOf } from './table-parts';

export function findEnumChanges(catalog: Catalog, match: Match, types: Both<Types>): EnumChange[] {
  const changes = match.enums
    .among(catalog.enums)
    .map((pair) => compareValues(pair, match.values.get(pair.old) ?? new Map()));
  const growing = new Map(changes.filter(({ added }) => added.size > 0).map((change) => [change.new, change.added]));
  const used = growing.size > 0 ? withAddedValuesInUse(catalog, match, types, growing) : new Set();
  return changes.map((change) => (used.has(change.new) ? { ...change, rebuilt: true } : change));
}

function compareValues(enums: Both<EnumType>, kept: ReadonlyMap<string, string>): EnumChange {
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

/** The enums whose added values the migration itself may need: in a default, in other SQL, in a synced row, or to convert a column. */
function withAddedValuesInUse(
  catalog: Catalog,
  match: Match,
  types: Both<Types>,
  growing: ReadonlyMap<EnumType, ReadonlySet<string>>,
): Set<EnumType> {
  const used = new Set<EnumType>();
  for (const { sql, enums, isBody } of sqlWithEnums(catalog, types.new)) {
    if (isBody) continue;
    const spelled = isStringLiteral(sql) ? valuesIn(sql) : undefined;
    for (const enumeration of enums) {
      const added = used.has(enumeration) ? [] : [...(growing.get(enumeration) ?? [])];
      if (added.some((value) => spelled?.includes(value) ?? mayYield(sql, value))) used.add(enumeration);
    }
  }
  for (const column of catalog.tables.flatMap(({ columns }) => columns)) {
    const old = match.columns.oldOf(column);
    const to = types.new.resolve(column.type);
    if (!old || !to.enum || !growing.has(to.enum)) continue;
    const from = types.old.resolve(old.type);
    const keepsDomain = from.domains[0]?.name === to.domains[0]?.name;
    if (from.array !== to.array || match.enums.newOf(from.enum) !== to.enum || !keepsDomain) used.add(to.enum);
  }
  for (const synced of catalog.synced ?? [])
    for (const { name, type } of match.tableNamed.new(synced)?.columns ?? []) {
      const [enumeration, position] = [types.new.resolve(type).enum, synced.columns.indexOf(name)];
      const added = [...((enumeration && growing.get(enumeration)) ?? [])];
      const isIn = (value: string): boolean =>
        /["\\]/.test(value) || synced.rows.some((cells) => JSON.stringify(cells[position] ?? null).includes(value));
      if (enumeration && added.some(isIn)) used.add(enumeration);
    }
  return used;
}

export interface SqlWithEnums {
  readonly sql: string;
  /** Those whose values it may hold, since it names them or a column of theirs. */
  readonly enums: readonly EnumType[];
  readonly part: Part;
  /** Set for the body of a function, which Postgres does not read until it runs. */
  readonly isBody?: boolean;
}

/** All the SQL of a catalog. */
export function* sqlWithEnums(catalog: Catalog, types: Types): Generator<SqlWithEnums> {
  const byOwnName = groupBy(catalog.enums, byName);
  const enumOf = ({ type }: Pick<Column, 'type'>): EnumType | [] => types.resolve(type).enum ?? [];
  const read = (
    part: Part,
    sql: string | undefined,
    columns: readonly Column[],
    owners: readonly Pick<Column, 'type'>[] = [],
  ): SqlWithEnums[] => {
    if (sql === undefined) return [];
    const names = new Set(namesIn(sql));
    const typed = [...owners, ...columns.filter(({ name }) => names.has(name))];
    return [
      { sql, part, enums: [...typed.flatMap(enumOf), ...[...names].flatMap((name) => byOwnName.get(name) ?? [])] },
    ];
  };
  for (const table of catalog.tables) {
    const { columns } = table;
    for (const part of partsOf(table))
      if (part.kind !== 'check' || part.column === undefined)
        for (const sql of expressionsOf(part)) yield* read(part, sql, columns);
    for (const column of columns) yield* read(column, column.default ?? column.computed?.expression, columns, [column]);
    yield* read(table, table.partitionOf?.bound, [], columns);
  }
  for (const domain of catalog.domains)
    for (const sql of [domain.default, ...domain.checks.map(({ expression }) => expression)])
      yield* read(domain, sql, [], [domain]);
  if (catalog.objects.length === 0) return;
  const enumColumns = catalog.tables.flatMap(({ columns }) => columns.filter(({ type }) => types.resolve(type).enum));
  for (const object of catalog.objects) {
    const body = object.mentions.length > 0 ? bodyOf(object.sql) : undefined;
    if (!body) yield* read(object, object.sql, enumColumns);
    else {
      yield* read(object, object.sql.slice(0, body.start), enumColumns);
      for (const found of read(object, stringOf(object.sql, body), enumColumns)) yield { ...found, isBody: true };
    }
  }
}
