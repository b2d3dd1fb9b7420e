import { show } from '../../syntax/problem';
import type { ItemClause } from '../clauses/index-clause';
import { resolveExpression } from '../expressions';
import { describeFieldType } from '../inspect';
import { findFieldCalled } from '../mentions';
import type { IndexItem } from '../model';
import type { ExpressionTree, FieldSymbol, Scope, TableSymbol } from '../symbols';
import { isCollatable } from '../types/collation';
import { postgresNameOf } from '../types/postgres-name';
import { checkClassName } from './operator-classes';
import { checkStored, nameOf, refuseConstraint } from './refuse';

/** An element of an index or of a partition key. */
export interface Item {
  readonly clause: ItemClause;
  readonly model: IndexItem;
  /** Missing for an expression. */
  readonly field: FieldSymbol | undefined;
  /** That field, or those in the expression. */
  readonly named: readonly FieldSymbol[];
  /** Missing for a field. */
  readonly tree: ExpressionTree | undefined;
  /** As `types/built-ins.ts` names it, if it is known. */
  readonly type: string | undefined;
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
  if (!named.every((other) => checkStored(scope, other, span)) || !checkClassName(scope, table, clause))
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
  const tree = field ? undefined : expression?.tree;
  const type = field?.model ? postgresNameOf(field.model) : tree?.types.get(tree.root);
  return { clause, model, field, named, tree, type };
}

export function isBareField({ model }: Pick<Item, 'model'>): boolean {
  return model.field !== undefined && Object.keys(model).length === 1;
}
