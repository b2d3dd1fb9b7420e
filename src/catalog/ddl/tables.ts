import type { QualifiedName } from '../../sql/names';
import type { Syntax } from '../dialect';
import type { Column, Constraint, Key, Table } from '../model';
import { postgresChoice } from '../names';
import { addConstraint, constraintBody, constraintDefinition, createIndex } from './constraints';

export const INDENT = '    ';

/** The statements for a table with all its constraints, comments and indexes. To leave some for later, pass a copy without them. */
export function createTable(table: Table, syntax: Syntax): string {
  const key = columnKey(table);
  const keyColumn = key?.elements[0]?.column;
  const lines = table.columns.map((column) =>
    columnDefinition(column, table, syntax, column.name === keyColumn ? key : undefined),
  );
  const twins = syntax.mergesTwinKeys ? laterTwins(table) : [];
  for (const constraint of table.constraints)
    if (constraint !== key && !twins.includes(constraint)) lines.push(tableConstraint(constraint, table, syntax));
  let statement = `CREATE TABLE ${syntax.quoteTable(table)}`;
  const body = lines.length > 0 ? ` (\n${INDENT}${lines.join(`,\n${INDENT}`)}\n)` : '';
  const { partitionOf, partitionBy } = table;
  statement += partitionOf
    ? ` PARTITION OF ${syntax.quoteTable(partitionOf.parent)}${body} ${partitionOf.bound}`
    : body || ' ()';
  if (table.inherits) statement += ` INHERITS (${table.inherits.map(syntax.quoteTable).join(', ')})`;
  if (partitionBy !== undefined) statement += ` PARTITION BY ${partitionBy}`;
  let statements = syntax.finishTable(statement, table);
  for (const twin of twins) statements += `\n${addConstraint(table, twin, syntax)}`;
  for (const index of table.indexes) statements += `\n${createIndex(table, index, syntax)}`;
  return statements;
}

function laterTwins({ constraints }: Table): Constraint[] {
  const keys = constraints.filter((constraint) => constraint.kind !== 'check' && constraint.kind !== 'foreign key');
  if (keys.length < 2) return [];
  const seen = new Set<string>();
  return keys.filter(({ elements, include = [], deferrable }) => {
    const shape = JSON.stringify([elements.map(({ column }) => column), include, deferrable]);
    return seen.size === seen.add(shape).size;
  });
}

/** The primary key, if it is simple enough to stand on the line of its column. */
export function columnKey({ constraints: [key], columns }: Table): Key | undefined {
  if (key?.kind !== 'primary key') return undefined;
  return key.elements.length === 1 &&
    columns.some(({ name }) => name === key.elements[0]?.column) &&
    !key.include?.length &&
    !key.parameters?.length &&
    !key.deferrable
    ? key
    : undefined;
}

/** `key` is the primary key, if it is to stand on this line. */
export function columnDefinition(column: Column, table: QualifiedName, syntax: Syntax, key?: Key): string {
  const { collation, computed } = column;
  let definition = `${syntax.quoteName(column.name)} ${syntax.columnType?.(column, table) ?? column.type}`;
  if (collation !== undefined) definition += ` COLLATE ${collation}`;
  if (computed)
    definition += ` GENERATED ALWAYS AS (${computed.expression}) ${computed.isVirtual ? 'VIRTUAL' : 'STORED'}`;
  if (!key || syntax.needsNotNullOnKeys) definition += column.notNull ? ' NOT NULL' : computed ? '' : ' NULL';
  if (column.default !== undefined) definition += ` DEFAULT ${column.default}`;
  if (key) {
    if (!hasUsualName(key, table)) definition += ` CONSTRAINT ${syntax.quoteName(key.name)}`;
    definition += ` PRIMARY KEY${syntax.afterPrimaryKey?.(column) ?? ''}`;
  }
  return syntax.finishColumn?.(definition, column) ?? definition;
}

export function tableConstraint(constraint: Constraint, table: Table, syntax: Syntax): string {
  return constraint.kind === 'primary key' && hasUsualName(constraint, table)
    ? constraintBody(constraint, syntax)
    : constraintDefinition(constraint, syntax);
}

function hasUsualName(key: Key, table: QualifiedName): boolean {
  return key.name === postgresChoice(table.name, undefined, 'pkey');
}
