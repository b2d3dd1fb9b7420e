import { INDENT } from '../../emit/blocks';
import { quoteRelation } from '../../emit/postgres/quote';
import type { TablePlan } from '../../emit/sql/plan';

/** One statement for all the actions, so that Postgres rewrites the table once at most. None for no actions. */
export function alterTable({ table }: TablePlan, actions: readonly string[]): string[] {
  return actions.length === 0 ? [] : [listStatement(`ALTER TABLE ${quoteRelation(table.sqlName)}`, actions)];
}

export function listStatement(opening: string, items: readonly string[]): string {
  return `${opening}${items.length === 1 ? ' ' : `\n${INDENT}`}${items.join(`,\n${INDENT}`)};`;
}
