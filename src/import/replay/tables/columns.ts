import type { ColumnDef, Constraint, Node } from 'libpg-query';
import { nextValue } from '../../../catalog/ddl/sequences';
import type { Column } from '../../../catalog/model';
import { isBuiltIn, isSameSqlType, isSerialName, readSqlType } from '../../../schema/types/sql-type';
import { allOf, as, objectsIn, strings } from '../../../sql/nodes';
import type { Statement } from '../../../sql/statement';
import type { Database } from '../database-state';
import { addOwnSequence } from '../sequences';
import { setCompression, setStorage } from '../settings';
import { columnNamed, type ColumnState, type TableState } from '../state';
import { collationOf } from '../text/expressions';
import { endOfItem, expressionIn, groupAfter, textAt } from '../text/tokens';
import { typeText } from '../text/types';
import { declaredAfter, usualNotNullName, type Declared } from './constraints';

export function appendColumn(
  table: TableState,
  column: Omit<Column, 'sequence' | 'settings'>,
  isLocal = true,
): ColumnState {
  // With one shape for all columns, this and what reads them is several times faster than with a spread.
  const appended: ColumnState = {
    name: column.name,
    type: column.type,
    collation: column.collation,
    notNull: column.notNull,
    notNullName: column.notNullName,
    default: column.default,
    computed: column.computed,
    comment: column.comment,
    origin: column.origin,
    isLocal,
    identity: undefined,
    slot: table.slots++,
    settings: new Map(),
  };
  table.columns.push(appended);
  return appended;
}

/** Gives a table the column of a parent, unless it has one of that name. */
export function inheritColumn(table: TableState, original: ColumnState): ColumnState {
  const { name, type, collation, notNull, computed } = original;
  const column =
    columnNamed(table, name) ??
    appendColumn(table, { name, type, collation, notNull, computed, origin: table.origin }, false);
  column.notNull ||= notNull;
  column.default ??= original.default;
  return column;
}

/** Adds a column, or adds to one that is inherited. Gives its constraints, which may name later columns. */
export function declareColumn(
  database: Database,
  statement: Statement,
  table: TableState,
  node: ColumnDef,
): Declared[] {
  const name = node.colname ?? '';
  const origin = database.source !== 'schema' ? statement.spanAt(node.location) : database.origin;
  const column =
    columnNamed(table, name) ?? appendColumn(table, { name, type: typeText(node.typeName), notNull: false, origin });
  if (table.bound === undefined) column.isLocal = true;
  column.collation = collationOf(node.collClause?.collname) ?? column.collation;
  if (node.storage_name) setStorage(column, node.storage_name);
  if (node.compression) setCompression(column, node.compression);
  if (isSerialName(strings(node.typeName?.names).join('.')))
    column.default = nextValue(addOwnSequence(database, table, column));
  const constraints = allOf('Constraint', node.constraints);
  for (const constraint of constraints) {
    const { contype, raw_expr: expression } = constraint;
    if (contype === 'CONSTR_DEFAULT')
      column.default = readDefault(statement, column.type, expression, [...constraints, node.collClause]);
    else if (contype === 'CONSTR_IDENTITY') addIdentity(database, table, column, constraint);
    else if (contype === 'CONSTR_GENERATED') {
      const range = groupAfter(statement, statement.tokenIndexAt(constraint.location ?? 0));
      column.computed = { expression: expressionIn(statement, range), isVirtual: constraint.generated_kind === 'v' };
    }
  }
  if (column.notNull)
    column.notNullName =
      constraints.find(({ contype }) => contype === 'CONSTR_NOTNULL')?.conname ?? usualNotNullName(table, name);
  return declaredAfter(name, constraints);
}

export function addIdentity(database: Database, table: TableState, column: ColumnState, node: Constraint): void {
  const sequence = addOwnSequence(database, table, column, node.options);
  column.identity = { generated: node.generated_when === 'a' ? 'always' : 'by default', sequence };
}

/** Where an expression starts, after its keyword. */
export function startOfExpression(statement: Statement, node: Node, keyword: string): number {
  const locations = objectsIn(node).map((object) => (object as { location?: number }).location ?? -1);
  let start = statement.tokenIndexAt(
    locations.reduce((first, location) => (location >= 0 && location < first ? location : first), Infinity),
  );
  while (start > 0 && textAt(statement, start - 1).toLowerCase() !== keyword) start--;
  return start;
}

/** What follows DEFAULT, up to the next of the `others`. Undefined for a NULL that Postgres does not keep. */
export function readDefault(
  statement: Statement,
  type: string,
  node: Node | undefined,
  others: readonly ({ location?: number } | undefined)[] = [],
): string | undefined {
  if (!node) return undefined;
  const cast = as('TypeCast', node);
  const own = readSqlType(type);
  // Where NULL must first be fitted to a length or a domain, it is an expression like any other.
  const isPlain =
    isBuiltIn(own) && own.modifiers.length === 0 && (!cast || isSameSqlType(readSqlType(typeText(cast.typeName)), own));
  if (isPlain && as('A_Const', cast?.arg ?? node)?.isnull) return undefined;
  const start = startOfExpression(statement, node, 'default');
  const later = others.map((other) => statement.tokenIndexAt(other?.location ?? 0)).filter((index) => index > start);
  return expressionIn(statement, [start, Math.min(endOfItem(statement, start), ...later)]);
}
