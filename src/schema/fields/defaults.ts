import type { ValueNode } from '../../syntax/declarations';
import { error, show, type Span } from '../../syntax/problem';
import { sqlOf } from '../annotations/arguments';
import type { Default, Field } from '../model';
import { isComputed, knownAnnotation, type FieldSymbol, type Scope } from '../symbols';
import { isSerial, takesNow } from '../types/traits';
import { checkValue, takesNumbers } from '../values/check';
import { splitsNumber, splitNumberError } from '../values/split-number';

export function applyDefault(scope: Scope, field: FieldSymbol): void {
  const { model, node } = field;
  const annotation = knownAnnotation(field, 'defaultSql');
  const place = annotation?.span ?? node.default;
  if (!model || !place) return;
  let result: Default | undefined;
  if (annotation && node.default) {
    refuse(scope, place, `${show(model.name)} already has a default.`, 'Remove one of the two.');
  } else if (model.generated && !(annotation && model.type.kind === 'uuid')) {
    refuse(
      scope,
      place,
      `The database generates ${show(model.name)}, so it cannot have a default.`,
      'Remove the default, or give the field the annotation generated@ false.',
    );
  } else if (isComputed(field)) {
    refuse(scope, place, `${show(model.name)} is computed, so it cannot have a default.`, 'Remove the default.');
  } else if (isSerial(model.type) || model.identity) {
    refuse(scope, place, `A sequence fills ${show(model.name)}, so it cannot have a default.`, 'Remove the default.');
  } else if (node.default) {
    result = writtenDefault(scope, field, model, node.default);
  } else if (annotation) {
    const sql = sqlOf(scope, annotation);
    result = sql === undefined ? undefined : { kind: 'sql', sql };
  }
  if (result) model.default = result;
  else field.lostDefault = true;
}

function writtenDefault(scope: Scope, field: FieldSymbol, model: Field, node: ValueNode): Default | undefined {
  if (!model.array && takesNow(model.type) && saysNow(field, node)) return { kind: 'now' };
  if (node.kind === 'bracketed' && node.link && field.target) {
    return refuse(scope, node, 'A default cannot be a link to a record.', "Write that record's key.");
  }
  if (
    node.kind === 'bare' &&
    field.index < field.owner.keyLength &&
    /\s\+\s*\S/.test(node.text) &&
    model.type.kind === 'text'
  ) {
    return refuse(
      scope,
      node,
      'This default runs on over a +.',
      'Put the default in quotes, with or without what follows the +.',
    );
  }
  if (takesNumbers(field) && splitsNumber(scope.text, node))
    return void scope.problems.push(splitNumberError(scope.text, node));
  const value = checkValue(scope, field, node);
  return value === undefined ? undefined : { kind: 'value', value };
}

/** Postgres takes the texts 'now' and 'now()' too, but for the moment at which the table is created. */
function saysNow({ hasQuotedType }: FieldSymbol, { kind, text }: ValueNode): boolean {
  return hasQuotedType ? /^now(\(\))?$/i.test(text) : kind === 'bare' && text.toLowerCase() === 'now';
}

function refuse(scope: Scope, span: Span, message: string, hint: string): undefined {
  return void scope.problems.push(error('invalid-default', span, message, { hint }));
}
