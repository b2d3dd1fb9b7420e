import type { FieldType } from '../model';
import { ENUM, isKnownType } from './built-ins';
import { isForeign, readSqlType, spellSqlType, type SqlType } from './sql-type';
import type { Shape } from './traits';

const NAMES: Readonly<Partial<Record<FieldType['kind'], string>>> = {
  decimal: 'numeric',
  float: 'float8',
  boolean: 'bool',
  binary: 'bytea',
  json: 'jsonb',
  enum: ENUM,
};

/** A version 2 field's type as `built-ins.ts` names it. A domain is its base. Undefined if it is not built in. */
export function postgresNameOf({ type, array }: Shape): string | undefined {
  const name = itemNameOf(type);
  return name !== undefined && array && !name.startsWith('_') ? `_${name}` : name;
}

function itemNameOf(type: FieldType): string | undefined {
  if (type.kind === 'integer') return `int${type.bits / 8}`;
  if (type.kind === 'text') return type.length === undefined ? 'text' : 'varchar';
  if (type.kind !== 'native') return NAMES[type.kind] ?? type.kind;
  if (type.base) return itemNameOf(type.base);
  return isForeign(type) ? undefined : postgresNameOfSql(readSqlType(type.name));
}

export function postgresNameOfSql({ schema, name, array }: SqlType): string | undefined {
  return schema === undefined && name !== ENUM && isKnownType(name) ? `${array ? '_' : ''}${name}` : undefined;
}

/** For messages. */
export function describePostgresName(name: string): string {
  const item = name.replace(/^_/, '');
  const spelled = item === 'bpchar' ? 'char' : item.startsWith('any') ? item.slice(3) || item : undefined;
  return (spelled ?? spellSqlType({ name: item, modifiers: [], array: false })) + (item === name ? '' : '[]');
}
