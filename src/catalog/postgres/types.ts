import type { Field, FieldType } from '../../schema/model';
import { isCatalogType } from '../../schema/types/table';
import { PUBLIC, type QualifiedName } from '../../sql/names';
import { quoteName, quoteQualified } from '../../sql/quote';

const INTEGERS = { 16: 'SMALLINT', 32: 'INTEGER', 64: 'BIGINT' } as const;
export const SERIALS = { 16: 'SMALLSERIAL', 32: 'SERIAL', 64: 'BIGSERIAL' } as const;
const SIMPLE = {
  float: 'DOUBLE PRECISION',
  boolean: 'BOOLEAN',
  binary: 'BYTEA',
  date: 'DATE',
  time: 'TIME',
  timestamp: 'TIMESTAMP',
  timestamptz: 'TIMESTAMPTZ',
  uuid: 'UUID',
  json: 'JSONB',
} as const;

/** Postgres looks in its own catalog first, so a name that is also there needs its namespace. */
export function quoteType(type: QualifiedName): string {
  return type.schema === PUBLIC && isCatalogType(type.name) ? `public.${quoteName(type.name)}` : quoteQualified(type);
}

/** `plainText` is the type of text without a length. */
export function postgresType({ type, array }: Pick<Field, 'type' | 'array'>, plainText = 'VARCHAR'): string {
  return array ? `${itemType(type, plainText)}[]` : itemType(type, plainText);
}

function itemType(type: FieldType, plainText: string): string {
  switch (type.kind) {
    case 'text':
      return type.length === undefined ? plainText : `VARCHAR(${type.length})`;
    case 'integer':
      return INTEGERS[type.bits];
    case 'decimal':
      return `NUMERIC(${type.precision}, ${type.scale})`;
    case 'enum':
      return quoteType({ schema: type.namespace ?? PUBLIC, name: type.sqlName });
    case 'native':
      return type.name;
    default:
      return SIMPLE[type.kind];
  }
}
