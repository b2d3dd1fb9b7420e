import type { FieldType } from '../../schema/model';
import { isBuiltIn, readSqlType } from '../../schema/types/sql-type';
import { itemsOf, type Shape } from '../../schema/types/traits';

// What the `pg` driver makes of Postgres's types with its default parsers.

const PARSED_ARRAYS: ReadonlySet<string> = new Set(
  `bool bytea int2 int4 int8 oid float4 float8 numeric money bpchar varchar text regproc macaddr inet cidr point
  date time timetz timestamp timestamptz interval json jsonb numrange uuid`.split(/\s+/),
);

/** The types that CTS has no equal of, and that do not come as text. */
const PARSED_TYPES: ReadonlyMap<string, string> = new Map([
  ['oid', 'number'],
  ['point', '{ x: number; y: number }'],
  ['circle', '{ x: number; y: number; radius: number }'],
  ['interval', "{ [unit in 'years' | 'months' | 'days' | 'hours' | 'minutes' | 'seconds' | 'milliseconds']?: number }"],
]);

/** The server describes a column of a domain by its base type. */
export function withoutDomains(shape: Shape): Shape {
  const { type, array } = shape;
  return type.kind === 'native' && type.base && !array ? withoutDomains({ type: type.base, array }) : itemsOf(shape);
}

/** Whether an array of these items comes as an array. Others come as text such as `{a,b}`. */
export function isParsedArray(item: FieldType): boolean {
  if (item.kind !== 'native') return item.kind !== 'enum';
  const type = readSqlType(item.name);
  return !item.base && isBuiltIn(type) && PARSED_ARRAYS.has(type.name);
}

/** The TypeScript type, for the few native types that do not come as text. */
export function parsedTypeOf(item: FieldType): string | undefined {
  const type = item.kind === 'native' ? readSqlType(item.name) : undefined;
  return type && isBuiltIn(type) ? PARSED_TYPES.get(type.name) : undefined;
}
