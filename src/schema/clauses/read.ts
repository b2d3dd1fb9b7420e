import { refuseArgument } from '../annotations/arguments';
import type { AnnotationSymbol, Scope, TableSymbol } from '../symbols';
import { unstorable } from '../text';
import { attempt, ClauseError, type Cursor } from './cursor';
import { sourceOf } from './source';

/** Reads an annotation's value, or says what is wrong with it. The table tells a quoted field from a quoted value. */
export function readClause<Clause>(
  scope: Scope,
  annotation: AnnotationSymbol,
  read: (cursor: Cursor) => Clause,
  table?: TableSymbol,
): Clause | undefined {
  const { value } = annotation.declaration;
  if (!value) return undefined;
  const obstacle = unstorable(value.quoted ?? value.text);
  if (obstacle)
    return refuseArgument(
      scope,
      annotation,
      `This text contains ${obstacle}, which Postgres cannot store.`,
      'Remove it.',
    );
  const name = value.quoted?.normalize();
  const isField =
    name !== undefined && table?.fields.some((field) => field.name === name || field.model?.sqlName === name);
  const clause = attempt(read, sourceOf(value, isField));
  if (!(clause instanceof ClauseError)) return clause;
  const { known } = annotation;
  // The usual examples of these two are for a field.
  const example =
    known === 'index' || known === 'unique' ? `For example: ${known}@ name: A, lower(B), (C + D) where E` : undefined;
  return refuseArgument(scope, { ...annotation, span: clause.span }, clause.message, clause.hint ?? example);
}
