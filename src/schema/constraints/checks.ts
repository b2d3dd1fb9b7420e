import { readCheck } from '../clauses/check-clause';
import { readClause } from '../clauses/read';
import { resolveExpression } from '../expressions';
import type { CheckConstraint } from '../model';
import {
  knownAnnotation,
  type AnnotationSymbol,
  type ConstraintSymbol,
  type Scope,
  type TableSymbol,
} from '../symbols';
import { nameOf, refuseConstraint } from './refuse';

export function statedCheck(
  scope: Scope,
  table: TableSymbol,
  annotation: AnnotationSymbol,
): ConstraintSymbol | undefined {
  const clause = readClause(scope, annotation, readCheck, table);
  const expression = clause && resolveExpression(scope, table, clause.expression, 'check');
  if (!clause || !expression) return undefined;
  const { name, places } = clause;
  if (places.noInherit && knownAnnotation(table, 'partitionBy')) {
    const message = 'A partitioned table has no rows of its own, so its partitions must inherit its checks.';
    return refuseConstraint(scope, places.noInherit, message, 'Remove "no inherit".');
  }
  const fields = [...expression.fields.keys()];
  const model: CheckConstraint = {
    kind: 'check',
    ...(name && { name: name.text }),
    expression: expression.sql,
    fields: fields.map(nameOf),
    ...(places.noInherit && { noInherit: true }),
    ...(places.notValid && { notValid: true }),
  };
  return { model, span: annotation.declaration, nameSpan: name, fields, condition: expression.tree };
}
