import type { InsertStmt, Node, RangeVar } from 'libpg-query';
import { count, show, type Span } from '../../syntax/problem';
import { baseOf, defaultOf, type Column, type DumpTable, type RawCell } from '../database';
import { leftOut } from '../notes';
import { constantOf } from '../sql/constants';
import { allOf, as } from '../../sql/nodes';
import type { Statement } from '../../sql/statement';
import { draw, sequenceDrawnBy } from './sequences';
import type { Session } from './session';

/** The table that rows go into, and the columns that they give. */
export interface Destination {
  readonly table: DumpTable;
  readonly given: readonly Column[];
  readonly others: readonly Column[];
}

export function destinationOf(
  session: Session,
  statement: Statement,
  relation: RangeVar | undefined,
  names: readonly string[],
  otherwise: (columns: Column[]) => Column[],
): Destination | undefined {
  const table = session.tableFor(statement, relation);
  if (!table) return undefined;
  const missing = names.find((name) => !table.columns.has(name));
  if (missing !== undefined) {
    const why = `${show(table.name)} has no column ${show(missing)}`;
    return void session.notes.add(leftOut(statement.span, 'This statement', why), table);
  }
  const all = [...table.columns.values()];
  const given = new Set(names.length > 0 ? names.flatMap((name) => table.columns.get(name) ?? []) : otherwise(all));
  return { table, given: [...given], others: all.filter((column) => !given.has(column)) };
}

/** `cellAt` gives the value for a column, by its place among those that are given. */
export function addRow(
  session: Session,
  { table, given, others }: Destination,
  span: Span,
  width: number,
  cellAt: (index: number, column: Column) => RawCell,
): void {
  if (width !== given.length) {
    const why = `it has ${count(width, 'value')} for ${count(given.length, 'column')}`;
    return session.notes.add(leftOut(span, `This row of ${show(table.name)}`, why), table);
  }
  const cells = new Array<RawCell>(table.slots);
  given.forEach((column, index) => (cells[column.slot] = cellAt(index, column)));
  for (const column of others) cells[column.slot] = defaultCell(session, column);
  table.rows.push({ span, cells });
}

export function defaultCell(session: Session, column: Column): RawCell {
  if (column.sequence && !column.sequence.dropped) return draw(column.sequence);
  const expression = column.formula ?? defaultOf(column);
  if (!expression) return null;
  const constant = constantOf(expression.node, baseOf(column.type), (name) => session.typeOf(name));
  return constant === undefined ? { unknown: expression } : constant;
}

export function insert(node: InsertStmt, session: Session, statement: Statement): void {
  const query = as('SelectStmt', node.selectStmt);
  const lists = query ? allOf('List', query.valuesLists).map(({ items = [] }) => items) : [[]];
  const targets = allOf('ResTarget', node.cols);
  const names = targets.map(({ name = '' }) => name);
  const destination = destinationOf(session, statement, node.relation, names, (all) => all.slice(0, lists[0]?.length));
  if (!destination) return;
  const { table } = destination;
  if (lists.length === 0 || query?.limitCount || targets.some(({ indirection }) => indirection))
    return session.notes.add(
      leftOut(statement.span, `This INSERT into ${show(table.name)}`, 'it takes computing'),
      table,
    );
  if (node.onConflictClause?.action === 'ONCONFLICT_UPDATE')
    session.notes.add(
      leftOut(statement.spanAt(node.onConflictClause.location), 'This DO UPDATE', 'it is not run'),
      table,
    );
  for (const values of lists) {
    const [first] = Object.values(values[0] ?? {}) as ({ location?: number } | undefined)[];
    const span = statement.spanAt(first?.location);
    addRow(session, destination, span, values.length, (index, column) => cellOf(session, column, values[index], span));
  }
}

function cellOf(session: Session, column: Column, node: Node | undefined, span: Span): RawCell {
  if (!node || 'SetToDefault' in node) return defaultCell(session, column);
  const constant = constantOf(node, baseOf(column.type), (name) => session.typeOf(name));
  if (constant !== undefined) return constant;
  const sequence = sequenceDrawnBy(session, node, span);
  return sequence ? draw(sequence) : { unknown: node };
}
