import { error, show } from '../../syntax/problem';
import { readComputed } from '../clauses/check-clause';
import { readClause } from '../clauses/read';
import { spanOfAll } from '../clauses/source';
import { resolveExpression } from '../expressions';
import { checkAssignment } from '../expressions/assignment';
import { isComputed, knownAnnotation, type FieldSymbol, type Scope } from '../symbols';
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
    scope.problems.push(
      error('invalid-expression', span, message, { hint: 'Use the fields that it is computed from.' }),
    );
  }
  const { types, root } = expression.tree;
  checkAssignment(scope, model, types.get(root), spanOfAll(clause.expression));
  model.computed = { expression: expression.sql, isVirtual: clause.isVirtual };
}
