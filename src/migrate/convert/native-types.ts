import { TYPES_BY_CATALOG_NAME } from '../../catalog/postgres/types';
import type { Field, FieldType } from '../../schema/model';

/** A column's type, with the native types that are only other names for ours read as ours. */
export interface ColumnType {
  readonly type: FieldType;
  readonly array: boolean;
  /** Whether it is a `char(n)`, to which spaces at the end mean nothing. */
  readonly padded: boolean;
}

const PADDED = /^(n?char|character)(\(|$)|^bpchar\(/;
const INTEGER_BITS: ReadonlyMap<string, 16 | 32 | 64> = new Map([
  ['smallint', 16],
  ['int2', 16],
  ['integer', 32],
  ['int', 32],
  ['int4', 32],
  ['bigint', 64],
  ['int8', 64],
]);
const ALIASES: ReadonlyMap<string, FieldType> = new Map<string, FieldType>([
  ['double precision', { kind: 'float' }],
  ['boolean', { kind: 'boolean' }],
  ...TYPES_BY_CATALOG_NAME,
]);

/** The same text for spellings of a type that differ only in letter case and spaces. */
export function plainSpelling(name: string): string {
  return name
    .toLowerCase()
    .replace(/ +/g, ' ')
    .replace(/ ?([(,]) ?| (?=\))/g, '$1');
}

export function columnTypeOf({ type, array }: Field): ColumnType {
  if (type.kind !== 'native') return { type, array, padded: false };
  const spelling = plainSpelling(type.name);
  const name = spelling.replace(/(\[\])+$/, '');
  return { type: itemTypeNamed(name), array: array || name !== spelling, padded: PADDED.test(name) };
}

function itemTypeNamed(name: string): FieldType {
  const [, base = '', first, second = '0'] = /^([^(]*)(?:\((\d+)(?:,(\d+))?\))?$/.exec(name) ?? [];
  const bits = INTEGER_BITS.get(name);
  if (bits) return { kind: 'integer', bits };
  if (PADDED.test(name)) return { kind: 'text', length: Number(first ?? 1) };
  if (/^(text|varchar|char(acter)? varying)$/.test(base))
    return first ? { kind: 'text', length: Number(first) } : { kind: 'text' };
  if (base === 'numeric' || base === 'decimal') {
    // Without arguments, these are Postgres's own limits.
    return first
      ? { kind: 'decimal', precision: Number(first), scale: Number(second) }
      : { kind: 'decimal', precision: 131_072 + 16_383, scale: 16_383 };
  }
  return ALIASES.get(name) ?? { kind: 'native', name };
}
