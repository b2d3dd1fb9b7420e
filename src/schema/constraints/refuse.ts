import { error, show, type Span } from '../../syntax/problem';
import type { Word } from '../clauses/cursor';
import { findFieldCalled } from '../mentions';
import type { FieldSymbol, Scope, TableSymbol } from '../symbols';

/** For a key, a constraint or an index that Postgres would not create. */
export function refuseConstraint(scope: Scope, span: Span, message: string, hint: string): undefined {
  return void scope.problems.push(error('invalid-constraint', span, message, { hint }));
}

export const nameOf = (field: FieldSymbol): string => field.name ?? '';

/** Gives undefined if one of them is unknown, or hidden by a mistake. */
export function findFields(scope: Scope, table: TableSymbol, words: readonly Word[]): FieldSymbol[] | undefined {
  const fields = words.map((word) => findFieldCalled(scope, table, word));
  return fields.every((field): field is FieldSymbol => field?.model !== undefined) ? fields : undefined;
}

export function checkDistinct(scope: Scope, fields: readonly FieldSymbol[], places: readonly Span[]): boolean {
  const index = fields.findIndex((field, position) => fields.indexOf(field) < position);
  const [field, place] = [fields[index], places[index]];
  if (field && place) refuseConstraint(scope, place, `${show(nameOf(field))} is listed twice.`, 'Remove one of them.');
  return index < 0;
}

export function checkStored(scope: Scope, field: FieldSymbol, span: Span): boolean {
  if (!field.model?.computed?.isVirtual) return true;
  const message = `${show(nameOf(field))} is virtual, so it cannot be in a key or an index.`;
  return refuseConstraint(scope, span, message, 'Remove the word virtual from its computed@.') ?? false;
}
