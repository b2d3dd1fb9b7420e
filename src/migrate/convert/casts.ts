import { isSameSqlType } from '../../schema/types/sql-type';
import { chain, type Cast } from './cast';
import { itemTypeOf, type ItemType } from './column-type';
import {
  betweenBits,
  betweenNumbers,
  bitsToNumber,
  digitsOf,
  isBits,
  isNumber,
  isUnlimited,
  lengthOf,
  numberToBits,
} from './numbers';
import { betweenIntervals, betweenTimes, isTemporal, textToTime } from './times';

export const TO_JSON = (value: string): string => `to_jsonb(${value})`;
const FROM_UTF8 = (value: string): string => `convert_from(${value}, 'UTF8')`;
const AS_TEXT: Cast = { steps: ['TEXT'] };
const INTERVAL = itemTypeOf('interval');

const LONGEST_AS_TEXT: Readonly<Partial<Record<string, number>>> = {
  bool: 5,
  float4: 24,
  float8: 24,
  date: 13,
  time: 15,
  timestamp: 29,
  timestamptz: 32,
  uuid: 36,
  name: 63,
};

/** For a type, the others that read each of its values from its text, and lose nothing. */
const WIDER: Readonly<Partial<Record<string, readonly string[]>>> = {
  cidr: ['inet'],
  macaddr: ['macaddr8'],
  oid: ['int8'],
  time: ['interval'],
  int4range: ['int8range', 'numrange'],
  int8range: ['numrange'],
  int4multirange: ['int8multirange', 'nummultirange'],
  int8multirange: ['nummultirange'],
};

/** Gives nothing if no value of the one type means anything in the other. `from` is no enum. */
export function castBetween(from: ItemType, to: ItemType): Cast | undefined {
  if (to.kind === 'text') return toText(from, to);
  if (from.kind === to.kind && to.kind !== 'composite' && isSameSqlType(from.sql, to.sql)) return { steps: [] };
  if (isNumber(from) && isNumber(to)) return betweenNumbers(from, to);
  if (isTemporal(from) && isTemporal(to)) return betweenTimes(from, to);
  if (from.kind === 'json') return fromJson(to);
  if (from.kind === 'text') {
    if (to.kind === 'binary') return { steps: [(value) => `convert_to(${value}, 'UTF8')`] };
    return to.kind === 'native' ? chain(AS_TEXT, fromText(to)) : fromText(to);
  }
  if (to.kind === 'json') return { steps: [TO_JSON] };
  if (from.kind === 'binary' && to.kind === 'enum') return { steps: [FROM_UTF8, to.spelling], canFail: true };
  return amongScalars(from, to) ?? throughText(from, to);
}

function amongScalars(from: ItemType, to: ItemType): Cast | undefined {
  if (isBits(from) && isBits(to)) return betweenBits(from, to);
  if (isBits(from) && isNumber(to)) return bitsToNumber(from, to);
  if (isNumber(from) && isBits(to)) return numberToBits(from, to);
  if (from.builtIn === 'interval' && to.builtIn === 'interval') return betweenIntervals(from, to);
  if (from.kind === 'boolean' && isNumber(to)) return { steps: ['INTEGER'], canFail: digitsOf(to).whole <= 0 };
  if (isNumber(from) && to.kind === 'boolean') {
    const steps = [...(from.builtIn === 'money' ? ['NUMERIC'] : []), (value: string) => `(${value} <> 0)`];
    return { steps, changes: ['Every number but 0 becomes true.'] };
  }
  if (from.kind === 'integer' && to.kind === 'uuid') {
    // The same number gives the same UUID in every table, so references stay whole.
    const changes = ['Each number becomes the UUID that ends in its hex digits.'];
    return { steps: ['BIGINT', (value) => `lpad(to_hex(${value}), 32, '0')`, to.spelling], changes };
  }
  if (from.kind === 'boolean' && isBits(to))
    return { steps: ['INTEGER', 'TEXT', 'VARBIT'], canFail: to.builtIn === 'bit' && lengthOf(to) !== 1 };
  return undefined;
}

function throughText(from: ItemType, to: ItemType): Cast | undefined {
  if (![from, to].some(({ kind }) => kind === 'native' || kind === 'composite' || kind === 'enum')) return undefined;
  const isWider = from.sql.name === to.sql.name || WIDER[from.builtIn ?? '']?.includes(to.builtIn ?? '');
  if (isWider && from.kind !== 'composite' && to.kind !== 'enum' && to.sql.modifiers.length === 0)
    return { steps: ['TEXT', to.spelling] };
  if (isNumber(to) && to.builtIn !== 'money')
    return { ...fromText(to), steps: ['TEXT', 'NUMERIC'], changes: [READ, !isUnlimited(to) && DIGITS_ROUNDED] };
  return chain(AS_TEXT, fromText(to));
}

const READ = 'Values are converted from their text.';
const DIGITS_ROUNDED = 'Values with too many digits for the new type are rounded.';

export function fromText(to: ItemType): Cast {
  if (to.kind === 'enum') return { steps: [to.spelling], canFail: true };
  const read: Cast = { steps: [], changes: [READ], canFail: true };
  if (isTemporal(to)) return chain(read, textToTime(to));
  if (to.builtIn === 'name' || to.builtIn === 'char')
    return { steps: [to.spelling], changes: ['A value that is too long is cut off.'] };
  const changes = [
    isNumber(to) && to.kind !== 'integer' && !isUnlimited(to) && DIGITS_ROUNDED,
    ...((to.builtIn === 'interval' && betweenIntervals(INTERVAL, to).changes) || []),
  ];
  return chain(read, { steps: [isBits(to) ? 'VARBIT' : to.spelling], changes });
}

function fromJson(to: ItemType): Cast {
  if (to.builtIn === 'json') return { steps: [] };
  if (to.builtIn === 'jsonb')
    return {
      steps: ['TEXT', to.spelling],
      changes: ['Objects lose their spacing, the order of their keys, and repeated keys.'],
      canFail: true,
    };
  return chain({ steps: [(value) => `(${value} #>> '{}')`], changes: ['A JSON null becomes NULL.'] }, fromText(to));
}

/** `longest` is the most characters that a value has. */
export function fitText(longest: number, to: ItemType, mayEndInSpaces = false): Cast {
  const canFail = longest > lengthOf(to);
  const changes = [canFail && mayEndInSpaces && 'Spaces at the end of a value are cut off to make it fit.'];
  return { steps: [], changes, canFail };
}

function toText(from: ItemType, to: ItemType): Cast {
  const mayEndInSpaces = from.kind === 'binary' || (from.kind === 'text' && from.builtIn !== 'bpchar');
  const first: Cast =
    from.kind === 'binary' ? { steps: [FROM_UTF8], canFail: true } : from.kind === 'text' ? { steps: [] } : AS_TEXT;
  const isNewlyPadded = to.builtIn === 'bpchar' && from.builtIn !== 'bpchar';
  const fit = fitText(longestAsText(from), to, mayEndInSpaces);
  return chain(first, isNewlyPadded ? { ...fit, changes: ['Spaces at the end of a value are ignored.'] } : fit);
}

function longestAsText(type: ItemType): number {
  if (type.kind === 'text' || isBits(type)) return lengthOf(type);
  if (type.kind !== 'integer' && type.kind !== 'decimal') return LONGEST_AS_TEXT[type.builtIn ?? ''] ?? Infinity;
  const { whole, fraction } = digitsOf(type);
  return '-'.length + Math.max(whole, 1) + (fraction > 0 ? '.'.length + fraction : 0);
}
