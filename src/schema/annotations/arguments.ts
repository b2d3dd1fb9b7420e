import { error, show } from '../../syntax/problem';
import type { AnnotationSymbol, Scope } from '../symbols';
import { unstorable } from '../text';
import { booleanOf } from '../values/simple';
import { knownAnnotationNamed } from './known';

export function refuseArgument(scope: Scope, annotation: AnnotationSymbol, message: string, hint?: string): undefined {
  const example = `For example: ${annotation.known}@ ${knownAnnotationNamed(annotation.model.name)?.example}`;
  return void scope.problems.push(error('invalid-annotation', annotation.span, message, { hint: hint ?? example }));
}

export function expectArgument(scope: Scope, annotation: AnnotationSymbol, expected: string, hint?: string): undefined {
  return refuseArgument(
    scope,
    annotation,
    `${annotation.known}@ takes ${expected}, not ${show(annotation.model.text)}.`,
    hint,
  );
}

/** The value without its quotes, if it has them. */
export function textOf({ declaration, model }: AnnotationSymbol): string {
  return declaration.value?.quoted ?? model.text;
}

/** `onUpdate@ now` is about the field's own value, and any other `onUpdate@` about its reference. */
export function saysNow(annotation: AnnotationSymbol): boolean {
  return annotation.known === 'onUpdate' && textOf(annotation).toLowerCase() === 'now';
}

export function flagOf(scope: Scope, annotation: AnnotationSymbol): boolean | undefined {
  return booleanOf(textOf(annotation)) ?? expectArgument(scope, annotation, 'true or false');
}

export function lengthOf(
  scope: Scope,
  annotation: AnnotationSymbol,
  lowest: number,
  highest: number,
): number | undefined {
  const { value } = annotation.model;
  if (typeof value === 'number' && Number.isInteger(value) && value >= lowest && value <= highest) return value;
  return expectArgument(scope, annotation, `a whole number from ${lowest} to ${highest}`);
}

export function choiceOf<Choice extends string>(
  scope: Scope,
  annotation: AnnotationSymbol,
  choices: readonly Choice[],
): Choice | undefined {
  const text = textOf(annotation).toLowerCase().replace(/\s+/g, ' ');
  return choices.find((choice) => choice === text) ?? expectArgument(scope, annotation, choices.join(' or '));
}

/** Text that goes into the database. */
export function proseOf(scope: Scope, annotation: AnnotationSymbol): string | undefined {
  if (typeof annotation.model.value === 'object') return expectArgument(scope, annotation, 'text', 'Put it in quotes.');
  const obstacle = unstorable(textOf(annotation));
  return obstacle
    ? refuseArgument(scope, annotation, `This text contains ${obstacle}, which Postgres cannot store.`, 'Remove it.')
    : textOf(annotation);
}

/** One name, bare or in quotes. */
export function nameIn(scope: Scope, annotation: AnnotationSymbol): string | undefined {
  const isOne = annotation.declaration.value?.names?.length === 1 && !annotation.model.text.startsWith('[');
  return isOne ? textOf(annotation) : expectArgument(scope, annotation, 'one name');
}

export function sqlOf(scope: Scope, annotation: AnnotationSymbol): string | undefined {
  const sql = annotation.model.value === null ? 'null' : proseOf(scope, annotation);
  return sql?.trim() === '' ? expectArgument(scope, annotation, 'an SQL expression') : sql;
}
