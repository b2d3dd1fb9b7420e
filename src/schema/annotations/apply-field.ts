import { show } from '../../syntax/problem';
import { spellCollation } from '../clauses/index-clause';
import { readClause } from '../clauses/read';
import { describeFieldType, isNumeric, isTemporal } from '../inspect';
import type { Field } from '../model';
import { Matcher } from '../pattern/matcher';
import { parsePattern, PatternError } from '../pattern/parse';
import { checkLabel } from '../sql-names';
import {
  isComputed,
  knownAnnotation,
  type AnnotationSymbol,
  type Draft,
  type FieldSymbol,
  type Scope,
} from '../symbols';
import { isCollatable } from '../types/collation';
import { LONGEST_TEXT } from '../types/table';
import { shapeOf, takesNow } from '../types/traits';
import { compareValues } from '../values/compare';
import { InvalidValue } from '../values/invalid-value';
import { parseScalar } from '../values/scalar';
import { isVersion2, needsVersion2 } from '../version';
import { applyCommon } from './apply-common';
import { flagOf, lengthOf, nameIn, refuseArgument, saysNow, textOf } from './arguments';

const OF_REFERENCES: ReadonlySet<string | undefined> = new Set([
  'onDelete',
  'onUpdate',
  'deferrable',
  'foreignKeyName',
]);

export function applyFieldAnnotations(scope: Scope, field: FieldSymbol): void {
  const { model, annotations } = field;
  if (!model || !annotations) return;
  applyCommon(scope, field, model);
  for (const annotation of annotations) {
    const { known } = annotation;
    if (known === 'required' || known === 'unique') applyMark(scope, annotation, model, known);
    else if (known === 'minLength' || known === 'maxLength') applyLength(scope, annotation, field, model, known);
    else if (known === 'min' || known === 'max') applyBound(scope, annotation, model, known);
    else if (known === 'pattern') applyPattern(scope, annotation, field, model);
    else if (known === 'collate') applyCollation(scope, annotation, model);
    else if (saysNow(annotation)) applySetOnUpdate(scope, annotation, field, model);
    else if (OF_REFERENCES.has(known) && !field.target) refuseField(scope, annotation, model, 'a reference to a table');
  }
  checkOrder(scope, field, model);
}

function refuseField(scope: Scope, annotation: AnnotationSymbol, model: Field, expected: string): undefined {
  const message = `${annotation.known}@ needs ${expected}, and ${show(model.name)} is ${describeFieldType(model)}.`;
  return refuseArgument(scope, annotation, message, "Remove the annotation, or change the field's type.");
}

function applyMark(scope: Scope, annotation: AnnotationSymbol, model: Draft<Field>, mark: 'required' | 'unique'): void {
  const flag = flagOf(scope, annotation);
  if (flag) model[mark] = true;
  else if (flag === false && model[mark])
    refuseArgument(
      scope,
      annotation,
      `${show(model.name)} is ${mark} by its declaration.`,
      'Remove the annotation, or change the field.',
    );
}

function applyLength(
  scope: Scope,
  annotation: AnnotationSymbol,
  field: FieldSymbol,
  model: Draft<Field>,
  bound: 'minLength' | 'maxLength',
): void {
  const { type, array } = shapeOf(model);
  if (!array && type.kind !== 'text' && type.kind !== 'binary')
    return refuseField(scope, annotation, model, 'text, binary data or an array');
  const isInType = bound === 'maxLength' && !array && model.type.kind === 'text' && !field.node.reference;
  const length = isInType ? undefined : lengthOf(scope, annotation, 0, LONGEST_TEXT);
  if (length !== undefined) model[bound] = length;
}

function applyBound(scope: Scope, annotation: AnnotationSymbol, model: Draft<Field>, bound: 'min' | 'max'): void {
  const { type, array } = shapeOf(model);
  if (array || !(isNumeric(type) || isTemporal(type)))
    return refuseField(scope, annotation, model, 'a number, a date or a time');
  const value = parseScalar(textOf(annotation), model.type, undefined);
  if (value instanceof InvalidValue) refuseArgument(scope, annotation, value.message, value.hint);
  else if (value === 'NaN' || String(value).endsWith('Infinity'))
    refuseArgument(scope, annotation, `${bound}@ takes a finite number.`);
  else model[bound] = String(value);
}

function applyPattern(scope: Scope, annotation: AnnotationSymbol, field: FieldSymbol, model: Draft<Field>): void {
  const { type, array } = shapeOf(model);
  if (array || type.kind !== 'text') return refuseField(scope, annotation, model, 'text');
  const pattern = textOf(annotation);
  try {
    field.matcher = new Matcher(parsePattern(pattern));
    model.pattern = pattern;
  } catch (thrown) {
    if (!(thrown instanceof PatternError)) throw thrown;
    const hint = 'A pattern can have classes, groups, |, ^, $, the repeats * + ? {n,m}, and \\d \\w \\s.';
    refuseArgument(scope, annotation, `This pattern ${thrown.message}.`, hint);
  }
}

function applyCollation(scope: Scope, annotation: AnnotationSymbol, model: Draft<Field>): void {
  if (!isCollatable(model.type)) return refuseField(scope, annotation, model, 'text');
  const { value } = annotation.declaration;
  // A dot is also part of names like en_US.utf8.
  const isQualified =
    value?.quoted === undefined && /^(?![a-z]{2,3}_[A-Z]{2}\.|C\.)[^.]+\.|"/.test(annotation.model.text);
  const name = isQualified ? undefined : nameIn(scope, annotation);
  const path = isQualified
    ? readClause(scope, annotation, (cursor) => cursor.path('a collation'))
    : [{ text: name ?? '' }];
  if (name !== undefined) checkLabel(scope, name, annotation.span, 'name');
  if (path && name !== 'default') model.collation = spellCollation(path);
}

function applySetOnUpdate(scope: Scope, annotation: AnnotationSymbol, field: FieldSymbol, model: Draft<Field>): void {
  if (!isVersion2(scope)) return void scope.problems.push(needsVersion2(scope, annotation.span, 'onUpdate@ now'));
  if (shapeOf(model).array || !takesNow(model.type)) return refuseField(scope, annotation, model, 'a date or a time');
  if (!isComputed(field)) model.setOnUpdate = 'now';
  else
    refuseArgument(scope, annotation, `${show(model.name)} is computed, so nothing can set it.`, 'Remove this line.');
}

function checkOrder(scope: Scope, field: FieldSymbol, model: Draft<Field>): void {
  const { type, array } = shapeOf(model);
  const longest = model.maxLength ?? (type.kind === 'text' && !array ? type.length : undefined);
  const refuse = (low: 'min' | 'minLength'): void => {
    const annotation = knownAnnotation(field, low);
    if (annotation)
      refuseArgument(
        scope,
        annotation,
        `${low}@ is above the most that ${show(model.name)} allows, so no value could fit.`,
        'Lower it, or raise the other bound.',
      );
    delete model[low];
  };
  if ((model.minLength ?? 0) > (longest ?? Infinity)) refuse('minLength');
  if (model.min !== undefined && model.max !== undefined && compareValues(model.min, model.max, model.type) > 0)
    refuse('min');
}
