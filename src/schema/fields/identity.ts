import { show } from '../../syntax/problem';
import { nameIn, refuseArgument, textOf } from '../annotations/arguments';
import { readIdentity } from '../clauses/identity-clause';
import { readClause } from '../clauses/read';
import { describeFieldType } from '../inspect';
import type { Field, Identity, SequenceOptions } from '../model';
import {
  isComputed,
  knownAnnotation,
  type AnnotationSymbol,
  type Draft,
  type FieldSymbol,
  type Scope,
} from '../symbols';
import { behaviourOf, isSerialName } from '../types/sql-type';
import { isCounted, isSerial } from '../types/traits';
import { highestInteger } from '../values/numbers';
import { booleanOf } from '../values/simple';

/** A sequence's options with Postgres's defaults filled in. */
export interface Counting {
  readonly start: bigint;
  readonly step: bigint;
  readonly min: bigint;
  readonly max: bigint;
}

export function countingOf(bits: 16 | 32 | 64, options: SequenceOptions = {}): Counting {
  const highest = highestInteger(bits);
  const step = BigInt(options.increment ?? 1);
  const min = BigInt(options.min ?? (step > 0n ? 1n : -highest - 1n));
  const max = BigInt(options.max ?? (step > 0n ? highest : -1n));
  return { start: BigInt(options.start ?? (step > 0n ? min : max)), step, min, max };
}

/** False for `identity@ false`. */
export function identityOf(scope: Scope, annotation: AnnotationSymbol): Identity | false | undefined {
  return booleanOf(textOf(annotation)) !== false && readClause(scope, annotation, readIdentity);
}

/** Applies `identity@`, the schema's default for it, and `sequenceName@`. */
export function applySequence(scope: Scope, field: FieldSymbol): void {
  const { model, node } = field;
  if (!model || (!field.annotations && !model.generated)) return;
  const own = knownAnnotation(field, 'identity');
  const takesDefault = model.generated && model.type.kind === 'integer' && !isSerialName(node.type?.text ?? '');
  const annotation = own ?? (takesDefault ? knownAnnotation(scope.schema, 'identity') : undefined);
  const identity = own ? identityOf(scope, own) : annotation && scope.schema.identity;
  if (annotation && identity) applyIdentity(scope, annotation, field, model, identity);
  const named = knownAnnotation(field, 'sequenceName');
  const name = named && nameIn(scope, named);
  if (!named || name === undefined) return;
  if (isCounted(model) || (own && identity !== false)) model.sequenceName = name;
  else
    refuseArgument(scope, named, `${show(model.name)} has no sequence.`, 'Only a serial or an identity field has one.');
}

function applyIdentity(
  scope: Scope,
  annotation: AnnotationSymbol,
  field: FieldSymbol,
  model: Draft<Field>,
  identity: Identity,
): void {
  const name = show(model.name);
  const type = behaviourOf(model.type);
  if (type.kind !== 'integer' || model.array || (model.type.kind === 'native' && model.type.base)) {
    const message = `identity@ needs an integer, and ${name} is ${describeFieldType(model)}.`;
    return refuseArgument(scope, annotation, message, "Remove the annotation, or change the field's type.");
  }
  if (isSerial(model.type) || isComputed(field)) {
    const message = `${name} is ${isComputed(field) ? 'computed' : 'a serial'}, so it cannot be an identity too.`;
    return refuseArgument(scope, annotation, message, 'Remove one of the two.');
  }
  const fault = faultOf(identity, type.bits);
  if (fault) return refuseArgument(scope, annotation, `The sequence of ${name} ${fault}.`, 'Change its options.');
  model.identity = identity;
  model.required = true;
}

function faultOf(identity: Identity, bits: 16 | 32 | 64): string | undefined {
  const { start, step, min, max } = countingOf(bits, identity);
  const fits = (value: bigint, size: 16 | 32 | 64): boolean => BigInt.asIntN(size, value) === value;
  const cache = BigInt(identity.cache ?? 1);
  if (step === 0n || !fits(step, 64)) return `cannot count in steps of ${step}`;
  if (!fits(min, bits) || !fits(max, bits)) return 'goes past what its type can hold';
  if (min >= max) return `has the minvalue ${min}, which is not below its maxvalue, ${max}`;
  if (start < min || start > max) return `starts at ${start}, outside its range of ${min} to ${max}`;
  return cache < 1n || !fits(cache, 64) ? `cannot cache ${cache} values` : undefined;
}
