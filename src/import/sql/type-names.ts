import type { SqlType } from '../database';

const USUAL_NAMES: ReadonlyMap<string, string> = new Map([
  ['int2', 'smallint'],
  ['int4', 'integer'],
  ['int8', 'bigint'],
  ['float4', 'real'],
  ['float8', 'double precision'],
  ['bool', 'boolean'],
]);

/** The bits of an interval's first modifier. */
const INTERVAL_FIELDS = Object.entries({ year: 4, month: 2, day: 8, hour: 1024, minute: 2048, second: 4096 });
const WHOLE_INTERVAL = 0x7fff;

export const INTEGER_BITS: ReadonlyMap<string, 16 | 32 | 64> = new Map([
  ['int2', 16],
  ['int4', 32],
  ['int8', 64],
] as const);

export function isTextType({ name }: SqlType): boolean {
  return name === 'text' || name === 'varchar' || name === 'bpchar';
}

export function isNumberType({ name }: SqlType): boolean {
  return INTEGER_BITS.has(name) || name === 'numeric' || name === 'float4' || name === 'float8';
}

/** A type as one would write it in SQL. */
export function spellSqlType({ name, modifiers, array }: SqlType): string {
  const [words, rest] =
    name === 'interval' ? [intervalWords(modifiers[0]), modifiers.slice(1)] : [usualName(name, modifiers), modifiers];
  return `${words}${rest.length > 0 ? `(${rest.join(',')})` : ''}${array ? '[]' : ''}`;
}

function usualName(name: string, modifiers: readonly string[]): string {
  if (modifiers.length > 0) return name === 'bpchar' ? 'char' : name;
  // Bare, these two words would mean char(1) and bit(1).
  return name === 'char' || name === 'bit' ? `pg_catalog.${name}` : (USUAL_NAMES.get(name) ?? name);
}

function intervalWords(modifier: string | undefined): string {
  const mask = Number(modifier ?? WHOLE_INTERVAL);
  const fields = INTERVAL_FIELDS.filter(([, bit]) => mask !== WHOLE_INTERVAL && mask & bit).map(([field]) => field);
  return ['interval', ...(fields.length > 1 ? [fields[0], 'to', fields.at(-1)] : fields)].join(' ');
}
