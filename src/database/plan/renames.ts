import type { Catalog, Column, EnumType, Part, Table } from '../../catalog/model';
import type { Report } from '../../emit/target';
import { foreignKeysOf } from '../../migrate/changes/references';
import type { Renamed, RenameHints } from '../../migrate/comparison';
import { byName, groupBy, indexBy, mapBoth, Pairs, type Both } from '../../migrate/pairs';
import { declarationOf } from '../../migrate/schemas/catalogs';
import { hasDerivedName } from '../../migrate/schemas/derived-names';
import { snakeCase } from '../../schema/text';
import { readSqlType, spellSqlType } from '../../schema/types/sql-type';
import { nameKey, type QualifiedName } from '../../sql/names';
import { normalize } from '../../syntax/quoting';
import type { Sides } from '../../migrate/existing/sides';
import { followHints, type Claim, type HintContext } from './hints';

type Named = Part & { readonly name: string; readonly schema?: string };

const typeOf = ({ type }: Column): string => spellSqlType(readSqlType(type));

/** Which table, column, enum and value of the database is which of the file. */
export function findRenames({ ours, theirs }: Sides<Catalog>, report: Report): RenameHints {
  const enums = pairUp<EnumType>(
    { old: theirs.enums, new: ours.enums },
    { noun: 'enum', report, shapeOf: ({ values }) => values.join('\0') },
  );
  const tables = pairUp<Table>(
    { old: theirs.tables, new: ours.tables },
    { noun: 'table', report, shapeOf: ({ columns }) => columns.map(byName).sort().join('\0') },
  );
  const oldEnums = new Map(enums.among(ours.enums).map((pair) => [declarationOf(pair.new)?.name, pair.old]));
  const oldTables = new Map(tables.among(ours.tables).map((pair) => [declarationOf(pair.new)?.name, pair.old]));
  const columnsOf = (table: Both<Table>): Renamed['members'] => {
    const lists = mapBoth(table, ({ columns }) => columns);
    const keepsName = (column: Column, index: number): boolean =>
      lists.old[index]?.name === column.name && declarationOf(column)?.was === undefined;
    if (lists.new.every(keepsName)) return lists.new.map(({ name }) => ({ old: name, new: name }));
    const columns = pairUp<Column>(lists, {
      noun: 'field',
      report,
      shapeOf: (column) => `${typeOf(column)} ${column.notNull}`,
    });
    for (const column of columns.added(lists.new))
      columns.offer(previousColumn(column, table.old, columns.dropped(lists.old), oldTables, oldEnums), column);
    return columns.among(lists.new).map((pair) => mapBoth(pair, byName));
  };
  const names = (pair: Both<QualifiedName>): Both<QualifiedName> =>
    mapBoth(pair, ({ schema, name }) => ({ schema, name }));
  return {
    tables: tables.among(ours.tables).map((pair) => ({ ...names(pair), members: columnsOf(pair) })),
    enums: enums.among(ours.enums).map((pair) => ({ ...names(pair), members: valuesOf(pair, report) })),
  };
}

/** By a hint, by the name, and then by what the name was before a change of `naming@`, `sqlName@` or `schema@`. */
function pairUp<Item extends Named>(items: Both<readonly Item[]>, context: HintContext<Item>): Pairs<Item> {
  const pairs = new Pairs<Item>();
  const olds = groupBy(items.old, byName);
  const inPlace = (name: string, { schema }: Item): Item | undefined =>
    olds.get(name)?.find((old) => old.schema === schema);
  const anywhere = (name: string): Item | undefined => (olds.get(name)?.length === 1 ? olds.get(name)?.[0] : undefined);
  const find = (name: string, item: Item): Item | undefined => {
    const isSnakeCase = declarationOf(item)?.name !== item.name;
    const spellings = isSnakeCase ? [snakeCase(name), name] : [name, snakeCase(name)];
    return [...spellings.map((each) => inPlace(each, item)), ...spellings.map(anywhere)].find(Boolean);
  };
  const claims = items.new.map((item): Claim<Item> => {
    const owner = declarationOf(item);
    const was = owner?.was;
    return {
      item,
      name: owner?.name ?? item.name,
      existing: inPlace(item.name, item),
      hint:
        owner && was !== undefined ? { was, source: find(was, item), place: { owner, annotation: 'was' } } : undefined,
    };
  });
  // What has a name of its own in SQL stays where it is when only its name in CTS changes.
  const isPinned = ({ item, name, existing }: Claim<Item>): boolean =>
    existing !== undefined && item.name !== name && item.name !== snakeCase(name);
  followHints(
    pairs,
    claims.map((claim) => (claim.hint && isPinned(claim) ? { ...claim, hint: undefined } : claim)),
    context,
  );
  for (const { item, existing } of claims) pairs.offer(existing, item);
  for (const { item, name } of claims)
    if (!pairs.oldOf(item)) pairs.offer(anywhere(item.name) ?? find(name, item), item);
  return pairs;
}

/** `{Author` is named AuthorId and `~Genre` is named Genre, so a rename of what they point at renames them too. */
function previousColumn(
  column: Column,
  table: Table,
  free: readonly Column[],
  tables: ReadonlyMap<string | undefined, Table>,
  enums: ReadonlyMap<string | undefined, EnumType>,
): Column | undefined {
  const field = declarationOf(column);
  if (!field || !('type' in field) || !hasDerivedName(field)) return undefined;
  const plain = (name: string): string => name.replaceAll('_', '').toLowerCase();
  const type = field.type.kind === 'enum' && !field.reference ? enums.get(field.type.name) : undefined;
  if (type) return free.find((old) => readSqlType(old.type).name === type.name && plain(old.name) === plain(type.name));
  const target = tables.get(field.reference?.table);
  const keys = foreignKeysOf(table).filter(
    (key) => target && key.columns.length === 1 && nameKey(key.target) === nameKey(target),
  );
  return free.find((old) =>
    keys.some(
      (key) => key.columns[0] === old.name && plain(old.name) === plain(key.target.name + key.targetColumns.join()),
    ),
  );
}

function valuesOf(enums: Both<EnumType>, report: Report): Renamed['members'] {
  const declared = declarationOf(enums.new);
  if (!declared || !('values' in declared)) return [];
  const items = mapBoth(enums, ({ values }) => values.map((name) => ({ name })));
  const olds = indexBy(items.old, ({ name }) => normalize(name));
  const pairs = new Pairs<{ name: string }>();
  const claims = items.new.map((item) => {
    const { name } = item;
    const was = declared.renamedValues?.find(({ value }) => value === name)?.was;
    const hint =
      was === undefined ? undefined : { was, source: olds.get(normalize(was)), place: { enum: declared, value: name } };
    return { item, name, existing: olds.get(normalize(name)), hint };
  });
  followHints(pairs, claims, { noun: 'value', report, shapeOf: () => '' });
  for (const { item, existing } of claims) pairs.offer(existing, item);
  return pairs.among(items.new).map((pair) => mapBoth(pair, byName));
}
