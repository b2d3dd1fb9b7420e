import { show } from '../../syntax/problem';
import { normalize } from '../../syntax/quoting';
import type { Named } from '../model';
import type { Annotated, AnnotationSymbol, Draft, EnumSymbol, Scope } from '../symbols';
import { expectArgument, proseOf, refuseArgument, textOf } from './arguments';

/** Copies the annotations into the model, and applies those that enums, tables and fields share. */
export function applyCommon(scope: Scope, { annotations }: Annotated, model: Draft<Named>): void {
  if (!annotations) return;
  model.annotations = annotations.map((annotation) => annotation.model);
  for (const annotation of annotations) {
    if (annotation.known === 'description') {
      const description = proseOf(scope, annotation);
      if (description) model.description = description;
    } else if (annotation.known === 'was') {
      applyWas(scope, annotation, model);
    }
  }
}

function applyWas(scope: Scope, annotation: AnnotationSymbol, model: Draft<Named>): void {
  const {
    subject,
    model: { value },
    declaration,
  } = annotation;
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
  if (isObject && subject?.kind === 'enum') renameValues(scope, annotation, subject, Object.entries(value));
  else if (typeof value === 'object' || declaration.value?.names?.length !== 1)
    expectArgument(scope, annotation, 'one name');
  else if (model.was !== undefined)
    refuseArgument(
      scope,
      annotation,
      `${show(model.name)} already has an earlier name.`,
      'Keep only the one that the database has now.',
    );
  else model.was = normalize(textOf(annotation));
}

function renameValues(
  scope: Scope,
  annotation: AnnotationSymbol,
  symbol: EnumSymbol,
  entries: readonly (readonly [string, unknown])[],
): void {
  const hint = 'Map each new value to its old one: was@ {"new": "old"}';
  const renamed = [...(symbol.model.renamedValues ?? [])];
  const newValues = new Set(renamed.map(({ value }) => value));
  const oldValues = new Set(renamed.map(({ was }) => was));
  for (const [name, was] of entries) {
    const value = symbol.values.get(normalize(name));
    if (value === undefined)
      return refuseArgument(scope, annotation, `${show(symbol.model.name)} has no value ${show(name)}.`, hint);
    if (typeof was !== 'string')
      return refuseArgument(scope, annotation, `The old value of ${show(name)} must be quoted text.`, hint);
    if (newValues.has(value) || oldValues.has(was))
      return refuseArgument(scope, annotation, `${show(name)} or ${show(was)} is in two renames.`, hint);
    newValues.add(value);
    oldValues.add(was);
    renamed.push({ value, was });
  }
  symbol.model.renamedValues = renamed;
}
