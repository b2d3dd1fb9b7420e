import type { ATAlterConstraint, Constraint } from 'libpg-query';
import type { Check, ForeignKey, IndexElement } from '../../../catalog/model';
import { postgresChoice } from '../../../catalog/names';
import type { Deferral } from '../../../schema/model';
import { quoteIfNeeded } from '../../../schema/types/sql-type';
import type { QualifiedName } from '../../../sql/names';
import { allOf, as, pathOf, relationPath, strings } from '../../../sql/nodes';
import type { Statement } from '../../../sql/statement';
import { show } from '../../../syntax/problem';
import type { Database } from '../database-state';
import { parametersOf, setOrReset } from '../settings';
import {
  columnNamed,
  familyOf,
  isIndex,
  Refusal,
  type ColumnState,
  type DomainState,
  type Mutable,
  type PartState,
  type TableState,
} from '../state';
import { columnsIn, spellPath } from '../text/expressions';
import { expressionIn, groupAfter, indexOf, itemsAfter } from '../text/tokens';
import { addIndex, isSameIndex, readElement, requireColumns, type IndexShape } from './indexes';

const ACTIONS: Readonly<Record<string, ForeignKey['onDelete']>> = {
  r: 'restrict',
  c: 'cascade',
  n: 'set null',
  d: 'set default',
};

/** A constraint of a table, or of the column that it follows. */
export interface Declared {
  readonly node: Constraint;
  readonly column?: string | undefined;
}

/** After a column, these stand apart from the constraint that they qualify. */
const QUALIFIERS: Partial<Record<NonNullable<Constraint['contype']>, Constraint>> = {
  CONSTR_ATTR_DEFERRABLE: { deferrable: true },
  CONSTR_ATTR_DEFERRED: { deferrable: true, initdeferred: true },
  CONSTR_ATTR_NOT_ENFORCED: { is_enforced: false },
};

export function declaredAfter(column: string, constraints: readonly Constraint[]): Declared[] {
  const nodes: Constraint[] = [];
  for (const node of constraints) {
    if (!node.contype?.startsWith('CONSTR_ATTR_')) nodes.push(node);
    else nodes.push({ ...nodes.pop(), ...QUALIFIERS[node.contype] });
  }
  return nodes.map((node) => ({ node, column }));
}

function deferralOf({
  deferrable,
  initdeferred,
}: Pick<Constraint, 'deferrable' | 'initdeferred'>): Deferral | undefined {
  return initdeferred ? 'deferred' : deferrable ? 'immediate' : undefined;
}

/** In Postgres's order, which decides the names that it gives. In a new table, all are valid. */
export function addConstraints(
  database: Database,
  statement: Statement,
  table: TableState,
  declared: readonly Declared[],
  how: 'new' | 'all' | 'only',
): void {
  const of = (...types: Constraint['contype'][]): Declared[] =>
    types.flatMap((type) => declared.filter(({ node }) => node.contype === type));
  const family = how === 'only' ? [table] : familyOf(table);
  for (const { node, column } of of('CONSTR_NOTNULL'))
    addNotNull(node.is_no_inherit ? [table] : family, column ?? strings(node.keys)[0] ?? '', node, how === 'new');
  for (const { node } of of('CONSTR_CHECK')) {
    const check = readCheck(database, statement, node, table);
    addCheck(database, table, how === 'new' ? { ...check, notValid: undefined } : check);
  }
  const keys: { shape: IndexShape; name: string | undefined }[] = [];
  const others = declared.filter(({ node }) => node.contype === 'CONSTR_UNIQUE' || node.contype === 'CONSTR_EXCLUSION');
  for (const { node, column } of [...of('CONSTR_PRIMARY'), ...others]) {
    const key = { shape: readKey(database, statement, table, { node, column }), name: node.conname ?? node.indexname };
    // Postgres makes one of two that are the same.
    const match = keys.find(
      ({ shape }) => isSameIndex(shape, key.shape) && deferralIn(shape) === deferralIn(key.shape),
    );
    if (match) match.name ??= key.name;
    else keys.push(key);
  }
  for (const { shape, name } of keys) {
    addIndex(database, table, shape, name, how !== 'only');
    for (const { column = '' } of shape.kind === 'primary key' ? shape.elements : [])
      addNotNull(family, column, {}, true);
  }
  for (const key of of('CONSTR_FOREIGN')) addForeignKey(database, table, key, how === 'new');
}

const deferralIn = (shape: IndexShape): Deferral | undefined => (shape.kind === 'index' ? undefined : shape.deferrable);

export function usualNotNullName(table: QualifiedName, column: string): string {
  return postgresChoice(table.name, column, 'not_null');
}

/** The first of the tables is the one that the statement names. */
export function addNotNull(tables: readonly TableState[], name: string, node: Constraint, isValid: boolean): void {
  const [table] = tables;
  if (!table) return;
  requireColumns(table, [name]);
  const column = columnNamed(table, name);
  const constraint = node.conname ?? usualNotNullName(table, name);
  if (column && !column.notNull) column.notNullName = constraint;
  const isPending = !isValid && node.skip_validation === true && !column?.notNull;
  const adding = `ADD CONSTRAINT ${quoteIfNeeded(constraint)} NOT NULL ${quoteIfNeeded(name)} NOT VALID`;
  setOrReset(table.settings, `not null ${name}`, isPending && adding, `DROP CONSTRAINT ${quoteIfNeeded(constraint)}`);
  for (const member of isPending ? [] : tables) Object.assign(columnNamed(member, name) ?? {}, { notNull: true });
}

export function dropNotNull(tables: readonly TableState[], name: string): void {
  for (const table of tables) {
    table.settings.delete(`not null ${name}`);
    Object.assign(columnNamed(table, name) ?? {}, { notNull: false, notNullName: undefined });
  }
}

/** From Postgres 18 on, NOT NULL is a constraint with a name. */
export function notNullNamed(table: TableState, name: string | undefined): ColumnState | undefined {
  return table.columns.find(
    (column) => (column.notNullName ?? (column.notNull ? usualNotNullName(table, column.name) : null)) === name,
  );
}

/** `owner` is its table or its domain. */
export function readCheck(
  database: Database,
  statement: Statement,
  node: Constraint,
  owner: TableState | DomainState,
): Mutable<Check> {
  const expression = expressionIn(statement, groupAfter(statement, statement.tokenIndexAt(node.location ?? 0)));
  const columns = node.conname === undefined && owner.kind === 'table' ? columnsIn(expression) : [];
  // The table's name stands for the whole row.
  const isOneColumn = columns.length === 1 && owner.kind === 'table' && columnNamed(owner, columns[0]);
  const notEnforced = (owner.kind === 'table' && !node.is_enforced) || undefined;
  return {
    kind: 'check',
    ...database.nameOf(node.conname, owner, isOneColumn ? columns : [], 'check'),
    expression,
    noInherit: node.is_no_inherit,
    notValid: (node.skip_validation && !notEnforced) || undefined,
    notEnforced,
    origin: database.origin,
  };
}

export function addCheck(database: Database, table: TableState, check: Mutable<Check>): void {
  requireFreeName(table, check.name);
  database.addPart(table, check);
  for (const partition of table.partitionBy === undefined ? [] : familyOf(table).slice(1)) {
    const own = partition.parts.find(({ kind, name }) => kind === 'check' && name === check.name);
    if (own) database.removePart(partition, own);
  }
}

function requireFreeName(table: TableState, name: string): void {
  if (constraintNamed(table, name)) throw new Refusal(`the name ${show(name)} is taken`);
}

export function constraintNamed({ parts }: TableState, name: string | undefined): PartState | undefined {
  return parts.find((part) => part.kind !== 'index' && part.name === name);
}

function readKey(database: Database, statement: Statement, table: TableState, { node, column }: Declared): IndexShape {
  const kind =
    node.contype === 'CONSTR_PRIMARY' ? 'primary key' : node.contype === 'CONSTR_UNIQUE' ? 'unique' : 'exclusion';
  const common = { kind, deferrable: deferralOf(node), origin: database.origin } as const;
  if (node.indexname !== undefined) {
    const index = table.parts.filter(isIndex).find(({ name }) => name === node.indexname);
    if (!index) throw new Refusal(`${show(table.name)} has no index ${show(node.indexname)}`);
    database.removePart(table, index);
    const { elements, include, nullsNotDistinct, parameters, comment, copyOf } = index;
    return { ...common, elements, include, nullsNotDistinct, parameters, comment, copyOf };
  }
  const start = statement.tokenIndexAt(node.location ?? 0);
  const columns = column === undefined ? strings(node.keys) : [column];
  return {
    ...common,
    elements: node.exclusions ? exclusionElements(statement, node, start) : columns.map((name) => ({ column: name })),
    method: node.access_method === 'btree' ? undefined : node.access_method,
    include: node.including && strings(node.including),
    nullsNotDistinct: node.nulls_not_distinct,
    parameters: parametersOf(node.options),
    where: node.where_clause && expressionIn(statement, groupAfter(statement, indexOf(statement, 'where', start))),
    withoutOverlaps: node.without_overlaps,
  };
}

function exclusionElements(statement: Statement, { exclusions }: Constraint, start: number): IndexElement[] {
  const ranges = itemsAfter(statement, start);
  return allOf('List', exclusions).map(({ items: [element, operator] = [] }, index) => {
    const [symbol = '', schema = 'public'] = pathOf(operator).toReversed();
    const isFound = schema === 'public' || schema === 'pg_catalog';
    return {
      ...readElement(statement, as('IndexElem', element) ?? {}, ranges[index] ?? [0, 0]),
      operator: isFound ? symbol : `OPERATOR(${spellPath([schema])}.${symbol})`,
    };
  });
}

export function primaryColumns({ parts }: TableState): string[] {
  return parts.flatMap((part) => (part.kind === 'primary key' ? part.elements.map(({ column = '' }) => column) : []));
}

function addForeignKey(database: Database, table: TableState, { node, column }: Declared, isValid: boolean): void {
  const columns = column === undefined ? strings(node.fk_attrs) : [column];
  requireColumns(table, columns);
  const path = relationPath(node.pktable);
  const target = database.findTable(path);
  const key: Mutable<ForeignKey> = {
    kind: 'foreign key',
    ...database.nameOf(node.conname, table, columns, 'fkey'),
    columns,
    target: target ?? database.place(path),
    targetColumns: node.pk_attrs || !target ? strings(node.pk_attrs) : primaryColumns(target),
    onUpdate: ACTIONS[node.fk_upd_action ?? ''] ?? 'no action',
    onDelete: ACTIONS[node.fk_del_action ?? ''] ?? 'no action',
    setColumns: node.fk_del_set_cols && strings(node.fk_del_set_cols),
    matchFull: node.fk_matchtype === 'f' || undefined,
    hasPeriod: node.fk_with_period,
    deferrable: deferralOf(node),
    notValid: (node.skip_validation && node.is_enforced && !isValid) || undefined,
    notEnforced: !node.is_enforced || undefined,
    origin: database.origin,
  };
  requireFreeName(table, key.name);
  database.addPart(table, key);
  for (const partition of table.partitionBy === undefined ? [] : familyOf(table).slice(1))
    absorbForeignKey(database, key, partition);
}

/** A partition's foreign key that is the same as its parent's becomes a part of that. */
export function absorbForeignKey(database: Database, key: ForeignKey, partition: TableState): void {
  const outline = (other: ForeignKey): string =>
    JSON.stringify([
      other.target.schema,
      other.target.name,
      other.columns,
      other.targetColumns,
      other.onUpdate,
      other.onDelete,
      other.deferrable,
    ]);
  const own = partition.parts.find((part) => part.kind === 'foreign key' && outline(part) === outline(key));
  if (own) database.removePart(partition, own);
}

export function alterConstraint(table: TableState, change: ATAlterConstraint): void {
  const key = constraintNamed(table, change.conname);
  if (key?.kind !== 'foreign key')
    throw new Refusal(`${show(table.name)} has no foreign key ${show(change.conname ?? '')}`);
  if (change.alterDeferrability) key.deferrable = deferralOf(change);
  if (change.alterEnforceability)
    Object.assign(key, { notEnforced: !change.is_enforced || undefined, notValid: undefined });
}
