import type { Deferral } from '../../schema/model';
import type { QualifiedName } from '../../sql/names';
import type { Syntax } from '../dialect';
import type { Constraint, ForeignKey, Index, IndexElement, Key } from '../model';

const ACTIONS = {
  cascade: 'CASCADE',
  restrict: 'RESTRICT',
  'set null': 'SET NULL',
  'set default': 'SET DEFAULT',
  'no action': 'NO ACTION',
} as const;

export function columnList(columns: readonly string[], { quoteName }: Syntax): string {
  return `(${columns.length === 1 ? quoteName(columns[0] ?? '') : columns.map(quoteName).join(', ')})`;
}

/** What follows `CONSTRAINT name`. */
export function constraintBody(constraint: Constraint, syntax: Syntax): string {
  switch (constraint.kind) {
    case 'check':
      return `CHECK (${constraint.expression})${constraint.noInherit ? ' NO INHERIT' : ''}${notValid(constraint)}`;
    case 'foreign key':
      return foreignKeyBody(constraint, syntax);
    default:
      return keyBody(constraint, syntax);
  }
}

export function constraintDefinition(constraint: Constraint, syntax: Syntax): string {
  return `CONSTRAINT ${syntax.quoteName(constraint.name)} ${constraintBody(constraint, syntax)}`;
}

export function addConstraint(table: QualifiedName, constraint: Constraint, syntax: Syntax): string {
  return `ALTER TABLE ${syntax.quoteTable(table)} ADD ${constraintDefinition(constraint, syntax)};`;
}

export function createIndex(table: QualifiedName, index: Index, syntax: Syntax): string {
  const head = `CREATE ${index.unique ? 'UNIQUE ' : ''}INDEX ${syntax.quoteName(index.name)} ON ${syntax.quoteTable(table)}`;
  return `${head} ${indexBody(index, syntax)};`;
}

/** What follows `ON table`. */
export function indexBody(index: Index, syntax: Syntax): string {
  const where = index.where === undefined ? '' : ` WHERE (${index.where})`;
  return `${elementList(index, syntax)}${include(index, syntax)}${nullsNotDistinct(index)}${parameters(index)}${where}`;
}

function keyBody(key: Key, syntax: Syntax): string {
  const head =
    key.kind === 'exclusion' ? 'EXCLUDE' : key.kind === 'unique' ? `UNIQUE${nullsNotDistinct(key)}` : 'PRIMARY KEY';
  const where = key.where === undefined ? '' : ` WHERE (${key.where})`;
  const elements = elementList(key, syntax).replace(/\)$/, key.withoutOverlaps ? ' WITHOUT OVERLAPS)' : ')');
  return `${head} ${elements}${include(key, syntax)}${parameters(key)}${where}${deferral(key.deferrable)}`;
}

function foreignKeyBody(key: ForeignKey, syntax: Syntax): string {
  const list = key.hasPeriod ? listWithPeriod : columnList;
  // Only the key of a table that is not known here has no columns.
  const target = `${syntax.quoteTable(key.target)}${key.targetColumns.length > 0 ? ` ${list(key.targetColumns, syntax)}` : ''}${key.matchFull ? ' MATCH FULL' : ''}`;
  const onDelete = ACTIONS[key.onDelete] + (key.setColumns ? ` ${columnList(key.setColumns, syntax)}` : '');
  const actions = `ON UPDATE ${ACTIONS[key.onUpdate]} ON DELETE ${onDelete}`;
  return `FOREIGN KEY ${list(key.columns, syntax)} REFERENCES ${target} ${actions}${deferral(key.deferrable)}${notValid(key)}`;
}

function listWithPeriod(columns: readonly string[], { quoteName }: Syntax): string {
  const names = columns.map(quoteName);
  return `(${names.with(-1, `PERIOD ${names.at(-1)}`).join(', ')})`;
}

function elementList({ method, elements }: Key | Index, syntax: Syntax): string {
  const list = `(${elements.map((element) => elementSql(element, syntax)).join(', ')})`;
  return method === undefined ? list : `USING ${/^[a-z_]+$/.test(method) ? method : syntax.quoteName(method)} ${list}`;
}

function elementSql(element: IndexElement, syntax: Syntax): string {
  const { column, expression = '', collation, operatorClass, descending, nulls, operator } = element;
  let sql = column === undefined ? `(${expression})` : syntax.quoteName(column);
  if (collation !== undefined) sql += ` COLLATE ${collation}`;
  if (operatorClass !== undefined) sql += ` ${operatorClass}`;
  if (descending) sql += ' DESC';
  if (nulls) sql += ` NULLS ${nulls.toUpperCase()}`;
  return operator === undefined ? sql : `${sql} WITH ${operator}`;
}

function include({ include: columns }: Key | Index, syntax: Syntax): string {
  return columns?.length ? ` INCLUDE ${columnList(columns, syntax)}` : '';
}

function nullsNotDistinct(index: Key | Index): string {
  return index.nullsNotDistinct ? ' NULLS NOT DISTINCT' : '';
}

function parameters(index: Key | Index): string {
  return index.parameters?.length ? ` WITH (${index.parameters.join(', ')})` : '';
}

export function deferral(deferrable: Deferral | undefined): string {
  return deferrable ? ` DEFERRABLE INITIALLY ${deferrable.toUpperCase()}` : '';
}

function notValid(constraint: Pick<ForeignKey, 'notValid' | 'notEnforced'>): string {
  return constraint.notEnforced ? ' NOT ENFORCED' : constraint.notValid ? ' NOT VALID' : '';
}
