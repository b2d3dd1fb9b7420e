import { count, show } from '../../syntax/problem';
import { InvalidValue } from './invalid-value';

interface Digits {
  readonly negative: boolean;
  /** Without leading zeros, so empty for none. */
  readonly whole: string;
  /** As typed. */
  readonly fraction: string;
}

const SHORT_INTEGER = /^(0|-?[1-9]\d{0,17})$/;
/** It leaves out -0.00, whose sign is dropped. */
const PLAIN_DECIMAL = /^(?:0|-?[1-9]\d*)(?:\.\d+)?$/;
const PLAIN = /^(\d*)(?:\.(\d*))?$/;
// Each grouping has a mark that settles which character is the decimal point.
const GROUPINGS = [
  /^([1-9]\d{0,2}(?:,\d{2,3})*,\d{3})\.(\d*)$/,
  /^([1-9]\d{0,2}(?:,\d{2,3})+,\d{3})()$/,
  /^([1-9]\d{0,2}(?:\.\d{3})+),(\d+)$/,
  /^([1-9]\d{0,2}(?:\.\d{3}){2,})()$/,
  /^([1-9]\d{0,2}(?:[\s'’]\d{3})+)(?:[.,](\d+))?$/,
];
const LONGEST_NUMBER = 2500;

function readDigits(text: string, noun: string, example: string): Digits | InvalidValue {
  const [, sign = '', unsigned = ''] = /^([-+−]?)([^]*)$/.exec(text) ?? [];
  const match =
    text.length <= LONGEST_NUMBER &&
    /\d/.test(unsigned) &&
    (PLAIN.exec(unsigned) ?? GROUPINGS.map((grouping) => grouping.exec(unsigned)).find(Boolean));
  if (match)
    return {
      negative: sign !== '' && sign !== '+',
      whole: (match[1] ?? '').replace(/\D/g, '').replace(/^0+/, ''),
      fraction: match[2] ?? '',
    };
  if (!/^\d+,\d+$/.test(unsigned))
    return new InvalidValue(`${show(text)} is not ${noun}.`, `Write it like ${example}.`);
  const hint = `Write ${sign}${unsigned.replace(',', '')} or ${sign}${unsigned.replace(',', '.')}, whichever you mean.`;
  return new InvalidValue(
    `${show(text)} is ambiguous: its comma could group thousands or start the decimals.`,
    hint,
    'ambiguous-value',
  );
}

function withoutCurrency(text: string): string {
  const bare = text.replace(/^([-+−]?)\s*\p{Sc}\s*/u, '$1');
  return bare === text && /\p{Sc}$/u.test(text) ? text.slice(0, -1).trimEnd() : bare;
}

function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

function canonical({ negative, whole, fraction }: Digits): string {
  const decimals = withoutTrailingZeros(fraction);
  return `${negative && (whole || decimals) ? '-' : ''}${whole || '0'}${decimals && `.${decimals}`}`;
}

export function highestInteger(bits: number): bigint {
  return (1n << BigInt(bits - 1)) - 1n;
}

export function parseInteger(text: string, bits: number): string | InvalidValue {
  if (SHORT_INTEGER.test(text) && text.length <= (bits === 64 ? 19 : bits === 32 ? 9 : 4)) return text;
  const digits = readDigits(text, 'an integer', '42 or -7');
  if (digits instanceof InvalidValue) return digits;
  if (digits.fraction)
    return new InvalidValue(
      `${show(text)} is not an integer: it has a decimal point.`,
      'Write only the digits, or make the field a $ or a :float.',
    );
  const value = canonical(digits);
  const highest = highestInteger(bits);
  if (BigInt(value) <= highest && BigInt(value) >= -highest - 1n) return value;
  return new InvalidValue(
    `${show(text)} does not fit in a ${bits}-bit integer.`,
    `The range is ${-highest - 1n} to ${highest}.`,
  );
}

export function parseDecimal(text: string, precision: number, scale: number): string | InvalidValue {
  if (text.length < 40 && scale >= 0 && PLAIN_DECIMAL.test(text)) {
    const point = text.includes('.') ? text.indexOf('.') : text.length;
    const short = point < text.length ? withoutTrailingZeros(text) : text;
    const fits = point - Number(text.startsWith('-')) <= precision - scale && short.length - point - 1 <= scale;
    if (fits) return short.length === point + 1 ? short.slice(0, point) : short;
  }
  const digits = readDigits(withoutCurrency(text), 'a number', '1200.50');
  if (digits instanceof InvalidValue) return digits;
  const hint = 'Change the number, or give the field a wider :decimal(p,s).';
  const all = withoutTrailingZeros(digits.whole + digits.fraction);
  if (all === '') return '0';
  // Postgres allows a scale below zero and one above the precision, so both counts can be negative.
  const [decimals, wholeDigits] = [all.length - digits.whole.length, digits.whole.length || -all.search(/[1-9]/)];
  if (decimals > scale)
    return new InvalidValue(`${show(text)} would be rounded: the field keeps ${describeScale(scale)}.`, hint);
  if (wholeDigits > precision - scale) {
    const room =
      precision < scale
        ? `numbers below 0.${'0'.repeat(scale - precision - 1)}1`
        : `${count(precision - scale, 'digit')} before the point`;
    return new InvalidValue(`${show(text)} is too large: the field keeps ${room}.`, hint);
  }
  return canonical(digits);
}

export function describeScale(scale: number): string {
  return scale < 0 ? `multiples of 1${'0'.repeat(-scale)}` : count(scale, 'decimal');
}

export function parseFloatingPoint(text: string): string | InvalidValue {
  if (/^(NaN|-?Infinity)$/.test(text)) return text;
  const [, mantissa = text, exponent = '0'] = /^(.*[\d.])e([-+]?\d{1,4})$/i.exec(text) ?? [];
  const digits = readDigits(withoutCurrency(mantissa), 'a number', '2.5 or 6.02e23');
  if (digits instanceof InvalidValue) return digits;
  const number = Number(`${canonical(digits)}e${exponent}`);
  const significant = withoutTrailingZeros((digits.whole + digits.fraction).replace(/^0+/, ''));
  if (significant === '') return '0';
  const hint = 'Change the number, or make the field a :decimal(p,s).';
  if (number === 0 || !Number.isFinite(number))
    return new InvalidValue(`${show(text)} is outside the range of a float.`, hint);
  return keepsDigits(number, significant)
    ? String(number)
    : new InvalidValue(`${show(text)} would be rounded: the nearest float is ${number}.`, hint);
}

/** Whether a float has these digits, which have no zeros at either end. */
export function keepsDigits(number: number, significant: string): boolean {
  return [undefined, Math.min(significant.length - 1, 100)].some(
    (decimals) => number.toExponential(decimals).replace(/e.*|\D/g, '') === significant,
  );
}
