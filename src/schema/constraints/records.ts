import { clipped, error, firstOne, show, type Span } from '../../syntax/problem';
import { identityOfDatum } from '../expressions/datum';
import { evaluatorOf } from '../expressions/evaluate';
import type { CheckConstraint, IndexConstraint } from '../model';
import { placeOfValue } from '../records/fit';
import { identityIn } from '../records/indexes';
import type { ConstraintSymbol, FieldSymbol, RecordSymbol, Scope, TableSymbol } from '../symbols';
import { isUnique } from './implied';
import { checkCreatedTypes } from './created-types';
import { nameOf } from './refuse';

interface Run {
  readonly scope: Scope;
  readonly table: TableSymbol;
  /** One error a record is enough, and keeps their number within that of the lines. */
  readonly reported: Set<RecordSymbol>;
}

/**
 * Checks a table's records against what needs SQL: its checks, its unique indexes with an expression or a `where`, and
 * the enums and domains of SQL lines. It reads only this table's cells. What cannot be evaluated is left to Postgres.
 */
export function checkRecordsAgainstSql(scope: Scope, table: TableSymbol): void {
  checkCreatedTypes(scope, table);
  const run: Run = { scope, table, reported: new Set() };
  for (const constraint of table.constraints) {
    const { model, condition, expressions } = constraint;
    if (model.kind === 'check') checkCondition(run, constraint, model);
    else if ('items' in model && isUnique(model) && (condition ?? expressions?.some(Boolean)))
      checkUnique(run, constraint, model);
  }
}

function placeIn(record: RecordSymbol, fields: readonly (FieldSymbol | undefined)[]): Span {
  const [field] = fields;
  return field && fields.length === 1 ? placeOfValue(record, field) : record.declaration.name;
}

function checkCondition({ scope, table, reported }: Run, symbol: ConstraintSymbol, model: CheckConstraint): void {
  // The script adds one that is not valid after the records, which need not meet it.
  if (!symbol.condition || model.notValid) return;
  const evaluate = evaluatorOf(scope, symbol.condition);
  const message = `This record breaks a check of ${show(table.model.name)}: ${clipped(model.name ?? model.expression)}`;
  const details = {
    hint: 'Change the record, or loosen the check.',
    related: { span: symbol.span, message: 'The check is here.' },
  };
  for (const record of table.records) {
    if (reported.has(record) || evaluate(record.cells) !== false) continue;
    reported.add(record);
    scope.problems.push(error('constraint', placeIn(record, symbol.fields), message, details));
  }
}

function checkUnique({ scope, table, reported }: Run, symbol: ConstraintSymbol, model: IndexConstraint): void {
  const { condition, fields, expressions } = symbol;
  // These decide which values are equal.
  if (model.items.some(({ collation, operatorClass }) => collation ?? operatorClass)) return;
  const isIndexed = condition && evaluatorOf(scope, condition);
  const items = fields.map((field, index): ((record: RecordSymbol) => string | undefined) => {
    const tree = expressions?.[index];
    if (!tree) return (record) => field && identityIn(record, [field], model.nullsNotDistinct);
    const evaluate = evaluatorOf(scope, tree);
    return ({ cells }) => identityOfDatum(evaluate(cells));
  });
  const names = fields.map((field, index) => (field ? show(nameOf(field)) : model.items[index]?.expression));
  const message = `Another record of ${show(table.model.name)} has the same ${clipped(names.join(', '))}.`;
  const hint = `No two records may share this${model.where === undefined ? '' : ` where ${clipped(model.where)}`}.`;
  const seen = new Map<string, RecordSymbol>();
  for (const record of table.records) {
    if (isIndexed && isIndexed(record.cells) !== true) continue;
    const parts = items.map((item) => item(record));
    if (!parts.every((part) => part !== undefined)) continue;
    const identity = JSON.stringify(parts);
    const first = seen.get(identity);
    if (!first) seen.set(identity, record);
    if (!first || reported.has(record)) continue;
    reported.add(record);
    const related = firstOne(placeIn(first, fields));
    scope.problems.push(error('not-unique', placeIn(record, fields), message, { hint, related }));
  }
}
