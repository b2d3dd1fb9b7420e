import { ANY_DECIMAL } from '../../schema/types/table';
import { chain, ROUNDED, type Cast } from './cast';
import { itemTypeOf, type ItemType } from './column-type';

interface Digits {
  readonly whole: number;
  readonly fraction: number;
  /** Set if it holds only some of the numbers that have as many digits as its largest. */
  readonly isBinary?: true;
}

/** Money has two decimals in nearly every locale. */
const DIGITS: Readonly<Partial<Record<string, Digits>>> = {
  int2: { whole: 5, fraction: 0, isBinary: true },
  int4: { whole: 10, fraction: 0, isBinary: true },
  int8: { whole: 19, fraction: 0, isBinary: true },
  money: { whole: 17, fraction: 2, isBinary: true },
};
const REAL = { exactDigits: 6, exponent: 37 };
const DOUBLE = { exactDigits: 15, exponent: 307 };
const BIGINT = itemTypeOf('bigint');

export function isNumber({ kind, builtIn }: ItemType): boolean {
  return kind === 'integer' || kind === 'decimal' || kind === 'float' || builtIn === 'money';
}

export function isBits({ builtIn }: ItemType): boolean {
  return builtIn === 'bit' || builtIn === 'varbit';
}

export function lengthOf({ sql }: ItemType): number {
  return Number(sql.modifiers[0] ?? Infinity);
}

export function digitsOf({ kind, builtIn = '', sql }: ItemType): Digits {
  if (kind !== 'decimal') return DIGITS[builtIn] ?? { whole: Infinity, fraction: Infinity };
  const [precision = ANY_DECIMAL.precision, scale = ANY_DECIMAL.scale] = sql.modifiers.map(Number);
  return { whole: precision - scale, fraction: scale };
}

export function isUnlimited({ kind, sql }: ItemType): boolean {
  return kind === 'decimal' && sql.modifiers.length === 0;
}

export function betweenNumbers(from: ItemType, to: ItemType): Cast {
  const [had, has] = [digitsOf(from), digitsOf(to)];
  // A direct cast would keep only 15 of a float's 17 digits. Money casts only to and from numeric.
  const isThroughNumeric = from.builtIn === 'money' || to.builtIn === 'money';
  const steps = from.kind === 'float' ? ['TEXT', 'NUMERIC'] : isThroughNumeric ? ['NUMERIC'] : [];
  if (to.kind === 'float') {
    if (from.builtIn === 'float4') return { steps: ['TEXT', to.spelling] };
    const { exactDigits, exponent } = to.builtIn === 'float4' ? REAL : DOUBLE;
    return {
      steps: from.kind === 'float' ? [] : steps,
      changes: [had.whole + had.fraction > exactDigits && `Values of more than ${exactDigits} digits are rounded.`],
      canFail: Math.max(had.whole, had.fraction) > exponent,
    };
  }
  if (isUnlimited(to)) return { steps };
  const rounds = had.fraction > has.fraction;
  const room = has.isBinary && !(had.isBinary && had.whole === has.whole) ? has.whole - 1 : has.whole;
  // Rounding 9.99 needs one more digit.
  const needed = rounds && !has.isBinary && !had.isBinary ? had.whole + 1 : had.whole;
  return { steps, changes: [rounds && ROUNDED], canFail: needed > room };
}

/** Bits are a number in binary, without a sign. */
export function bitsToNumber(from: ItemType, to: ItemType): Cast {
  const length = lengthOf(from);
  const read: Cast = {
    steps: ['TEXT', (value) => `('0' || ltrim(${value}, '0'))`, '"bit"', 'BIGINT'],
    changes: [from.builtIn === 'varbit' && 'Zeros at the start of a value are lost.'],
    canFail: length > 63,
  };
  const smallest = length < 16 ? itemTypeOf('smallint') : length < 32 ? itemTypeOf('integer') : BIGINT;
  return chain(read, betweenNumbers(smallest, to));
}

export function numberToBits(from: ItemType, to: ItemType): Cast {
  const width = to.builtIn === 'bit' && Number.isFinite(lengthOf(to)) ? lengthOf(to) : 1;
  // A negative number keeps its minus, which is no binary digit.
  const inBinary = (value: string): string =>
    `(CASE WHEN ${value} < 0 THEN ${value}::TEXT ELSE ltrim(${value}::BIT(64)::TEXT, '0') END)`;
  const padded = (value: string): string => `(repeat('0', ${width} - length(${value})) || ${value})`;
  return chain(betweenNumbers(from, BIGINT), { steps: ['BIGINT', inBinary, padded, 'VARBIT'], canFail: true });
}

export function betweenBits(from: ItemType, to: ItemType): Cast {
  const fits = to.builtIn === 'varbit' || lengthOf(to) === Infinity ? lengthOf(from) <= lengthOf(to) : false;
  return { steps: ['VARBIT'], canFail: !fits };
}
