import { isSameName, PUBLIC, qualify, type QualifiedName } from '../../sql/names';
import { allOf, as, relationPath, strings } from '../../sql/nodes';
import type { RangeVar } from 'libpg-query';
import type { FieldSymbol, Scope, StatementSymbol, TableSymbol, TypeSymbol } from '../symbols';
import { matchesAny } from '../ignored';

// What SQL lines and extensions add to the database, as far as the table lines need to know.

/** Extensions that add no index method, and no default operator class for Postgres's own scalar types. */
const PLAIN_EXTENSIONS =
  /^(plpgsql|pg_trgm|btree_gi(n|st)|citext|hstore|ltree|pgcrypto|uuid-ossp|unaccent|fuzzystrmatch|pg_stat_statements)$/;

export function sqlNameOfType({ model }: TypeSymbol): QualifiedName {
  return { schema: model.namespace ?? PUBLIC, name: model.sqlName };
}

/** Resolving a table asks nothing about objects of these kinds. */
const UNSEEN_BY_TABLES = /^((MATERIALIZED )?VIEW|TRIGGER|POLICY|RULE|SEQUENCE)$/;

/** All that a table and its records can depend on in the SQL lines, as a text to compare before and after an edit. */
export function sqlSeenByTables({ statements }: Scope): string {
  return JSON.stringify(statements.flatMap(partSeenByTables));
}

function partSeenByTables({ action, address, node, sql }: StatementSymbol): string[] {
  const index = as('IndexStmt', node);
  if (index) return index.unique ? [sql] : [];
  if (action === 'create' && address?.kind === 'FUNCTION') return [`FUNCTION ${address.name}`];
  return action === 'finish' || UNSEEN_BY_TABLES.test(address?.kind ?? '') ? [] : [sql];
}

/** Whether an SQL line creates an object of this kind, and of this name in any namespace. */
export function creates({ created }: Scope, kind: string, name?: string): boolean {
  return name === undefined ? created.has(kind) : (created.get(kind)?.has(name) ?? false);
}

export function hasExtension(scope: Scope, name: string): boolean {
  return scope.schema.extensions.has(name) || creates(scope, 'EXTENSION', name);
}

export function extensionsOf({ schema, created }: Scope): string[] {
  return [...schema.extensions.keys(), ...(created.get('EXTENSION') ?? [])];
}

export function hasUnknownExtension(scope: Scope): boolean {
  return !extensionsOf(scope).every((name) => PLAIN_EXTENSIONS.test(name));
}

const isTable = (table: TableSymbol, relation: RangeVar | undefined): boolean =>
  isSameName(sqlNameOfType(table), qualify(relationPath(relation)));

export function hasPartition(scope: Scope, table: TableSymbol): boolean {
  return scope.statements.some(({ node }) => {
    const created = as('CreateStmt', node) ?? as('CreateForeignTableStmt', node)?.base;
    if (created) return allOf('RangeVar', created.inhRelations).some((parent) => isTable(table, parent));
    const { relation, cmds } = as('AlterTableStmt', node) ?? {};
    return (
      isTable(table, relation) && allOf('AlterTableCmd', cmds).some(({ subtype }) => subtype === 'AT_AttachPartition')
    );
  });
}

/** Whether an SQL line makes just these fields unique. */
export function isUniqueInSql(scope: Scope, table: TableSymbol, fields: readonly FieldSymbol[]): boolean {
  return scope.statements
    .flatMap((statement) => uniqueColumnsIn(statement, table))
    .some((names) => names.length === fields.length && fields.every(({ model }) => names.includes(model?.sqlName)));
}

function uniqueColumnsIn({ node }: StatementSymbol, table: TableSymbol): (string | undefined)[][] {
  const index = as('IndexStmt', node);
  if (index?.unique && !index.whereClause && isTable(table, index.relation))
    return [allOf('IndexElem', index.indexParams).map(({ name }) => name)];
  const change = as('AlterTableStmt', node);
  if (!change || !isTable(table, change.relation)) return [];
  return allOf('AlterTableCmd', change.cmds)
    .flatMap(({ def }) => as('Constraint', def) ?? [])
    .filter(({ contype, deferrable }) => !deferrable && (contype === 'CONSTR_UNIQUE' || contype === 'CONSTR_PRIMARY'))
    .map(({ keys }) => strings(keys));
}

/** Whether `ignore@` leaves the object to someone else. */
export function isIgnored({ schema }: Scope, name: QualifiedName): boolean {
  return matchesAny(schema.ignored, name);
}
