import type { Node } from 'libpg-query';
import { allOf, objectsIn } from '../../sql/nodes';
import { error, show } from '../../syntax/problem';
import { sourceOf, spanOfAll } from '../clauses/source';
import { knownAnnotation, type FieldSymbol, type Scope } from '../symbols';
import { checkAssignment } from './assignment';
import { parseExpression } from './parse';
import { inferTypes } from './types';
import { checkUse } from './uses';

/** Checks a version 2 field's `defaultSql@`. Its text reaches Postgres as it is. */
export function checkDefaultSql(scope: Scope, field: FieldSymbol): void {
  const { model } = field;
  const value = model?.default?.kind === 'sql' ? knownAnnotation(field, 'defaultSql')?.declaration.value : undefined;
  const parsed = value && parseExpression(scope, sourceOf(value));
  if (!model || !parsed) return;
  const nodes = objectsIn(parsed.root) as Node[];
  const [column] = allOf('ColumnRef', nodes);
  if (column) {
    const span = parsed.spanAt(column.location);
    const message = `Postgres takes ${show(scope.text.slice(span.start, span.end))} for a column, and a default cannot use one.`;
    const hint = 'Text goes in single quotes, and a function needs parentheses. To use other fields, write computed@.';
    return void scope.problems.push(error('invalid-expression', span, message, { hint }));
  }
  if (!checkUse(scope, parsed, nodes, 'default')) return;
  const types = inferTypes(scope, { parsed, columns: new Map(), enums: new Map() }, nodes, 'default');
  checkAssignment(scope, model, types?.get(parsed.root), spanOfAll(parsed.source));
}
