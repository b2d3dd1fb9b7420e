import { isSameName, PUBLIC } from '../../sql/names';
import { as } from '../../sql/nodes';
import { error, show } from '../../syntax/problem';
import type { Scope, StatementSymbol } from '../symbols';
import { readSqlType } from '../types/sql-type';
import { isCatalogType } from '../types/table';
import { sqlNameOfType } from './provided';

/** Refuses a statement that cannot run on a new database, in whatever order the script has it. */
export function checkPossible(scope: Scope, statement: StatementSymbol): void {
  checkPublicNamespace(scope, statement);
  checkTypeOverTable(scope, statement);
}

function checkPublicNamespace(scope: Scope, { node, span }: StatementSymbol): void {
  const created = as('CreateSchemaStmt', node);
  if (created?.schemaname !== PUBLIC || created.if_not_exists) return;
  const hint = 'Remove this statement, or write CREATE SCHEMA IF NOT EXISTS.';
  scope.problems.push(error('duplicate-name', span, 'Every new database has the namespace "public".', { hint }));
}

/** Refuses a type that is made of a table's rows, if that table has a field of the type. */
function checkTypeOverTable(scope: Scope, { node, address, needs, span }: StatementSymbol): void {
  if (!address || !('CreateDomainStmt' in node || 'CompositeTypeStmt' in node)) return;
  for (const need of needs.filter(({ space, name }) => space === 'relation' && !isCatalogType(name))) {
    const table = scope.tables.find((own) => own.model.sqlName === need.name && isSameName(sqlNameOfType(own), need));
    const field = table?.model.fields.find(({ type }) => {
      const own = type.kind === 'native' ? readSqlType(type.name) : undefined;
      return own && isSameName({ schema: own.schema ?? PUBLIC, name: own.name }, address);
    });
    if (!table || table.model.external || !field) continue;
    const message = `This type needs the table ${show(table.model.name)}, whose field ${show(field.name)} needs this type.`;
    scope.problems.push(
      error('sql-loop', span, message, { hint: 'Base the type on another type, not on this table.' }),
    );
  }
}
