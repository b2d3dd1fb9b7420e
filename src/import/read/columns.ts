import type { ColumnDef, Node } from 'libpg-query';
import { show } from '../../syntax/problem';
import type { Column, DumpTable } from '../database';
import { leftOut } from '../notes';
import { allOf, strings } from '../../sql/nodes';
import type { Statement } from '../../sql/statement';
import { addConstraint } from './constraints';
import { readExpression } from './expression';
import { addOwnSequence, sequenceDrawnBy } from './sequences';
import type { Session } from './session';

const SERIALS: ReadonlyMap<string, string> = new Map([
  ['smallserial', 'int2'],
  ['serial2', 'int2'],
  ['serial', 'int4'],
  ['serial4', 'int4'],
  ['bigserial', 'int8'],
  ['serial8', 'int8'],
]);

export function appendColumn(table: DumpTable, column: Omit<Column, 'slot'>): Column {
  const appended = { ...column, slot: table.slots++ };
  table.columns.set(appended.name, appended);
  return appended;
}

/** Adds a column without its constraints, which may name later columns. One that is inherited is there already. */
export function declareColumn(session: Session, statement: Statement, table: DumpTable, node: ColumnDef): Column {
  const name = node.colname ?? '';
  const type = session.typeOf(node.typeName);
  const serial = SERIALS.get(type.name);
  const column =
    table.columns.get(name) ??
    appendColumn(table, {
      name,
      span: statement.spanAt(node.location),
      type: serial ? { ...type, name: serial } : type,
      required: false,
    });
  if (serial) addOwnSequence(session, table, column);
  setCollation(column, node);
  if (node.compression ?? node.storage_name)
    table.remarks.push(leftOut(column.span, `The storage setting of ${show(name)}`));
  return column;
}

export function setCollation(column: Column, { collClause }: ColumnDef): void {
  const name = strings(collClause?.collname).at(-1);
  column.collation = name === 'default' ? undefined : name;
}

export function constrainColumn(
  session: Session,
  statement: Statement,
  table: DumpTable,
  column: Column,
  node: ColumnDef,
): void {
  const constraints = allOf('Constraint', node.constraints);
  constraints.forEach((constraint, index) => {
    const { contype, raw_expr: expression, location = 0 } = constraint;
    if (contype === 'CONSTR_DEFAULT') {
      const later = [constraints[index + 1]?.location ?? 0, node.collClause?.location ?? 0];
      setDefault(session, statement, column, expression, Math.min(...later.filter((next) => next > location)));
    } else if (contype === 'CONSTR_IDENTITY') {
      addOwnSequence(session, table, column, constraint.options);
      column.identity = true;
    } else if (contype === 'CONSTR_GENERATED' && expression) {
      column.formula = readExpression(session, statement, expression, table);
    } else {
      addConstraint(session, statement, table, constraint, column);
    }
  });
}

export function setDefault(
  session: Session,
  statement: Statement,
  column: Column,
  node: Node | undefined,
  next?: number,
): void {
  column.sequence = node && sequenceDrawnBy(session, node, column.span);
  column.default = node && !column.sequence ? readExpression(session, statement, node, undefined, next) : undefined;
}

export function dropColumn(session: Session, table: DumpTable, column: Column): void {
  column.dropped = true;
  table.columns.delete(column.name);
  table.constraints = table.constraints.filter(({ columns }) => !columns.includes(column));
  if (column.sequence?.owner === column) session.drop(column.sequence);
}
