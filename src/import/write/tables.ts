import type { Constraint, EnumType, Index, Part, Table } from '../../catalog/model';
import { allOf, as } from '../../sql/nodes';
import { quoteQualified } from '../../sql/quote';
import { quote, spellName } from '../../syntax/quoting';
import { readElement } from '../replay/tables/indexes';
import { itemsAfter, parseStatement } from '../replay/text/tokens';
import { constraintAnnotation } from './constraints';
import { FORM, type Draft, type Line } from './draft';
import { spellElement } from './expressions';
import { nameValue, type Defaults, type WrittenField } from './fields';
import { annotationLines, sqlLines, wrapped, type Annotation } from './lines';
import { oddSqlName } from './names';
import type { TablePlan } from './plan';
import { isPlain } from './references';
import { partComments, partSql, plain, settingsSql } from './sql';
import { spellProse, spellText } from './values';

/** The order of a table's annotations. */
const KINDS: readonly (Constraint | Index)['kind'][] = [
  'primary key',
  'unique',
  'exclusion',
  'index',
  'check',
  'foreign key',
];

function commonAnnotations({ names }: Draft, type: Table | EnumType, name: string, defaults: Defaults): Annotation[] {
  return [
    ['schema', type.schema !== defaults.schema && nameValue(type.schema)],
    ['sqlName', nameValue(oddSqlName(names, name, type.name))],
    ['description', type.comment && spellProse(type.comment)],
  ];
}

export function enumLines(draft: Draft, type: EnumType, name: string, defaults: Defaults): Line[] {
  const { values } = type;
  const items = values.map((value) => ({
    text: draft.formOf(type) === FORM.short ? spellText(value, values.length === 1) : quote(value),
  }));
  return [
    ...wrapped(`${spellName(name)}?`, items, type),
    ...annotationLines([name], commonAnnotations(draft, type, name, defaults), type),
  ];
}

/** A table's line, its annotations, and the SQL lines for the rest. */
export function tableLines(draft: Draft, plan: TablePlan, fields: readonly WrittenField[], defaults: Defaults): Line[] {
  const { table, name, keyLength, parts, unnamed, indexing } = plan;
  const key = fields.slice(0, keyLength);
  const first = {
    text: keyLength === 0 ? '-' : key.map(({ text }) => text).join(' + '),
    part: key.find(({ says }) => says.length > 0)?.part ?? key[0]?.part ?? table,
  };
  const said = new Set<Part>([
    ...fields.flatMap(({ says }) => says),
    ...(defaults.indexesReferences ? indexing.implied : []),
  ]);
  const isSaid = (part: Constraint | Index): boolean =>
    said.has(part) ||
    (part.kind === 'primary key' && keyLength > 0 && unnamed.has(part) && isPlain(part) && !part.deferrable);
  const all = [...table.constraints, ...table.indexes].filter((part) => draft.formOf(part) < FORM.leftOut);
  const inheriting = (table.inherits ?? []).map((parent) =>
    plain(`ALTER TABLE ${quoteQualified(table)} INHERIT ${quoteQualified(parent)};`),
  );
  return [
    ...wrapped(`${spellName(name)}>`, [first, ...fields.slice(keyLength)], table, table),
    ...annotationLines(
      [name],
      [...commonAnnotations(draft, table, name, defaults), ['partitionBy', partitioning(draft, table)]],
      table,
      table,
    ),
    ...fields.flatMap(({ annotations }, index) =>
      annotations.flatMap(([part, list]) => annotationLines([name, plan.fields[index]?.name ?? ''], list, part, table)),
    ),
    ...KINDS.flatMap((kind) => parts.filter((part) => part.kind === kind && !isSaid(part))).flatMap((part) =>
      annotationLines([name], [constraintAnnotation(draft, table, part, !unnamed.has(part))], part, table),
    ),
    ...fields.flatMap(({ sql }, index) => sqlLines(sql, table.columns[index] ?? table, table)),
    ...all.flatMap((part) =>
      sqlLines(
        [
          ...(parts.includes(part) ? [] : [partSql(part, table, !unnamed.has(part), draft.lookup)]),
          ...partComments(part, table),
        ],
        part,
        table,
      ),
    ),
    ...sqlLines([...inheriting, ...settingsSql(table)], table, table),
  ];
}

function partitioning(draft: Draft, table: Table): string | undefined {
  const [, strategy, key] = /^(\w+)\s*([^]*)$/.exec(table.partitionBy ?? '') ?? [];
  // Its items are written as those of an index are.
  const parsed = key === undefined ? undefined : parseStatement(`CREATE INDEX ON t ${key}`);
  if (!parsed) return undefined;
  const ranges = itemsAfter(parsed.statement, 0);
  const elements = allOf('IndexElem', as('IndexStmt', parsed.node)?.indexParams).map((node, index) =>
    readElement(parsed.statement, node, ranges[index] ?? [0, 0]),
  );
  return spellProse(
    `${strategy?.toLowerCase()} (${elements.map((element) => spellElement(draft, table, element)).join(', ')})`,
  );
}
