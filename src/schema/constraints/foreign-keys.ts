import { count, error, show, type Span } from '../../syntax/problem';
import { readForeignKey, type ForeignKeyClause } from '../clauses/foreign-key-clause';
import { readClause } from '../clauses/read';
import { MOST_INDEXED_FIELDS } from '../fields/expand';
import { describeFieldType } from '../inspect';
import { findTable } from '../lookup';
import { mention } from '../mentions';
import type { Field, FieldType, ForeignKeyConstraint } from '../model';
import { creates } from '../sql-lines/provided';
import {
  isComputed,
  type AnnotationSymbol,
  type ConstraintSymbol,
  type FieldSymbol,
  type Scope,
  type TableSymbol,
} from '../symbols';
import { shapeOf } from '../types/traits';
import { checkDistinct, checkStored, findFields, nameOf, refuseConstraint } from './refuse';

export function statedForeignKey(
  scope: Scope,
  table: TableSymbol,
  annotation: AnnotationSymbol,
): ConstraintSymbol | undefined {
  const clause = readClause(scope, annotation, readForeignKey);
  if (!clause) return undefined;
  const fields = findFields(scope, table, clause.fields);
  const setFields = findFields(scope, table, clause.setFields ?? []);
  const targets = findTargets(scope, clause);
  if (!fields || !setFields || !targets?.[0]) return undefined;
  const before = scope.problems.length;
  checkPairs(scope, clause, fields, targets, annotation.span);
  checkActions(scope, fields, clause, annotation.span);
  const stray = clause.setFields?.find((_, index) => !fields.some((field) => field === setFields[index]));
  if (stray) refuseConstraint(scope, stray, `${show(stray.text)} is not a field of this foreign key.`, 'Remove it.');
  if (scope.problems.length > before) return undefined;
  const { name, onUpdate, onDelete, matchFull, deferrable, places } = clause;
  const model: ForeignKeyConstraint = {
    kind: 'foreign key',
    ...(name && { name: name.text }),
    fields: fields.map(nameOf),
    table: targets[0].owner.model.name,
    targetFields: targets.map(nameOf),
    onUpdate,
    onDelete,
    ...(setFields.length > 0 && { setFields: setFields.map(nameOf) }),
    ...(matchFull && { matchFull }),
    ...(deferrable && { deferrable }),
    ...(places.notValid && { notValid: true }),
  };
  return { model, span: annotation.declaration, nameSpan: name, fields, targets };
}

function findTargets(
  scope: Scope,
  { table: word, targetFields }: ForeignKeyClause,
): readonly FieldSymbol[] | undefined {
  const bySqlName = scope.types.has(word.text) ? [] : scope.tables.filter(({ model }) => model.sqlName === word.sql);
  const table = bySqlName.length === 1 ? bySqlName[0] : findTable(scope, word);
  if (!table) return undefined;
  mention(scope, word, table);
  if (targetFields) {
    const targets = findFields(scope, table, targetFields);
    return targets && checkDistinct(scope, targets, targetFields) ? targets : undefined;
  }
  if (table.declaration.noKey && !table.statedKey) reportKeyless(scope, table, word);
  return table.key.every(({ model }) => model) ? table.key : undefined;
}

function reportKeyless(scope: Scope, { model }: TableSymbol, span: Span): void {
  const hint = 'Name its unique fields, in parentheses after the table.';
  scope.problems.push(error('keyless-reference', span, `${show(model.name)} has no key to refer to.`, { hint }));
}

function checkPairs(
  scope: Scope,
  clause: ForeignKeyClause,
  fields: readonly FieldSymbol[],
  targets: readonly FieldSymbol[],
  span: Span,
): void {
  if (fields.length !== targets.length) {
    const message = `This foreign key has ${count(fields.length, 'field')}, and refers to ${targets.length}.`;
    return refuseConstraint(scope, span, message, 'List the same number of fields on both sides, in the same order.');
  }
  if (fields.length > MOST_INDEXED_FIELDS)
    return refuseConstraint(
      scope,
      span,
      `A foreign key can have at most ${MOST_INDEXED_FIELDS} fields.`,
      'List fewer.',
    );
  for (const [index, { model }] of fields.entries()) {
    const target = targets[index]?.model;
    if (!model || !target || canRefer(model, target) || creates(scope, 'CAST')) continue;
    const message = `${show(model.name)} is ${describeFieldType(model)}, but what it refers to is ${describeFieldType(target)}.`;
    scope.problems.push(error('type-mismatch', clause.fields[index] ?? span, message, { hint: 'Give them one type.' }));
  }
}

/** The other kinds that Postgres compares each kind with, or converts it to unasked. */
const ALSO_REFERS_TO: Partial<Record<FieldType['kind'], readonly FieldType['kind'][]>> = {
  integer: ['decimal', 'float'],
  decimal: ['float'],
  date: ['timestamp', 'timestamptz'],
  timestamp: ['date', 'timestamptz'],
  timestamptz: ['date', 'timestamp'],
};

function canRefer(field: Field, target: Field): boolean {
  const [from, to] = [shapeOf(field), shapeOf(target)];
  if (from.type.kind === 'native' || to.type.kind === 'native') return true;
  if (from.array !== to.array) return false;
  if (from.type.kind === 'enum' && to.type.kind === 'enum') return from.type.name === to.type.name;
  return from.type.kind === to.type.kind || (!from.array && !!ALSO_REFERS_TO[from.type.kind]?.includes(to.type.kind));
}

/** No action may write to a computed field. */
export function checkActions(
  scope: Scope,
  fields: readonly FieldSymbol[],
  { onUpdate, onDelete }: Pick<ForeignKeyConstraint, 'onUpdate' | 'onDelete'>,
  span: Span,
): void {
  const computed = fields.filter(isComputed);
  const writes = onUpdate === 'cascade' || onUpdate.startsWith('set') || onDelete.startsWith('set');
  if (!computed[0] || !computed.every((field) => checkStored(scope, field, span)) || !writes) return;
  const message = `${show(nameOf(computed[0]))} is computed, so a change to its target cannot set it.`;
  refuseConstraint(
    scope,
    span,
    message,
    'On update, use restrict or no action. On delete, use restrict, no action or cascade.',
  );
}
