import { isList } from '../inspect';
import type { FieldType, Value } from '../model';
import { behaviourOf } from '../types/sql-type';
import { ignoresCase } from '../types/traits';
import { jsonIdentity } from './json';
import { readInPostgres } from './postgres-input';

/** Orders two numbers, dates or times of one type, as Postgres does. They are in the spelling of the type that it behaves as. */
export function compareValues(a: string, b: string, type: FieldType): number {
  const { kind } = behaviourOf(type);
  const width = Math.max(a.length, b.length);
  const [left, right] = [sortKey(a, kind, width), sortKey(b, kind, width)];
  return left < right ? -1 : Number(left > right);
}

function sortKey(value: string, kind: FieldType['kind'], width: number): bigint | number | string {
  if (kind === 'integer') return BigInt(value);
  if (kind === 'float') return value === 'NaN' ? Infinity : Number(value);
  if (kind !== 'decimal') return value.replace('Z', '');
  const [whole = '', fraction = ''] = value.split('.');
  return BigInt(whole + fraction.padEnd(width, '0'));
}

/** The same text for values of one type that the database takes for equal. */
export function identityOf(value: Value, type: FieldType): string {
  if (isList(value)) return JSON.stringify(value.map((item) => identityOf(item, type)));
  if (type.kind === 'native') return nativeIdentity(String(value), type);
  return type.kind === 'json' ? jsonIdentity(String(value)) : String(value);
}

function nativeIdentity(text: string, type: FieldType): string {
  // Which other letters are the same depends on the database's locale.
  if (ignoresCase(type)) return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
  const behaviour = behaviourOf(type);
  const own = behaviour.kind === 'native' ? undefined : readInPostgres(text, type)?.value;
  return own === undefined ? text : identityOf(own, behaviour);
}
