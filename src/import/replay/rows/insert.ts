import type { InsertStmt, Node, RangeVar } from 'libpg-query';
import { allOf, as, objectsIn, relationPath } from '../../../sql/nodes';
import type { Statement } from '../../../sql/statement';
import { count, show, type Span } from '../../../syntax/problem';
import { leftOut } from '../../notes';
import type { RawCell } from '../../rows';
import type { Database } from '../database-state';
import { columnNamed, familyOf, Refusal, type ColumnState, type TableState } from '../state';
import { requireColumns } from '../tables/indexes';
import { endOfItem, expressionIn } from '../text/tokens';
import { cellOf, defaultCell } from './cells';

/** The table that rows go into, and the columns that they give. */
export interface Destination {
  readonly table: TableState;
  readonly given: readonly ColumnState[];
  readonly others: readonly ColumnState[];
}

/** Marks the rows as no longer those that Postgres would have. */
export function refuseChange(database: Database, table: TableState, why: string): never {
  for (const member of familyOf(table)) member.unappliedAt = database.span.start;
  throw new Refusal(why);
}

export function destinationOf(
  database: Database,
  relation: RangeVar | undefined,
  names: readonly string[],
  otherwise: (columns: ColumnState[]) => ColumnState[],
): Destination {
  const table = database.tableFor(relationPath(relation));
  requireColumns(table, names);
  const given = new Set(
    names.length > 0 ? names.flatMap((name) => columnNamed(table, name) ?? []) : otherwise(table.columns),
  );
  return { table, given: [...given], others: table.columns.filter((column) => !given.has(column)) };
}

/** `cellAt` gives the value for a column, by its place among those that are given. */
export function addRow(
  database: Database,
  { table, given, others }: Destination,
  span: Span,
  width: number,
  cellAt: (index: number, column: ColumnState) => RawCell,
): void {
  if (width !== given.length) {
    const why = `it has ${count(width, 'value')} for ${count(given.length, 'column')}`;
    return database.notes.add(leftOut(span, `This row of ${show(table.name)}`, why));
  }
  const cells = new Array<RawCell>(table.slots);
  given.forEach((column, index) => (cells[column.slot] = cellAt(index, column)));
  for (const column of others) cells[column.slot] = defaultCell(database, table, column);
  const missing = table.columns.find(({ notNull, slot }) => notNull && cells[slot] === null);
  // A trigger may fill it in.
  if (!missing || database.objectsAt({ space: 'relation', schema: table.schema, name: table.name }).length > 0)
    table.records.push({ span, cells });
  else database.notes.add(leftOut(span, `This row of ${show(table.name)}`, `${show(missing.name)} cannot be null`));
}

export function insert(node: InsertStmt, database: Database, statement: Statement): void {
  const query = as('SelectStmt', node.selectStmt);
  const isOneRow =
    query?.targetList &&
    !query.fromClause &&
    !query.whereClause &&
    !/"FuncCall"/.test(JSON.stringify(query.targetList));
  const selected = isOneRow ? [allOf('ResTarget', query.targetList).flatMap(({ val }) => val ?? [])] : undefined;
  const lists = selected ?? (query ? allOf('List', query.valuesLists).map(({ items = [] }) => items) : [[]]);
  const targets = allOf('ResTarget', node.cols);
  const names = targets.map(({ name = '' }) => name);
  const destination = destinationOf(database, node.relation, names, (all) => all.slice(0, lists[0]?.length));
  const { table } = destination;
  if (lists.length === 0 || query?.limitCount || targets.some(({ indirection }) => indirection))
    refuseChange(database, table, 'it is not a constant');
  if (node.onConflictClause?.action === 'ONCONFLICT_UPDATE') {
    table.unappliedAt = database.span.start;
    database.notes.add(leftOut(statement.spanAt(node.onConflictClause.location), 'This DO UPDATE', 'it is not run'));
  }
  for (const values of lists) {
    const span = statement.spanAt(locationOf(values[0]));
    addRow(database, destination, span, values.length, (index, column) =>
      valueCell(database, statement, table, column, values[index]),
    );
  }
}

function locationOf(node: Node | undefined): number | undefined {
  return (Object.values(node ?? {})[0] as { location?: number } | undefined)?.location;
}

export function valueCell(
  database: Database,
  statement: Statement,
  table: TableState,
  column: ColumnState,
  node: Node | undefined,
): RawCell {
  if (!node || 'SetToDefault' in node) return defaultCell(database, table, column);
  return cellOf(database, column, node, () => {
    // Only a plain call, such as now(), is likely to be what a default says too.
    if (!('FuncCall' in node || 'SQLValueFunction' in node) || objectsIn(node).some((object) => 'ColumnRef' in object))
      return undefined;
    const start = statement.tokenIndexAt(locationOf(node) ?? 0);
    return expressionIn(statement, [start, 'FuncCall' in node ? endOfItem(statement, start + 2) + 1 : start + 1]);
  });
}
