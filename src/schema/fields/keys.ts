import { error, show } from '../../syntax/problem';
import { flagOf } from '../annotations/arguments';
import type { Field } from '../model';
import { isComputed, knownAnnotation, type Draft, type FieldSymbol, type Scope, type TableSymbol } from '../symbols';

/** Marks the key's fields as required, and says whether the database generates the key. */
export function applyKey(scope: Scope, table: TableSymbol): void {
  const key: string[] = [];
  for (const { model } of table.key) {
    if (!model) continue;
    model.required = true;
    key.push(model.name);
  }
  table.model.key = key;
  for (const field of table.fields) {
    const { model } = field;
    if (model && (field.index === 0 || field.annotations)) model.generated = isGenerated(scope, field, model);
  }
  table.recordFields = table.fields.filter((field) => !field.model?.generated && !isComputed(field));
}

function isGenerated(scope: Scope, field: FieldSymbol, model: Draft<Field>): boolean {
  const isWholeKey = field.index === 0 && field.owner.keyLength === 1;
  const canBe =
    isWholeKey &&
    !field.node.reference &&
    !isComputed(field) &&
    !model.array &&
    (model.type.kind === 'integer' || model.type.kind === 'uuid');
  const annotation = knownAnnotation(field, 'generated');
  const wanted = annotation && flagOf(scope, annotation);
  if (annotation && wanted && !canBe) {
    scope.problems.push(
      error('invalid-annotation', annotation.span, `The database cannot generate ${show(model.name)}.`, {
        hint: field.hasQuotedType
          ? 'Write its type without quotes: a key of a quoted type is not generated.'
          : 'Only a key of one integer or UUID field is generated. Use defaultSql@ for others.',
      }),
    );
  }
  return canBe && wanted !== false;
}
