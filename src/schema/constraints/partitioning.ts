import { quoteName } from '../../sql/quote';
import { count, show } from '../../syntax/problem';
import { readPartitioning } from '../clauses/index-clause';
import { readClause } from '../clauses/read';
import { MOST_INDEXED_FIELDS } from '../fields/expand';
import { hasPartition } from '../sql-lines/provided';
import { isComputed, knownAnnotation, type Scope, type TableSymbol } from '../symbols';
import { isIndex } from './implied';
import { resolveItems, type Item } from './items';
import { checkIndexable } from './methods';
import { nameOf, refuseConstraint } from './refuse';

/** It comes last, since every unique constraint must hold the partition key. */
export function applyPartitioning(scope: Scope, table: TableSymbol): void {
  const annotation = knownAnnotation(table, 'partitionBy');
  if (!annotation) return;
  delete table.model.partitionBy;
  const clause = readClause(scope, annotation, readPartitioning);
  const items = clause && resolveItems(scope, table, clause.items);
  if (!clause || !items) return;
  const most = clause.strategy === 'list' ? 1 : MOST_INDEXED_FIELDS;
  if (items.length > most)
    return refuseConstraint(
      scope,
      annotation.span,
      `A ${clause.strategy} partition key can have at most ${count(most, 'item')}.`,
      'List fewer items.',
    );
  for (const item of items) checkItem(scope, item);
  checkUniques(scope, table, items);
  table.model.partitionBy = `${clause.strategy} (${items.map(spellItem).join(', ')})`;
  table.lacksPartitions = !hasPartition(scope, table);
}

function checkItem(scope: Scope, { clause, named, field }: Item): void {
  const { span, order, nulls, operator, operatorClass } = clause;
  const computed = named.find(isComputed);
  if (order ?? nulls ?? operator)
    refuseConstraint(scope, span, 'A partition key cannot have a sort order or an operator.', 'Remove it.');
  else if (computed)
    refuseConstraint(
      scope,
      span,
      `${show(nameOf(computed))} is computed, so it cannot be in a partition key.`,
      'Use its expression.',
    );
  else if (field?.model && !operatorClass) checkIndexable(scope, field.model, 'btree', span);
}

function checkUniques(scope: Scope, table: TableSymbol, items: readonly Item[]): void {
  for (const { model, fields, span } of table.constraints.filter(isIndex)) {
    if (model.kind === 'index') continue;
    const holds = ({ field }: Item): boolean =>
      field !== undefined &&
      fields.some((own, index) => own === field && (model.items[index]?.operator ?? '=') === '=');
    const missing = items.find((item) => !holds(item));
    if (!missing) continue;
    const noun = model.kind === 'primary key' ? 'the key' : 'every unique constraint';
    const owner = show(table.model.name);
    if (missing.field) {
      const name = show(nameOf(missing.field));
      const hint = `Postgres checks each partition alone. Add ${name} to it${model.kind === 'primary key' ? ' with +' : ''}.`;
      refuseConstraint(scope, span, `${owner} is partitioned by ${name}, so ${noun} must include that field.`, hint);
    } else {
      const hint = 'Partition by plain fields, or start the table with - and make nothing unique.';
      refuseConstraint(scope, span, `${owner} is partitioned by an expression, so nothing in it can be unique.`, hint);
    }
  }
}

function spellItem({ field, model: { expression, collation, operatorClass } }: Item): string {
  const subject = field?.model ? quoteName(field.model.sqlName) : `(${expression})`;
  return [subject, collation && `COLLATE ${collation}`, operatorClass].filter(Boolean).join(' ');
}
