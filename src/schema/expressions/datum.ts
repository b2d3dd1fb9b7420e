import { isList, isValue } from '../inspect';
import type { Cell, FieldType, Scalar } from '../model';
import type { FieldSymbol } from '../symbols';
import { postgresNameOf } from '../types/postgres-name';
import { ANY_DECIMAL } from '../types/table';
import { ignoresCase, isPadded, isReal, shapeOf } from '../types/traits';
import { compareValues } from '../values/compare';
import { readInPostgres } from '../values/postgres-input';

/** `digits` divided by ten to the power of `scale`. */
export interface Exact {
  readonly kind: 'exact';
  readonly digits: bigint;
  readonly scale: number;
}

/** A `literal` is a constant in quotes. It takes the type of what it is compared with. */
interface Spelled {
  readonly kind: 'literal' | 'text' | 'float' | 'date' | 'time' | 'timestamp' | 'timestamptz';
  readonly text: string;
}

type Known =
  | Exact
  | Spelled
  | { readonly kind: 'enum'; readonly text: string; readonly values: readonly string[] }
  | { readonly kind: 'list'; readonly length: number }
  | { readonly kind: 'not null' };

/** The value of an expression for one record: null for NULL, and undefined if only Postgres knows it. */
export type Datum = Known | boolean | null | undefined;

const NOT_NULL: Datum = { kind: 'not null' };
const PLAIN_NUMBER = /^(-?\d{1,200})(?:\.(\d{0,200}))?$/;

export function exactOf(text: string): Exact | undefined {
  const [, whole, fraction = ''] = PLAIN_NUMBER.exec(text) ?? [];
  return whole === undefined ? undefined : { kind: 'exact', digits: BigInt(whole + fraction), scale: fraction.length };
}

export const integerOf = (value: number): Exact => ({ kind: 'exact', digits: BigInt(value), scale: 0 });

export const isExact = (datum: Datum): datum is Exact => typeof datum === 'object' && datum?.kind === 'exact';

export function digitsAt({ digits, scale }: Exact, wanted: number): bigint {
  return wanted === scale ? digits : digits * 10n ** BigInt(wanted - scale);
}

export function textOf(datum: Datum): string | undefined {
  return typeof datum === 'object' && (datum?.kind === 'text' || datum?.kind === 'literal') ? datum.text : undefined;
}

/** Gives a function from a field's cells to their values. */
export function cellReader({ model, enum: values }: FieldSymbol): (cell: Cell | undefined) => Datum {
  if (!model) return () => undefined;
  const { type, array } = shapeOf(model);
  // These compare in ways of their own.
  const isSpecial =
    model.collation !== undefined || ignoresCase(model.type) || isPadded(model.type) || isReal(model.type);
  const mayBeComposite = postgresNameOf(model) === undefined;
  return (cell) => {
    if (cell === undefined || cell === null) return cell;
    if (!isValue(cell)) return model.default?.kind === 'now' ? NOT_NULL : undefined;
    if (isList(cell)) return { kind: 'list', length: cell.length };
    // A value of a composite type is NULL if all its parts are.
    if (mayBeComposite) return undefined;
    if (array || isSpecial) return NOT_NULL;
    const value = model.type.kind === 'native' ? sureValueOf(String(cell), model.type) : cell;
    if (value === undefined) return NOT_NULL;
    return values ? { kind: 'enum', text: String(value), values: values.model.values } : datumOf(value, type);
  };
}

function datumOf(value: Scalar, { kind }: FieldType): Datum {
  if (typeof value === 'boolean') return value;
  if (kind === 'integer' || kind === 'decimal') return exactOf(value) ?? NOT_NULL;
  return kind === 'text' || kind === 'float' || isMoment(kind) ? { kind, text: value } : NOT_NULL;
}

function isMoment(kind: string): kind is 'date' | 'time' | 'timestamp' | 'timestamptz' {
  return kind === 'date' || kind === 'time' || kind === 'timestamp' || kind === 'timestamptz';
}

/** A constant as a value of the other side's type. */
function like(other: Known, datum: Known): Datum {
  if (datum.kind === 'exact' && other.kind === 'float')
    return { kind: 'float', text: `${datum.digits}e-${datum.scale}` };
  if (datum.kind !== 'literal') return datum;
  const { text } = datum;
  if (other.kind === 'text' || other.kind === 'literal') return { kind: 'text', text };
  if (other.kind === 'enum') return other.values.includes(text) ? { ...other, text } : undefined;
  const type = other.kind === 'exact' ? ANY_DECIMAL : isMoment(other.kind) ? { kind: other.kind } : undefined;
  const value = type && sureValueOf(text, type);
  return type && value !== undefined ? datumOf(value, type) : undefined;
}

/** A caveat is about a setting of the session, such as its time zone, or about a value that Postgres changes. */
function sureValueOf(text: string, type: FieldType): Scalar | undefined {
  const reading = readInPostgres(text, type);
  return reading?.caveat ? undefined : reading?.value;
}

/** Below, at or above zero. NaN for two texts that differ, since their order depends on the database's locale. */
export function compare(left: Datum, right: Datum): number | null | undefined {
  if (left === null || right === null) return null;
  if (typeof left === 'boolean' && typeof right === 'boolean') return Number(left) - Number(right);
  if (typeof left !== 'object' || typeof right !== 'object') return undefined;
  const [a, b] = [like(right, left), like(left, right)];
  if (!a || !b || a === true || b === true || a.kind !== b.kind) return undefined;
  if (a.kind === 'exact' && b.kind === 'exact') {
    const scale = Math.max(a.scale, b.scale);
    return Number(digitsAt(a, scale) - digitsAt(b, scale));
  }
  if (!('text' in a && 'text' in b) || a.kind === 'literal') return undefined;
  if (a.kind === 'text') return a.text === b.text ? 0 : NaN;
  if (a.kind === 'enum') return a.values.indexOf(a.text) - a.values.indexOf(b.text);
  // Postgres sorts NaN after Infinity.
  if (a.text === 'NaN' || b.text === 'NaN') return undefined;
  return compareValues(a.text, b.text, { kind: a.kind });
}

/** The same text for equal values of one expression. Undefined for NULL, and if the value is not known. */
export function identityOfDatum(datum: Datum): string | undefined {
  if (typeof datum === 'boolean') return String(datum);
  if (datum?.kind === 'exact') return `${datum.digits} ${datum.scale}`;
  return datum && 'text' in datum ? `${datum.kind} ${datum.text}` : undefined;
}
