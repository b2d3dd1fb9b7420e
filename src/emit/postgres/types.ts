import type { Field, FieldType } from '../../schema/model';
import { quoteEnum } from './quote';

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

/** The types without arguments, by their names in Postgres's catalog. */
export const TYPES_BY_CATALOG_NAME: ReadonlyMap<string, FieldType> = new Map<string, FieldType>([
  ['float8', { kind: 'float' }],
  ['bool', { kind: 'boolean' }],
  ['bytea', { kind: 'binary' }],
  ['date', { kind: 'date' }],
  ['time', { kind: 'time' }],
  ['timestamp', { kind: 'timestamp' }],
  ['timestamptz', { kind: 'timestamptz' }],
  ['uuid', { kind: 'uuid' }],
  ['jsonb', { kind: 'json' }],
]);

export function postgresType({ type, array }: Pick<Field, 'type' | 'array'>): string {
  return array ? `${itemType(type)}[]` : itemType(type);
}

function itemType(type: FieldType): string {
  switch (type.kind) {
    case 'text':
      return type.length === undefined ? 'VARCHAR' : `VARCHAR(${type.length})`;
    case 'integer':
      return INTEGERS[type.bits];
    case 'decimal':
      return `NUMERIC(${type.precision}, ${type.scale})`;
    case 'enum':
      return quoteEnum(type.sqlName);
    case 'native':
      return type.name;
    default:
      return SIMPLE[type.kind];
  }
}
