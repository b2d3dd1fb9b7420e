import { show } from '../../syntax/problem';
import { isList } from '../inspect';
import type { FieldType, Scalar, Value } from '../model';
import { itemsOf, type Shape } from '../types/traits';
import { arrayLiteral, mayBeArrayLiteral, readArrayLiteral } from './array-literal';
import { InvalidValue } from './invalid-value';
import { readInPostgres } from './postgres-input';
import { parseScalar } from './scalar';

// In the model, a value of a native type is always a text for Postgres to read.

export interface Passed {
  readonly text: string;
  readonly caveat?: InvalidValue | undefined;
}

/** Reads a value of a quoted type. What Postgres can read reaches it as typed, and the rest is read as CTS reads it. */
export function parseForQuotedType(text: string, type: FieldType): Passed | InvalidValue {
  const items = itemsOf({ type, array: false });
  if (items.array) return parseArray(text, items.type);
  const reading = readInPostgres(text, type);
  if (reading) return { text, caveat: reading.caveat };
  const own = parseScalar(text, type, undefined);
  return own instanceof InvalidValue ? own : { text: String(own) };
}

function parseArray(text: string, type: FieldType): Passed | InvalidValue {
  if (!mayBeArrayLiteral(text))
    return new InvalidValue(
      `${show(text)} is not an array as Postgres writes it.`,
      'Write it like "{a,b}". For lists like [a, b], put the [] after the quotes of the type.',
    );
  const whole = parseScalar(text, { kind: 'text' }, undefined);
  if (whole instanceof InvalidValue) return whole;
  const items = readArrayLiteral(text) ?? [];
  const passed: Passed[] = [];
  for (const item of items) {
    const result = parseForQuotedType(item, type);
    if (result instanceof InvalidValue) return result;
    passed.push(result);
  }
  return {
    text: passed.every((item, index) => item.text === items[index])
      ? text
      : arrayLiteral(passed.map((item) => item.text)),
    caveat: passed.find(({ caveat }) => caveat)?.caveat,
  };
}

/** A field's value as one of the shape that the field behaves as. Undefined if only Postgres knows what it is. */
export function ownValueOf(value: Value, shape: Shape): Value | undefined {
  if (shape.type.kind !== 'native') return value;
  const { type, array } = itemsOf(shape);
  const read = (item: Scalar): Scalar | undefined => readInPostgres(String(item), type)?.value;
  if (!isList(value) && !array) return read(value);
  const items = (isList(value) ? value : readArrayLiteral(String(value)))?.map(read);
  return items?.every((item) => item !== undefined) ? items : undefined;
}
