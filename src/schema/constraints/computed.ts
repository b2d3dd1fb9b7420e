import { error, show, type Span } from '../../syntax/problem';
import { readComputed } from '../clauses/check-clause';
import { readClause } from '../clauses/read';
import { spanOfAll } from '../clauses/source';
import { resolveExpression } from '../expressions';
import { describeFieldType } from '../inspect';
import type { Field } from '../model';
import { creates, hasUnknownExtension } from '../sql-lines/provided';
import { isComputed, knownAnnotation, type ExpressionTree, type FieldSymbol, type Scope } from '../symbols';
import { castOf, ENUM } from '../types/built-ins';
import { describePostgresName, postgresNameOf } from '../types/postgres-name';
import { nameOf } from './refuse';

export function applyComputed(scope: Scope, field: FieldSymbol): void {
  const { model, owner } = field;
  const annotation = knownAnnotation(field, 'computed');
  if (!model || !annotation) return;
  delete model.computed;
  const clause = readClause(scope, annotation, readComputed, owner);
  const expression = clause && resolveExpression(scope, owner, clause.expression, 'computed');
  if (!clause || !expression) return;
  for (const [other, span] of expression.fields) {
    if (!isComputed(other)) continue;
    const message = `${show(nameOf(other))} is computed, so a computed field cannot use it.`;
    scope.problems.push(error('invalid-expression', span, message, { hint: 'Use the fields that it is made from.' }));
  }
  checkType(scope, model, expression.tree, spanOfAll(clause.expression));
  model.computed = { expression: expression.sql, isVirtual: clause.isVirtual };
}

function checkType(scope: Scope, field: Field, { root, types }: ExpressionTree, span: Span): void {
  const [from, to] = [types.get(root), postgresNameOf(field)];
  if (from === undefined || to === undefined || creates(scope, 'CAST') || hasUnknownExtension(scope)) return;
  if ((castOf(from, to)?.context ?? 'explicit') !== 'explicit') return;
  const message = `${show(field.name)} is ${describeFieldType(field)}, but this expression gives ${describePostgresName(from)}.`;
  const hint =
    to === ENUM
      ? `Cast each value to the enum: 'value'::${describeFieldType(field)}`
      : 'Change the type of the field, or cast the expression.';
  scope.problems.push(error('invalid-expression', span, message, { hint }));
}
