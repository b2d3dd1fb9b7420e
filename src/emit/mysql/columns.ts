import { isWholeKey } from '../../schema/inspect';
import type { Field, FieldType, Schema, Table } from '../../schema/model';
import { isForeign } from '../../schema/types/sql-type';
import { ANY_DECIMAL } from '../../schema/types/table';
import { isCounted, isPadded, secondDecimalsOf, shapeOf } from '../../schema/types/traits';
import { indexedFieldSets, referringFieldSets } from '../sql/indexed';
import { enumValuesIn } from '../sql/stand-ins';
import { quoteEnumValue } from './quote';

/** MySQL indexes only text and bytes that have a length, so those without one get this. */
export const KEY_LENGTH = 255;
/** Longer text would soon use up the 65,535 bytes that a row's VARCHARs share. */
const LONGEST_VARCHAR = 4000;
const LONGEST_CHAR = 255;
const KEY_BYTES: Column = { type: `VARBINARY(${KEY_LENGTH})`, bytes: KEY_LENGTH };
export const LARGEST_DECIMAL = { precision: 65, scale: 30 } as const;

const INTEGERS = { 16: 'SMALLINT', 32: 'INT', 64: 'BIGINT' } as const;
const SIMPLE = {
  float: ['DOUBLE', 8],
  boolean: ['BOOLEAN', 1],
  date: ['DATE', 3],
  uuid: ['CHAR(36)', 144],
} as const;

export interface Column {
  readonly type: string;
  /** The most that it takes in a row or an index; undefined if it is stored apart, and cannot be indexed. */
  readonly bytes: number | undefined;
}

/** Gives each field's column. That of text depends on whether anything indexes it, as a reference does. */
export function columnsIn(schema: Schema): (field: Field) => Column {
  const indexed = new Set(
    schema.tables.flatMap((table) => [...indexedFieldSets(table), ...referringFieldSets(table)].flat()),
  );
  const valuesOf = enumValuesIn(schema);
  return (field) => {
    const { type, array } = shapeOf(field);
    const isIndexed = indexed.has(field);
    if (array || type.kind === 'json') return { type: 'JSON', bytes: undefined };
    switch (type.kind) {
      case 'text': {
        const length = type.length ?? (isIndexed ? KEY_LENGTH : Infinity);
        if (isPadded(field.type) && type.length !== undefined && length <= LONGEST_CHAR)
          return { type: `CHAR(${length})`, bytes: 4 * length };
        return isIndexed || length <= LONGEST_VARCHAR
          ? { type: `VARCHAR(${length})`, bytes: 4 * length }
          : { type: 'LONGTEXT', bytes: undefined };
      }
      case 'binary':
        return isIndexed ? KEY_BYTES : { type: 'LONGBLOB', bytes: undefined };
      case 'integer':
        return { type: INTEGERS[type.bits], bytes: type.bits / 8 };
      case 'decimal': {
        const { precision, scale } = digitsOf(type);
        return { type: `DECIMAL(${precision}, ${scale})`, bytes: Math.ceil(precision / 2) + 1 };
      }
      case 'time':
        return { type: `TIME(${secondDecimalsOf(field.type)})`, bytes: 6 };
      case 'timestamp':
      case 'timestamptz':
        return { type: `DATETIME(${secondDecimalsOf(field.type)})`, bytes: 8 };
      case 'enum':
        return { type: `ENUM(${valuesOf(field).map(quoteEnumValue).join(', ')})`, bytes: 2 };
      case 'native':
        return nativeColumn(type, isIndexed);
      default:
        return { type: SIMPLE[type.kind][0], bytes: SIMPLE[type.kind][1] };
    }
  };
}

/** Text or bytes, for MySQL's own types that it stores apart: `tinytext`, `mediumblob` and their like. */
export function largeKindOf(type: FieldType): 'text' | 'binary' | undefined {
  const name =
    type.kind === 'native' && !isForeign(type)
      ? /^(?:tiny|medium|long)?(text|blob)\b(?!\.)/i.exec(type.name)?.[1]
      : undefined;
  return name && name.toLowerCase() === 'text' ? 'text' : name ? 'binary' : undefined;
}

function nativeColumn(type: Extract<FieldType, { kind: 'native' }>, isIndexed: boolean): Column {
  const kind = largeKindOf(type);
  if (!kind) return { type: type.name, bytes: Number(/^(?:var)?binary ?\( *(\d+)/i.exec(type.name)?.[1] ?? 0) };
  if (!isIndexed) return { type: type.name, bytes: undefined };
  return kind === 'text' ? { type: `VARCHAR(${KEY_LENGTH})`, bytes: 4 * KEY_LENGTH } : KEY_BYTES;
}

/** The digits of the DECIMAL that stands for a decimal. Unlike Postgres, MySQL needs a scale from 0 to the precision. */
export function digitsOf(type: Extract<FieldType, { kind: 'decimal' }>): { precision: number; scale: number } {
  if (type === ANY_DECIMAL) return LARGEST_DECIMAL;
  const scale = Math.max(type.scale, 0);
  return { precision: Math.max(type.precision - type.scale, 0) + scale, scale };
}

/** The one field of a table that is AUTO_INCREMENT. */
export function numberedFieldOf(table: Table): Field | undefined {
  const counted = table.fields.filter(isCounted);
  return counted.find((field) => isWholeKey(field, table)) ?? counted[0];
}

export const COMMENT_LENGTH = { column: 1024, table: 2048 } as const;

/** What a COMMENT can hold of a description. */
export function commentText(description: string, length: number): string {
  return description.replace(/[^\P{Cc}\n\r\t]|[\u{10000}-\u{10FFFF}]/gu, '\uFFFD').slice(0, length);
}
