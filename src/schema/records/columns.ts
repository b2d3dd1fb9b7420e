import { show } from '../../syntax/problem';
import { expectArgument, refuseArgument } from '../annotations/arguments';
import { findField } from '../lookup';
import {
  isComputed,
  knownAnnotation,
  type AnnotationSymbol,
  type FieldSymbol,
  type Scope,
  type TableSymbol,
} from '../symbols';

export function applyColumns(scope: Scope, table: TableSymbol): void {
  const annotation = knownAnnotation(table, 'columns');
  if (!annotation) return;
  const fields = fieldsToFill(scope, table, annotation);
  table.recordFields = fields ?? [];
  table.lostColumns = !fields;
}

/** The fields that an annotation lists, each of which a record can give. Undefined after a mistake. */
export function fieldsToFill(
  scope: Scope,
  table: TableSymbol,
  annotation: AnnotationSymbol,
): FieldSymbol[] | undefined {
  const names = annotation.declaration.value?.names;
  if (!names) return expectArgument(scope, annotation, "the table's fields, between commas");
  const fields = new Set<FieldSymbol>();
  for (const name of names) {
    const field = findField(scope, table, name);
    if (!field) continue;
    scope.mentions.push({ span: { start: name.start, end: name.end }, symbol: field });
    const reason = fields.has(field) ? 'is listed twice' : isComputed(field) && 'is computed, so no record gives it';
    if (reason) refuseArgument(scope, { ...annotation, span: name }, `${show(name.text)} ${reason}.`, 'Remove it.');
    else fields.add(field);
  }
  return fields.size === names.length ? [...fields] : undefined;
}
