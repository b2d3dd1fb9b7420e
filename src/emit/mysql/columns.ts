import type { Field, Schema } from '../../schema/model';
import { indexedFieldSets } from '../sql/indexed';
import { enumValuesIn } from '../sql/stand-ins';
import { quoteEnumValue } from './quote';

/** MySQL indexes only text and bytes that have a length, so those without one get this. */
export const KEY_LENGTH = 255;
/** Longer text would soon use up the 65,535 bytes that a row's VARCHARs share. */
const LONGEST_VARCHAR = 4000;

const INTEGERS = { 16: 'SMALLINT', 32: 'INT', 64: 'BIGINT' } as const;
const SIMPLE = {
  float: ['DOUBLE', 8],
  boolean: ['BOOLEAN', 1],
  date: ['DATE', 3],
  time: ['TIME(6)', 6],
  timestamp: ['DATETIME(6)', 8],
  timestamptz: ['DATETIME(6)', 8],
  uuid: ['CHAR(36)', 144],
} as const;

export interface Column {
  readonly type: string;
  /** The most that it takes in a row or an index; undefined if it is stored apart, and cannot be indexed. */
  readonly bytes: number | undefined;
}

/** Gives each field's column. That of text depends on whether anything indexes it, as a reference does. */
export function columnsIn(schema: Schema): (field: Field) => Column {
  const indexed = new Set(schema.tables.flatMap((table) => indexedFieldSets(table).flat()));
  const valuesOf = enumValuesIn(schema);
  return (field) => {
    const { type } = field;
    const isIndexed = indexed.has(field) || field.reference !== undefined;
    if (field.array || type.kind === 'json') return { type: 'JSON', bytes: undefined };
    switch (type.kind) {
      case 'text': {
        const length = type.length ?? (isIndexed ? KEY_LENGTH : Infinity);
        return isIndexed || length <= LONGEST_VARCHAR
          ? { type: `VARCHAR(${length})`, bytes: 4 * length }
          : { type: 'LONGTEXT', bytes: undefined };
      }
      case 'binary':
        return isIndexed
          ? { type: `VARBINARY(${KEY_LENGTH})`, bytes: KEY_LENGTH }
          : { type: 'LONGBLOB', bytes: undefined };
      case 'integer':
        return { type: INTEGERS[type.bits], bytes: type.bits / 8 };
      case 'decimal':
        return { type: `DECIMAL(${type.precision}, ${type.scale})`, bytes: Math.ceil(type.precision / 2) + 1 };
      case 'enum':
        return { type: `ENUM(${valuesOf(field).map(quoteEnumValue).join(', ')})`, bytes: 2 };
      case 'native':
        return { type: type.name, bytes: 0 };
      default:
        return { type: SIMPLE[type.kind][0], bytes: SIMPLE[type.kind][1] };
    }
  };
}

/** MySQL refuses a CHECK on a column that it changes by itself. */
export function canHaveCheck({ generated, type, reference }: Field): boolean {
  const isRewritten =
    reference &&
    (reference.onUpdate === 'cascade' || reference.onUpdate === 'set null' || reference.onDelete === 'set null');
  return !isRewritten && !(generated && type.kind === 'integer');
}

export const COMMENT_LENGTH = { column: 1024, table: 2048 } as const;

/** What a COMMENT can hold of a description. */
export function commentText(description: string, length: number): string {
  return description.replace(/[^\P{Cc}\n\r\t]|[\u{10000}-\u{10FFFF}]/gu, '\uFFFD').slice(0, length);
}
