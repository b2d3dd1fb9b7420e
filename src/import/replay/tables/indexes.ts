import type { IndexElem, IndexStmt, Node } from 'libpg-query';
import type { IndexElement } from '../../../catalog/model';
import { elementNames } from '../../../catalog/names';
import { quoteIfNeeded } from '../../../schema/types/sql-type';
import { allOf, as, relationPath, strings } from '../../../sql/nodes';
import type { Statement } from '../../../sql/statement';
import { show } from '../../../syntax/problem';
import type { Database } from '../database-state';
import { createObject } from '../objects/create';
import { parametersOf } from '../settings';
import { columnNamed, isIndex, Refusal, type IndexState, type TableState } from '../state';
import { collationOf, columnsIn, spellPath } from '../text/expressions';
import { fingerprint } from '../text/fingerprint';
import { edited, expressionIn, groupAfter, indexOf, itemsAfter, parseStatement, type Range } from '../text/tokens';

const SUFFIXES = { 'primary key': 'pkey', unique: 'key', exclusion: 'excl', index: 'idx' } as const;

type Unnamed<Index> = Index extends unknown ? Omit<Index, 'name'> : never;
export type IndexShape = Unnamed<IndexState>;

/** The columns and the suffix that Postgres makes its name of. */
export function nameParts({ kind, elements, include }: IndexShape): [columns: string[], suffix: string] {
  return [kind === 'primary key' ? [] : elementNames(elements, include), SUFFIXES[kind]];
}

export function readElement(statement: Statement, node: IndexElem, [start]: Range): IndexElement {
  const { ordering, nulls_ordering: nulls } = node;
  // In parentheses, a column is still a column.
  const collated = as('CollateClause', node.expr);
  const column = node.name ?? strings(as('ColumnRef', collated?.arg ?? node.expr)?.fields).at(-1);
  const descending = ordering === 'SORTBY_DESC';
  const parameters = parametersOf(node.opclassopts);
  return {
    column,
    expression: column === undefined ? expressionIn(statement, [start, groupAfter(statement, start)[1]]) : undefined,
    collation: collationOf(node.collation ?? (column === undefined ? undefined : collated?.collname)),
    operatorClass: node.opclass && spellPath(strings(node.opclass)) + (parameters ? ` (${parameters.join(', ')})` : ''),
    descending: descending || undefined,
    nulls:
      nulls === (descending ? 'SORTBY_NULLS_LAST' : 'SORTBY_NULLS_FIRST') ? (descending ? 'last' : 'first') : undefined,
  };
}

export function requireColumns(table: TableState, names: readonly (string | undefined)[]): void {
  const missing = names.find((name) => name !== undefined && !columnNamed(table, name));
  if (missing !== undefined) throw new Refusal(`${show(table.name)} has no column ${show(missing)}`);
}

export function createIndex(node: IndexStmt, database: Database, statement: Statement): void {
  const path = relationPath(node.relation);
  const table = database.findTable(path);
  const start = statement.tokenIndexAt(node.relation?.location ?? 0);
  const ranges = itemsAfter(statement, start);
  const shape: IndexShape = {
    kind: 'index',
    unique: node.unique ?? false,
    elements: allOf('IndexElem', node.indexParams).map((element, index) =>
      readElement(statement, element, ranges[index] ?? [0, 0]),
    ),
    method: node.accessMethod === 'btree' ? undefined : node.accessMethod,
    include: node.indexIncludingParams && allOf('IndexElem', node.indexIncludingParams).map(({ name = '' }) => name),
    nullsNotDistinct: node.nulls_not_distinct,
    parameters: parametersOf(node.options),
    where:
      node.whereClause && expressionIn(statement, [indexOf(statement, 'where', start) + 1, statement.tokens.length]),
    origin: database.origin,
  };
  if (!table) return createOtherIndex(node, database, statement, shape);
  if (node.if_not_exists && database.hasRelation({ schema: table.schema, name: node.idxname ?? '' })) return;
  const { name } = addIndex(database, table, shape, node.idxname, node.relation?.inh ?? false);
  if (node.tableSpace !== undefined && node.tableSpace !== 'pg_default') {
    const moving = `ALTER INDEX ${spellPath([table.schema, name])} SET TABLESPACE ${quoteIfNeeded(node.tableSpace)}`;
    createObject(database, parseStatement(moving));
  }
}

/** That of a materialized view is an object, which needs a name. */
function createOtherIndex(node: IndexStmt, database: Database, statement: Statement, shape: IndexShape): void {
  const parsed = { statement, node: { IndexStmt: node } satisfies Node };
  if (node.idxname !== undefined) return createObject(database, parsed);
  const path = relationPath(node.relation);
  const name = database.chooseName(database.resolve('relation', path) ?? database.place(path), ...nameParts(shape));
  const on = indexOf(statement, 'on');
  createObject(database, parseStatement(edited(statement, [{ range: [on, on], text: ` ${quoteIfNeeded(name)}` }])));
}

/** With `recurses`, the table's partitions get it too. */
export function addIndex(
  database: Database,
  table: TableState,
  shape: IndexShape,
  name: string | undefined,
  recurses: boolean,
): IndexState {
  requireColumns(table, [...shape.elements.map(({ column }) => column), ...(shape.include ?? [])]);
  if (name !== undefined && database.hasRelation({ schema: table.schema, name }))
    throw new Refusal(`the name ${show(name)} is taken`);
  if (shape.kind === 'primary key' && table.parts.some(({ kind }) => kind === 'primary key'))
    throw new Refusal(`${show(table.name)} has a primary key already`);
  const index: IndexState = {
    ...shape,
    isNameDerived: undefined,
    ...database.nameOf(name, table, ...nameParts(shape)),
  };
  database.addPart(table, index);
  if (recurses && table.partitionBy !== undefined)
    for (const partition of table.children) shareIndex(database, index, partition);
  return index;
}

/** A partition takes over an index of its parent: as one of its own that is the same, or else as a copy. */
export function shareIndex(database: Database, index: IndexState, partition: TableState): void {
  const own = partition.parts
    .filter(isIndex)
    .find((other) => !other.copyOf && isSameIndex(other, index) && (index.kind === 'index' || other.kind !== 'index'));
  if (own) own.copyOf = index;
  else
    addIndex(
      database,
      partition,
      { ...index, comment: undefined, origin: partition.origin, copyOf: index },
      undefined,
      true,
    );
}

/** As Postgres compares them for partitions, which is not by their order or their storage. */
export function isSameIndex(a: IndexShape, b: IndexShape): boolean {
  const outline = (index: IndexShape): string =>
    JSON.stringify([
      index.kind === 'index' ? index.unique : index.kind !== 'exclusion',
      index.method,
      index.include,
      index.nullsNotDistinct,
      index.elements.map(({ column, collation, operatorClass, operator }) => [
        column,
        collation,
        operatorClass,
        operator,
      ]),
    ]);
  const expressions = ({ elements, where }: IndexShape): string =>
    [...elements.map(({ expression }) => expression), where].map((sql) => sql && fingerprint(sql)).join();
  return outline(a) === outline(b) && expressions(a) === expressions(b);
}

export function columnsOfIndex({ elements, include = [], where }: IndexShape): string[] {
  return [
    ...elements.flatMap(({ column, expression }) => column ?? columnsIn(expression)),
    ...include,
    ...columnsIn(where),
  ];
}
