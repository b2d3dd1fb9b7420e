import type { CreateStmt, PartitionSpec, TableLikeClause } from 'libpg-query';
import type { Origin } from '../../../catalog/model';
import type { QualifiedName } from '../../../sql/names';
import { allOf, as, relationPath, strings } from '../../../sql/nodes';
import type { Statement } from '../../../sql/statement';
import { show } from '../../../syntax/problem';
import { TEMPORARY, type Database } from '../database-state';
import { addOwnSequence } from '../sequences';
import { setAccessMethod, setParameters, setRowType, setTablespace, setUnlogged } from '../settings';
import { isIndex, Refusal, type TableState } from '../state';
import { groupAfter, lineOf } from '../text/tokens';
import { typeText } from '../text/types';
import { appendColumn, declareColumn, inheritColumn } from './columns';
import { addCheck, addConstraints, constraintNamed, type Declared } from './constraints';
import { addIndex } from './indexes';
import { attachPartition, inherit, inheritedParts, readBound } from './inheritance';

/** The bits of LIKE's INCLUDING options. */
const INCLUDING = {
  comments: 1,
  compression: 2,
  checks: 4,
  defaults: 8,
  generated: 16,
  identity: 32,
  indexes: 64,
  storage: 256,
} as const;

export function newTable({ schema, name }: QualifiedName, origin: Origin | undefined): TableState {
  return {
    kind: 'table',
    schema,
    name,
    origin,
    columns: [],
    parts: [],
    parents: [],
    children: new Set(),
    settings: new Map(),
    records: [],
    slots: 0,
  };
}

export function createTable(node: CreateStmt, database: Database, statement: Statement): void {
  const path = relationPath(node.relation);
  const persistence = node.relation?.relpersistence;
  const name = database.place(persistence === 't' ? [TEMPORARY, ...path.slice(-1)] : path);
  if (node.if_not_exists && database.hasRelation(name)) return;
  const parents = allOf('RangeVar', node.inhRelations).map((relation) => database.tableFor(relationPath(relation)));
  const likes = new Map(
    allOf('TableLikeClause', node.tableElts).map((like) => [like, database.tableFor(relationPath(like.relation))]),
  );
  const rowType = node.ofTypename && database.findType(strings(node.ofTypename.names));
  if (node.ofTypename && rowType?.kind !== 'composite')
    throw new Refusal(`${show(typeText(node.ofTypename))} is not created above`);

  const table = newTable(name, database.origin);
  database.add(table);
  table.partitionBy = node.partspec && readPartitioning(statement, node.partspec);
  table.bound = node.partbound && readBound(statement, node.partbound);
  setUnlogged(table, persistence === 'u');
  setParameters(table.settings, node.options);
  setTablespace(table, node.tablespacename ?? database.variables.get('default_tablespace'));
  setAccessMethod(
    table,
    node.accessMethod ?? (node.partspec ? undefined : database.variables.get('default_table_access_method')),
  );
  setRowType(table, node.ofTypename && typeText(node.ofTypename));
  for (const { name, type, collation } of rowType?.kind === 'composite' ? rowType.attributes : [])
    appendColumn(table, { name, type, collation, notNull: false, origin: table.origin });
  for (const parent of parents) {
    for (const column of parent.columns) inheritColumn(table, column);
    if (table.bound === undefined) inherit(parent, table);
    else attachPartition(database, parent, table, table.bound);
  }
  const declared = (node.tableElts ?? []).flatMap((element): Declared[] => {
    const [like, column, constraint] = [
      as('TableLikeClause', element),
      as('ColumnDef', element),
      as('Constraint', element),
    ];
    const source = like && likes.get(like);
    if (like && source) copyColumns(database, source, table, like);
    return column ? declareColumn(database, statement, table, column) : constraint ? [{ node: constraint }] : [];
  });
  addConstraints(database, statement, table, declared, 'new');
  for (const [like, source] of likes) copyParts(database, source, table, like);
  if (table.bound === undefined) return;
  for (const { name } of inheritedParts(table)) {
    const own = constraintNamed(table, name);
    if (own?.kind === 'check') database.removePart(table, own);
  }
}

function readPartitioning(
  statement: Statement,
  { strategy = 'PARTITION_STRATEGY_LIST', location = 0 }: PartitionSpec,
): string {
  const key = lineOf(statement, groupAfter(statement, statement.tokenIndexAt(location)));
  return `${strategy.replace('PARTITION_STRATEGY_', '').toLowerCase()} ${key}`;
}

function copyColumns(
  database: Database,
  source: TableState,
  table: TableState,
  { options = 0 }: TableLikeClause,
): void {
  for (const original of source.columns) {
    const column = inheritColumn(table, {
      ...original,
      default: options & INCLUDING.defaults ? original.default : undefined,
    });
    column.isLocal = true;
    if (!(options & INCLUDING.generated)) column.computed = undefined;
    if (options & INCLUDING.comments) column.comment = original.comment;
    for (const key of ['storage', 'compression'] as const) {
      const setting = original.settings.get(key);
      if (setting && options & INCLUDING[key]) column.settings.set(key, setting);
    }
    if (!(options & INCLUDING.identity) || !original.identity) continue;
    const sequence = addOwnSequence(database, table, column);
    // Postgres copies the bounds, but not the type.
    const { start, increment, min, max, cache, cycle } = original.identity.sequence;
    Object.assign(sequence, { type: 'bigint', start, increment, min, max, cache, cycle, next: start });
    column.identity = { generated: original.identity.generated, sequence };
  }
}

function copyParts(database: Database, source: TableState, table: TableState, { options = 0 }: TableLikeClause): void {
  for (const part of [...inheritedParts(source), ...source.parts]) {
    const copy = { comment: options & INCLUDING.comments ? part.comment : undefined, origin: table.origin };
    if (part.kind === 'check' && options & INCLUDING.checks && !constraintNamed(table, part.name))
      addCheck(database, table, { ...part, ...copy, notValid: undefined });
    else if (isIndex(part) && options & INCLUDING.indexes)
      addIndex(database, table, { ...part, ...copy, copyOf: undefined }, undefined, false);
  }
}
