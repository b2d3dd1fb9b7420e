import type { Node } from 'libpg-query';
import { isSameName, PUBLIC, qualify, type QualifiedName } from '../../sql/names';
import { allOf, as, relationPath, strings } from '../../sql/nodes';
import { error, show } from '../../syntax/problem';
import type { Scope, StatementSymbol, TableSymbol } from '../symbols';
import { readSqlType } from '../types/sql-type';

/** A table or a view that a statement is about, and the columns that it names there without an expression. */
export interface Target extends QualifiedName {
  readonly columns: readonly string[];
}

/** Only where a column cannot be anything but that table's own. */
export function targetOf({ node, address }: StatementSymbol): Target | undefined {
  if ('CommentStmt' in node && address?.kind === 'COLUMN' && address.on)
    return { ...address.on, columns: [address.name] };
  if ('CommentStmt' in node && address?.kind === 'TABLE') return { ...address, columns: [] };
  const index = as('IndexStmt', node);
  const relation = index?.relation ?? as('CreateTrigStmt', node)?.relation ?? as('AlterTableStmt', node)?.relation;
  return relation && { ...qualify(relationPath(relation)), columns: columnsIn(node) };
}

function columnsIn(node: Node): string[] {
  const { indexParams = [], indexIncludingParams = [] } = as('IndexStmt', node) ?? {};
  const indexed = allOf('IndexElem', [...indexParams, ...indexIncludingParams]).flatMap(({ name }) => name ?? []);
  const altered = allOf('AlterTableCmd', as('AlterTableStmt', node)?.cmds).flatMap(({ subtype = '', name, def }) => {
    const { keys = [], fk_attrs: referring = [] } = as('Constraint', def) ?? {};
    const isOfColumn = /^AT_(ColumnDefault|(Set|Drop)NotNull|SetStatistics|SetStorage|SetCompression)$/.test(subtype);
    return isOfColumn && name !== undefined ? [name] : strings([...keys, ...referring]);
  });
  return [...indexed, ...altered, ...strings(as('CreateTrigStmt', node)?.columns)];
}

export function checkPublicNamespace(scope: Scope, { node, span }: StatementSymbol): void {
  const created = as('CreateSchemaStmt', node);
  if (created?.schemaname !== PUBLIC || created.if_not_exists) return;
  const hint = 'Remove this statement, or write CREATE SCHEMA IF NOT EXISTS.';
  scope.problems.push(error('duplicate-name', span, 'Every new database has the namespace "public".', { hint }));
}

/** Refuses a type that is made of a table's rows, if that table has a field of the type. */
export function checkTypeOverTable(
  scope: Scope,
  { node, address, needs, span }: StatementSymbol,
  tableCalled: (name: QualifiedName) => TableSymbol | undefined,
): void {
  if (!address || !('CreateDomainStmt' in node || 'CompositeTypeStmt' in node)) return;
  for (const need of needs.filter(({ space }) => space === 'relation')) {
    const table = tableCalled(need);
    const field = table?.model.fields.find(({ type }) => {
      const own = type.kind === 'native' ? readSqlType(type.name) : undefined;
      return own && isSameName({ schema: own.schema ?? PUBLIC, name: own.name }, address);
    });
    if (!table || table.model.external || !field) continue;
    const message = `This type needs the table ${show(table.model.name)}, whose field ${show(field.name)} needs this type.`;
    scope.problems.push(error('sql-loop', span, message, { hint: 'Make the type from another type.' }));
  }
}
