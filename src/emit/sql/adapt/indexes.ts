import { fieldsNamed } from '../../../schema/inspect';
import type { IndexConstraint, IndexItem } from '../../../schema/model';
import { quoteName } from '../../../sql/quote';
import { isBinaryCollation, type TableContext } from './context';

const IN_APPLICATION = 'Check it in the application.';
const ONLY_SPEED = 'This changes only the speed of queries.';

/** The nearest key, unique constraint or index that the database has, if any. It never refuses more rows than Postgres. */
export function adaptIndex(constraint: IndexConstraint, context: TableContext): IndexConstraint | undefined {
  const { table, abilities, expressions } = context;
  const { kind, method = 'btree' } = constraint;
  const subject = { table, constraint };
  const [noun, hint] = kind === 'index' ? ['index', ONLY_SPEED] : ['unique rule', IN_APPLICATION];
  if (kind === 'exclusion')
    return context.warn(subject, 'has no exclusion constraints, so this one is left out', IN_APPLICATION);
  if (method !== 'btree' && method !== 'hash')
    return context.warn(subject, `has no ${method} indexes, so this ${noun} is left out`, hint);
  if (!abilities.hasExpressionIndexes && constraint.items.some(({ expression }) => expression))
    return context.warn(
      subject,
      `gets no indexes on expressions, as MariaDB has none, so this ${noun} is left out`,
      'Index a computed field instead.',
    );

  let { where } = constraint;
  if (where !== undefined && !abilities.hasPartialIndexes) {
    if (kind === 'index') context.warn(subject, 'has no partial indexes, so this one holds every row', hint);
    else if (!skipsOnlyNulls(constraint, context))
      return context.warn(
        subject,
        'has no partial indexes, so this unique rule is left out',
        'Make a computed field unique, which is NULL for the other rows.',
      );
    where = undefined;
  }
  const translations = context.accept(subject, noun, [
    ...constraint.items.flatMap(({ expression }) =>
      expression === undefined ? [] : expressions.indexItem(expression),
    ),
    ...(where === undefined ? [] : [expressions.condition(where, false)]),
  ]);
  if (!translations) return undefined;
  const next = (): string => translations.shift()?.sql ?? '';
  const items = constraint.items
    .filter(({ field }, index, all) => field === undefined || all.findIndex((item) => item.field === field) === index)
    .map(({ field, descending }): IndexItem => ({
      ...(field === undefined ? { expression: next() } : { field }),
      descending,
    }));
  warnOfOptions(constraint, context);
  return { kind, ...context.name(subject, kind, constraint.name), items, where: where && next() };
}

/** Rows with a NULL in a unique field never collide anyway. */
function skipsOnlyNulls({ items, where = '', nullsNotDistinct }: IndexConstraint, { table }: TableContext): boolean {
  const tested = /^(.*\S)\s+is\s+not\s+null$/is.exec(where)?.[1];
  const fields = fieldsNamed(
    table,
    items.flatMap(({ field }) => field ?? []),
  );
  return !nullsNotDistinct && fields.some(({ sqlName }) => quoteName(sqlName) === tested);
}

function warnOfOptions(constraint: IndexConstraint, context: TableContext): void {
  const { table } = context;
  const { items, method, include, parameters, nullsNotDistinct, deferrable } = constraint;
  const subject = { table, constraint };
  const lost = Object.entries({
    '"using"': method,
    '"include"': include?.length,
    '"with"': parameters?.length,
    'its collation': !items.every(({ collation }) => isBinaryCollation(collation)),
    'its operator class': items.some(({ operatorClass }) => operatorClass),
    'its order of nulls': items.some(({ nulls }) => nulls),
  }).flatMap(([option, isGiven]) => (isGiven ? option : []));
  if (lost.length > 0)
    context.warn(subject, `makes this index without ${lost.join(' and ')}`, 'Queries may be slower than in Postgres.');
  const isNeverNull = ({ field }: IndexItem): boolean =>
    table.fields.some(({ name, required }) => name === field && required);
  if (nullsNotDistinct && !items.every(isNeverNull))
    context.warn(
      subject,
      'takes nulls for distinct, so rows with a NULL here can repeat',
      'Make the fields required, or check it in the application.',
    );
  if (deferrable)
    context.warn(
      subject,
      'cannot defer this rule, and checks it at each row',
      'Change rows in an order that keeps it at every step.',
    );
}
