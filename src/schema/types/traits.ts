import type { Field, FieldType } from '../model';
import {
  behaviourOf,
  isBuiltIn,
  isForeign,
  isSerialName,
  namesakeOf,
  readSqlType,
  spellSqlType,
  type SqlType,
} from './sql-type';
import { BUILT_IN_TYPES, MOST_SECOND_DECIMALS } from './table';

/** What a field's items are, and whether it has several. */
export type Shape = Pick<Field, 'type' | 'array'>;

/** The field's shape with the `[]` of a native type's name counted as its own. An array of arrays stays as it is. */
export function itemsOf(shape: Shape): Shape {
  const { type, array } = shape;
  if (type.kind !== 'native' || array || type.base || isForeign(type) || /\] *\[/.test(type.name)) return shape;
  const sqlType = readSqlType(type.name);
  return sqlType.array
    ? { type: { kind: 'native', name: spellSqlType({ ...sqlType, array: false }) }, array: true }
    : shape;
}

/** The shape that a field behaves as. */
export function shapeOf(shape: Shape): Shape {
  if (shape.type.kind !== 'native') return shape;
  const { type, array } = itemsOf(shape);
  return { type: behaviourOf(type), array };
}

/** The native type under any domains, if there is one. */
function nativeTypeOf(type: FieldType): SqlType | undefined {
  if (type.kind !== 'native' || isForeign(type)) return undefined;
  return type.base ? nativeTypeOf(type.base) : readSqlType(type.name);
}

function isNamed(type: FieldType, name: string): boolean {
  const native = nativeTypeOf(type);
  return native?.name === name && isBuiltIn(native);
}

// How a native type differs from the CTS type that it behaves as.

export const isReal = (type: FieldType): boolean => isNamed(type, 'float4');

/** Spaces at the end of a `char(n)` mean nothing. */
export const isPadded = (type: FieldType): boolean => isNamed(type, 'bpchar');

/** Unlike `jsonb`, `json` keeps its text as it is. */
export const isVerbatimJson = (type: FieldType): boolean => isNamed(type, 'json');

export const ignoresCase = (type: FieldType): boolean => nativeTypeOf(type)?.name === 'citext';

/** Whether Postgres is known to have no order for the type's values. */
export function isUnordered(type: FieldType): boolean {
  const native = nativeTypeOf(type);
  return native !== undefined && isBuiltIn(native) && BUILT_IN_TYPES.get(native.name)?.isUnordered === true;
}

/** How many decimals of a second a time keeps. */
export function secondDecimalsOf(type: FieldType): number {
  const native = nativeTypeOf(type);
  const given = native && BUILT_IN_TYPES.get(native.name)?.takes === 'seconds' ? Number(native.modifiers.at(-1)) : NaN;
  return given >= 0 ? given : MOST_SECOND_DECIMALS;
}

/** Whether the default `now` means the time of the insert. `datetime` is MySQL's and SQLite's. */
export function takesNow(written: FieldType): boolean {
  const type = namesakeOf(written);
  return (
    /^(date|time)/.test(behaviourOf(type).kind) || isNamed(type, 'timetz') || nativeTypeOf(type)?.name === 'datetime'
  );
}

/** Whether the type gives its column a sequence. A reference to such a field has the plain integer type. */
export function isSerial(type: FieldType): boolean {
  return type.kind === 'native' && !isForeign(type) && isSerialName(type.name);
}

/** Whether the database counts up this field's values: it is a generated integer key, a serial or an identity. */
export function isCounted({ type, generated, identity }: Field): boolean {
  return generated ? type.kind === 'integer' : identity !== undefined || isSerial(type);
}
