import { show } from '../../syntax/problem';
import type { ItemClause } from '../clauses/index-clause';
import { resolveExpression } from '../expressions';
import { describeFieldType } from '../inspect';
import { fieldCalled, findFieldCalled } from '../mentions';
import type { IndexItem } from '../model';
import { creates, hasExtension, hasUnknownExtension } from '../sql-lines/provided';
import type { FieldSymbol, Scope, TableSymbol } from '../symbols';
import { isCollatable } from '../types/collation';
import { checkStored, nameOf, refuseConstraint } from './refuse';

/** An element of an index or of a partition key. */
export interface Item {
  readonly clause: ItemClause;
  readonly model: IndexItem;
  /** Missing for an expression. */
  readonly field: FieldSymbol | undefined;
  /** That field, or those in the expression. */
  readonly named: readonly FieldSymbol[];
}

export function resolveItems(scope: Scope, table: TableSymbol, clauses: readonly ItemClause[]): Item[] | undefined {
  const items = clauses.map((clause) => resolveItem(scope, table, clause));
  return items.every((item) => item !== undefined) ? items : undefined;
}

function resolveItem(scope: Scope, table: TableSymbol, clause: ItemClause): Item | undefined {
  const { span, collation, operatorClass, order, nulls, operator } = clause;
  const expression = clause.expression && resolveExpression(scope, table, clause.expression, 'item');
  const field = clause.field ? findFieldCalled(scope, table, clause.field) : expression?.field;
  if (!field?.model && !expression) return undefined;
  const named = field ? [field] : [...(expression?.fields.keys() ?? [])];
  if (!named.every((other) => checkStored(scope, other, span)) || !checkOperatorClass(scope, table, clause))
    return undefined;
  if (collation && field?.model && !isCollatable(field.model.type)) {
    const message = `${show(nameOf(field))} is ${describeFieldType(field.model)}, and only text has a collation.`;
    return refuseConstraint(scope, span, message, 'Remove the collation.');
  }
  const model: IndexItem = {
    ...(field ? { field: nameOf(field) } : { expression: expression?.sql ?? '' }),
    ...(collation && { collation }),
    ...(operatorClass && { operatorClass: operatorClass.sql }),
    ...(order === 'desc' && { descending: true }),
    ...(nulls && nulls !== (order === 'desc' ? 'first' : 'last') && { nulls }),
    ...(operator && { operator }),
  };
  return { clause, model, field, named };
}

/** Any word after an item is an operator class to SQL, so this is also where a missing comma shows. */
function checkOperatorClass(scope: Scope, table: TableSymbol, { operatorClass }: ItemClause): boolean {
  if (!operatorClass) return true;
  const { name } = operatorClass;
  if (creates(scope, 'OPERATOR CLASS', name.sql)) return true;
  if (/^(gin|gist)_trgm_ops$/.test(name.sql) && !hasExtension(scope, 'pg_trgm')) {
    const message = `The operator class ${name.sql} comes from an extension.`;
    return refuseConstraint(scope, name, message, 'Add the line: extension@ pg_trgm') ?? false;
  }
  if (name.sql.includes('_ops') || (hasUnknownExtension(scope) && !fieldCalled(table, name))) return true;
  const hint = 'Separate items with commas, and put an expression in parentheses.';
  return refuseConstraint(scope, name, `There is no operator class named ${show(name.text)}.`, hint) ?? false;
}

export function isBareField({ model }: Pick<Item, 'model'>): boolean {
  return model.field !== undefined && Object.keys(model).length === 1;
}
