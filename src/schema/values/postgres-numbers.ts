import { show } from '../../syntax/problem';
import { ANY_DECIMAL } from '../types/table';
import { changedValue, InvalidValue, type Reading } from './invalid-value';
import { describeScale, keepsDigits, parseDecimal, parseFloatingPoint, parseInteger } from './numbers';

// Each of these gives undefined for a text that every version of Postgres refuses.

const DIGITS = String.raw`\d+(?:_\d+)*`;
const INTEGER = new RegExp(String.raw`^([-+]?)(${DIGITS}|0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+)$`, 'i');
const DECIMAL = new RegExp(String.raw`^([-+]?)(?=\.?\d)(${DIGITS})?(?:\.(${DIGITS})?)?(?:e\s*([-+]?${DIGITS}))?$`, 'i');
const FLOAT = /^([-+]?(?=\.?\d)\d*(?:\.\d*)?)(?:e[-+]?\d+)?$/i;
const INFINITY = /^[-+]?inf(inity)?$/i;
/** Past this, a number is left to Postgres, since working it out would take long. */
const MOST_PLACES = 2500;

function integerOf(text: string): string | undefined {
  const [, sign, digits] = INTEGER.exec(text) ?? [];
  return digits && String((sign === '-' ? -1n : 1n) * BigInt(digits.replaceAll('_', '')));
}

function readingOf(value: string | InvalidValue, caveat?: InvalidValue): Reading | undefined {
  return value instanceof InvalidValue ? undefined : { value, caveat };
}

export function readInteger(text: string, bits: number): Reading | undefined {
  if (text.length > MOST_PLACES) return {};
  const value = integerOf(text);
  return value === undefined ? undefined : readingOf(parseInteger(value, bits));
}

export function readDecimal(text: string, precision: number, scale: number): Reading | undefined {
  if (text.length > MOST_PLACES || /^nan$/i.test(text)) return {};
  if (INFINITY.test(text)) return precision === ANY_DECIMAL.precision ? {} : undefined;
  const match = DECIMAL.exec(integerOf(text) ?? text)?.map((part: string | undefined) => part?.replaceAll('_', ''));
  if (!match) return undefined;
  const [, sign = '', whole = '', fraction = '', exponent = '0'] = match;
  const places = fraction.length - Number(exponent);
  if (Math.abs(places) + whole.length + fraction.length > MOST_PLACES - 3) return {};
  const given = BigInt(whole + fraction);
  const keptPlaces = Math.min(places, scale);
  const unit = 10n ** BigInt(places - keptPlaces);
  // Half rounds away from zero.
  const kept = (given + unit / 2n) / unit;
  const value = parseDecimal(sign + withPoint(kept, keptPlaces), precision, scale);
  if (value instanceof InvalidValue || kept * unit === given) return readingOf(value);
  return readingOf(
    value,
    changedValue(
      `${show(text)} would be rounded to ${value}: the field keeps ${describeScale(scale)}.`,
      'Change the number, or give the field a wider :decimal(p,s).',
    ),
  );
}

function withPoint(amount: bigint, places: number): string {
  if (places <= 0) return String(amount) + '0'.repeat(-places);
  const digits = String(amount).padStart(places + 1, '0');
  return `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

export function readFloat(text: string, isReal: boolean): Reading | undefined {
  if (INFINITY.test(text)) return { value: text.startsWith('-') ? '-Infinity' : 'Infinity' };
  if (/^[-+]?nan(\(\w*\))?$/i.test(text)) return { value: 'NaN' };
  if (/^[-+]?0x\.?[\da-f]/i.test(text) || text.length > MOST_PLACES) return {};
  const mantissa = FLOAT.exec(text)?.[1];
  if (mantissa === undefined) return undefined;
  const significant = mantissa.replace(/\D/g, '').replace(/^0+|(?<!0)0+$/g, '');
  if (significant === '') return { value: '0' };
  const exact = isReal ? Math.fround(Number(text)) : Number(text);
  if (exact === 0 || !Number.isFinite(exact)) return undefined;
  const shown = isReal ? shortestReal(exact) : exact;
  const isKept = keepsDigits(shown, significant) || keepsDigits(exact, significant);
  const caveat = changedValue(
    `${show(text)} would be rounded: the nearest ${isReal ? 'real' : 'float'} is ${shown}.`,
    `Change the number, or make the field a ${isReal ? ':float' : ':decimal(p,s)'}.`,
  );
  return readingOf(parseFloatingPoint(String(shown)), isKept ? undefined : caveat);
}

/** The number with the fewest digits that stands for a real. */
function shortestReal(real: number): number {
  for (let digits = 1; ; digits++) {
    const number = Number(real.toPrecision(digits));
    if (Math.fround(number) === real) return number;
  }
}
