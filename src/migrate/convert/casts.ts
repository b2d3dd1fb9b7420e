import { postgresType } from '../../catalog/postgres/types';
import { isNumeric, isTemporal } from '../../schema/inspect';
import type { FieldType } from '../../schema/model';

/** A type to cast to, or an expression around the value. */
export type Step = string | ((value: string) => string);

/**
 * Turns one value into another type. The steps stop short of a length, since an explicit cast would cut
 * a text without a word, where storing it in the column fails.
 */
export interface Cast {
  readonly steps: readonly Step[];
  /** What happens to values that the new type cannot hold. Missing if it holds them all. */
  readonly loss?: string | undefined;
}

const UNFIT = 'A value that does not fit stops the migration.';
const ROUNDED = 'Values are rounded, and one that does not fit stops the migration.';
const REWRITTEN = 'Values are read anew from their text, and one that does not fit stops the migration.';

export const TO_JSON = (value: string): string => `to_jsonb(${value})`;
const FROM_UTF8 = (value: string): string => `convert_from(${value}, 'UTF8')`;

/** The digits of the largest integer of each size. */
const DIGITS = { 16: 5, 32: 10, 64: 19 } as const;
const EXACT_FLOAT_DIGITS = 15;
const LONGEST_AS_TEXT: Partial<Record<FieldType['kind'], number>> = {
  boolean: 5,
  float: 24,
  date: 13,
  time: 15,
  timestamp: 29,
  timestamptz: 32,
  uuid: 36,
};

export function applySteps(value: string, steps: readonly Step[]): string {
  return steps.reduce<string>((inner, step) => (typeof step === 'string' ? `${inner}::${step}` : step(inner)), value);
}

/** Gives nothing if no value of the one type means anything in the other. `from` is no enum. */
export function castBetween(from: FieldType, to: FieldType): Cast | undefined {
  const target = postgresType({ type: to, array: false });
  if (to.kind === 'text') return toText(from, to.length ?? Infinity);
  if (isNumeric(from) && isNumeric(to)) return betweenNumbers(from, to);
  if (from.kind === to.kind && postgresType({ type: from, array: false }) === target) return { steps: [] };
  if (to.kind === 'native' || from.kind === 'json') {
    const asText = from.kind === 'json' && target !== 'json' ? (value: string) => `(${value} #>> '{}')` : 'TEXT';
    return { steps: [asText, /^(var)?bit\b/.test(target) ? 'VARBIT' : target], loss: REWRITTEN };
  }
  if (from.kind === 'text') {
    if (to.kind === 'binary') return { steps: [(value) => `convert_to(${value}, 'UTF8')`] };
    return { steps: [target], loss: to.kind === 'enum' ? UNFIT : REWRITTEN };
  }
  if (to.kind === 'json') return { steps: [TO_JSON] };
  if (from.kind === 'native' && /^(real|float4)$/.test(from.name) && to.kind === 'float')
    return { steps: ['TEXT', target] };
  if (from.kind === 'native' && isNumeric(to)) return { steps: ['TEXT', 'NUMERIC'], loss: ROUNDED };
  if (from.kind === 'binary' && to.kind === 'enum') return { steps: [FROM_UTF8, target], loss: UNFIT };
  if (from.kind === 'native' || to.kind === 'enum') return { steps: ['TEXT', target], loss: REWRITTEN };
  if (isTemporal(from) && isTemporal(to)) return betweenTimes(from, to, target);
  if (from.kind === 'boolean' && isNumeric(to))
    return { steps: ['INTEGER'], loss: digitsOf(to).whole === 0 ? UNFIT : undefined };
  if (isNumeric(from) && to.kind === 'boolean')
    return { steps: [(value) => `(${value} <> 0)`], loss: 'Every number but 0 becomes true.' };
  if (from.kind === 'integer' && to.kind === 'uuid') {
    // The same number gives the same UUID in every table, so references stay whole.
    const loss = 'Each number becomes the UUID that ends in its hex digits.';
    return { steps: ['BIGINT', (value) => `lpad(to_hex(${value}), 32, '0')`, target], loss };
  }
  return undefined;
}

function toText(from: FieldType, length: number): Cast {
  if (from.kind === 'binary') return { steps: [FROM_UTF8], loss: UNFIT };
  return { steps: from.kind === 'text' ? [] : ['TEXT'], loss: longestAsText(from) > length ? UNFIT : undefined };
}

function longestAsText(type: FieldType): number {
  if (type.kind === 'text') return type.length ?? Infinity;
  if (type.kind !== 'integer' && type.kind !== 'decimal') return LONGEST_AS_TEXT[type.kind] ?? Infinity;
  const { whole, fraction } = digitsOf(type);
  return '-'.length + Math.max(whole, 1) + (fraction > 0 ? '.'.length + fraction : 0);
}

function betweenNumbers(from: FieldType, to: FieldType): Cast {
  const [had, has] = [digitsOf(from), digitsOf(to)];
  if (to.kind === 'float') {
    const isExact = from.kind === 'float' || had.whole + had.fraction <= EXACT_FLOAT_DIGITS;
    return { steps: [], loss: isExact ? undefined : `Values of more than ${EXACT_FLOAT_DIGITS} digits are rounded.` };
  }
  // A direct cast would keep only 15 of a float's 17 digits.
  if (from.kind === 'float') return { steps: ['TEXT', 'NUMERIC'], loss: ROUNDED };
  if (had.fraction > has.fraction) return { steps: [], loss: ROUNDED };
  // An integer holds only some of the numbers that have as many digits as its largest.
  const room = from.kind === 'decimal' && to.kind === 'integer' ? has.whole - 1 : has.whole;
  return { steps: [], loss: had.whole > room ? UNFIT : undefined };
}

function digitsOf(type: FieldType): { whole: number; fraction: number } {
  if (type.kind === 'integer') return { whole: DIGITS[type.bits], fraction: 0 };
  if (type.kind === 'decimal') return { whole: type.precision - type.scale, fraction: type.scale };
  return { whole: Infinity, fraction: Infinity };
}

function betweenTimes(from: FieldType, to: FieldType, target: string): Cast | undefined {
  if (from.kind === 'time' || (from.kind === 'date' && to.kind === 'time')) return undefined;
  const lost = to.kind === 'date' ? 'time of day' : to.kind === 'time' ? 'date' : undefined;
  return { steps: [target], loss: lost && `Each value loses its ${lost}.` };
}
