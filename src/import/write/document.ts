import { sequenceName } from '../../catalog/ddl/sequences';
import type { Extension, Part, SqlObject, Table } from '../../catalog/model';
import { nameKey, PUBLIC } from '../../sql/names';
import { needsOf } from '../../sql/needs';
import { inDependencyOrder } from '../../sql/order';
import { show } from '../../syntax/problem';
import { spellName } from '../../syntax/quoting';
import { placeOf, prerequisite } from '../notes';
import { parseExpression } from '../replay/text/expressions';
import { typeName } from '../replay/text/types';
import { FORM, type Draft, type Line } from './draft';
import { canBeGenerated, nameValue, writeField, type Defaults } from './fields';
import { annotationLines, spaced, sqlLines } from './lines';
import { groupBy } from './lookup';
import { planTables, type TablePlan } from './plan';
import { foreignRelations } from './prerequisites';
import { recordLines } from './records';
import { bestDefaults } from './references';
import { sequenceValueLines } from './sequence-values';
import { findTouchedFields } from './set-on-update';
import { compositeSql, domainSql, enumSql, extensionSql, namespaceSql, objectSql, sequenceSql } from './sql';
import { sqlTableLines } from './sql-tables';
import { enumLines, tableLines } from './tables';

/** The settings, the types, each table with all that is on it, the other objects, and the records. */
export function documentLines(draft: Draft): Line[] {
  const { lookup, names, formOf } = draft;
  const { namespaces, extensions, enums, domains, composites, sequences, objects } = lookup.catalog;
  const plans = planTables(draft);
  findTouchedFields(draft, plans);
  const defaults = chooseDefaults(draft, plans);
  const written = new Map(
    plans.map((plan) => [
      plan.table,
      { plan, fields: plan.fields.map((field) => writeField(draft, plan, field, defaults)) },
    ]),
  );
  const blocks = <Item extends Part>(parts: readonly Item[], sqlOf: (part: Item) => string[]): Line[][] =>
    parts.filter((part) => formOf(part) < FORM.leftOut).map((part) => sqlLines(sqlOf(part), part));

  const said = new Set(plans.flatMap(({ fields }) => fields.flatMap(({ touchedBy = [] }) => touchedBy)));
  const ownerOf = ({ address }: SqlObject): Table | undefined => address?.on && lookup.table(address.on);
  const objectsOn = groupBy(
    objects.filter((object) => !said.has(object)),
    ownerOf,
  );
  const tableBlock = (table: Table): Line[] => {
    const { plan, fields = [] } = written.get(table) ?? {};
    const lines = plan ? tableLines(draft, plan, fields, defaults) : sqlTableLines(draft, table);
    return [...lines, ...blocks(objectsOn.get(table) ?? [], objectSql).flat()];
  };
  const inUse = new Set([...names.types.keys()].map(({ schema }) => schema));
  // The script makes those of the annotation first, and one may need an earlier one.
  const firstInSql = extensions.findIndex(
    (extension) => !isPlainExtension(extension) || formOf(extension) > FORM.short,
  );
  const listed = firstInSql < 0 ? extensions : extensions.slice(0, firstInSql);
  const sections = [
    [...settingLines(draft, defaults, listed), ...ignoreLines(draft)],
    [
      ...blocks(
        namespaces.filter((namespace) => !inUse.has(namespace.name) || namespace.comment !== undefined),
        namespaceSql,
      ),
      ...blocks(extensions.slice(listed.length), extensionSql),
    ].flat(),
    spaced(
      enums.flatMap((type) =>
        names.types.has(type)
          ? [enumLines(draft, type, names.types.get(type) ?? '', defaults)]
          : blocks([type], enumSql),
      ),
    ),
    spaced([
      ...blocks(domains, (domain) => domainSql(domain, lookup)),
      ...blocks(composites, compositeSql),
      ...blocks(sequences, sequenceSql),
    ]),
    spaced(
      inOrder(draft)
        .filter((table) => formOf(table) < FORM.leftOut)
        .map(tableBlock),
    ),
    spaced(blocks(objectsOn.get(undefined) ?? [], objectSql)),
    ...[...written.values()].map(({ plan, fields }) => recordLines(draft, plan, fields[0]?.isGenerated ?? false)),
    sequenceValueLines(draft),
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .flatMap((lines, index) => (index > 0 ? [{ text: '' }, ...lines] : lines));
}

const isPlainExtension = ({ schema, version, cascade }: Extension): boolean =>
  schema === PUBLIC && version === undefined && !cascade;

function settingLines({ names }: Draft, defaults: Defaults, extensions: readonly Extension[]): Line[] {
  const { schema, onDelete, onUpdate, deferrable, identity, indexesReferences } = defaults;
  return [
    ...annotationLines(
      [],
      [
        ['ctsVersion', '2'],
        ['naming', names.isSnakeCase && 'snake_case'],
        ['schema', schema !== PUBLIC && nameValue(schema)],
      ],
    ),
    ...annotationLines([], [['extension', extensions.map(({ name }) => spellName(name)).join(', ')]], extensions[0]),
    ...annotationLines(
      [],
      [
        ['onDelete', onDelete],
        ['onUpdate', onUpdate],
        ['deferrable', deferrable],
        ['identity', identity],
        ['indexReferences', !indexesReferences && 'false'],
      ],
    ),
  ];
}

/** The compiler refuses an SQL line that reads a table which nothing makes, unless the schema leaves that to someone else. */
function ignoreLines({ lookup: { catalog }, formOf, notes }: Draft): Line[] {
  const names = new Set<string>();
  for (const object of catalog.objects.filter((other) => formOf(other) === FORM.literal)) {
    for (const { name } of foreignRelations(object, catalog)) {
      if (!object.address?.on && !names.has(name)) notes.add(prerequisite(placeOf(object), `The table ${show(name)}`));
      names.add(name);
    }
  }
  return annotationLines([], [['ignore', [...names].map(spellName).join(', ')]]);
}

/** Each is the one that gives the fewest lines. */
function chooseDefaults({ names }: Draft, plans: readonly TablePlan[]): Defaults {
  const mostCommon = <Value>(values: readonly Value[]): [value: Value | undefined, count: number] =>
    [...groupBy(values, (value) => value)].reduce<[Value | undefined, number]>(
      (best, [value, { length }]) => (length > best[1] ? [value, length] : best),
      [undefined, 0],
    );
  const schemas = [...names.types.keys()].map(({ schema }) => schema);
  const [schema = PUBLIC, inSchema] = mostCommon(schemas);
  const keys = plans.flatMap(
    (plan) =>
      (plan.fields[0] && canBeGenerated(plan, plan.fields[0]) && plan.fields[0].column.sequence?.identity) || [],
  );
  const [identity, withIdentity] = mostCommon(keys);
  const sum = (count: (plan: TablePlan) => number): number => plans.reduce((total, plan) => total + count(plan), 0);
  return {
    ...bestDefaults(plans.flatMap(({ fields }) => fields.flatMap(({ reference }) => reference ?? []))),
    schema: inSchema > 1 + schemas.filter((other) => other === PUBLIC).length ? schema : PUBLIC,
    identity: withIdentity > 1 ? identity : undefined,
    indexesReferences:
      sum(({ indexing }) => indexing.unindexed.size) <= sum(({ indexing }) => indexing.implied.size) + 1,
  };
}

/** As in the catalog, but with its partitions after each table, and each after those whose sequences or row types it uses. */
function inOrder({ lookup }: Draft): Table[] {
  const { tables } = lookup.catalog;
  const owners = new Map(
    tables.flatMap((table) =>
      table.columns.flatMap(({ sequence }) =>
        sequence ? [[nameKey(sequenceName(sequence, table)), table] as const] : [],
      ),
    ),
  );
  const partitions = groupBy(tables, ({ partitionOf }) => partitionOf && lookup.table(partitionOf.parent));
  const needs = (table: Table): Table[] =>
    table.columns.flatMap((column) => {
      const node =
        column.default?.includes("'") && /val|regclass/i.test(column.default)
          ? parseExpression(column.default)?.node
          : undefined;
      return [
        ...(node ? needsOf(node).map((need) => owners.get(nameKey(need))) : []),
        lookup.table(typeName(column.type)),
      ].filter((other) => other !== undefined);
    });
  const withPartitions = (table: Table): Table[] => [table, ...(partitions.get(table) ?? []).flatMap(withPartitions)];
  const ordered = inDependencyOrder(partitions.get(undefined) ?? [], {
    needs: (table) => [...lookup.parentsOf(table), ...needs(table)],
  });
  return ordered.filter(({ partitionOf }) => !partitionOf).flatMap(withPartitions);
}
