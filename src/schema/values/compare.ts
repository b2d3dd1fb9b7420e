import { isList } from '../inspect';
import type { FieldType, Value } from '../model';
import { jsonIdentity } from './json';

/** Orders two numbers, dates or times of one type, as Postgres does. */
export function compareValues(a: string, b: string, type: FieldType): number {
  const [left, right] = [sortKey(a, type), sortKey(b, type)];
  return left < right ? -1 : Number(left > right);
}

function sortKey(value: string, type: FieldType): bigint | number | string {
  if (type.kind === 'integer') return BigInt(value);
  if (type.kind === 'float') return value === 'NaN' ? Infinity : Number(value);
  if (type.kind !== 'decimal') return value.replace('Z', '');
  const [whole = '', fraction = ''] = value.split('.');
  return BigInt(whole + fraction.padEnd(type.scale, '0'));
}

/** The same text for values of one type that the database takes for equal. */
export function identityOf(value: Value, type: FieldType): string {
  if (isList(value)) return JSON.stringify(value.map((item) => identityOf(item, type)));
  return type.kind === 'json' ? jsonIdentity(String(value)) : String(value);
}
