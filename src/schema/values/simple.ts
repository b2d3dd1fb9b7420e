import { show } from '../../syntax/problem';
import { normalize } from '../../syntax/quoting';
import { listed } from '../lookup';
import type { EnumSymbol } from '../symbols';
import { hexOf } from '../text';
import { InvalidValue } from './invalid-value';

const BOOLEANS: ReadonlyMap<string, boolean> = new Map([
  ['true', true],
  ['yes', true],
  ['1', true],
  ['false', false],
  ['no', false],
  ['0', false],
]);
const UUID = /^([\da-f]{8})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{12})$/i;

export function booleanOf(text: string): boolean | undefined {
  return BOOLEANS.get(text.toLowerCase());
}

export function parseBoolean(text: string): boolean | InvalidValue {
  return (
    booleanOf(text) ?? new InvalidValue(`${show(text)} is not a boolean.`, 'Write true or false, yes or no, 1 or 0.')
  );
}

export function parseUuid(text: string): string | InvalidValue {
  const groups = UUID.exec(text.startsWith('{') && text.endsWith('}') ? text.slice(1, -1) : text)?.slice(1);
  return (
    groups?.join('-').toLowerCase() ??
    new InvalidValue(`${show(text)} is not a UUID.`, 'Write it like 123e4567-e89b-42d3-a456-426614174000.')
  );
}

/** Gives hex. */
export function parseBinary(text: string): string | InvalidValue {
  if (!/^(\\x|0x)[\da-f]*$/i.test(text)) return hexOf(text);
  return text.length % 2 === 0
    ? text.slice(2).toLowerCase()
    : new InvalidValue(`${show(text)} has an odd number of hex digits.`, 'Each byte takes two.');
}

export function parseEnumValue(text: string, symbol: EnumSymbol): string | InvalidValue {
  const key = normalize(text);
  return (
    symbol.values.get(key) ??
    symbol.valuesInAnyCase.get(key.toLowerCase()) ??
    new InvalidValue(
      `${show(text)} is not a value of ${show(symbol.model.name)}.`,
      `Its values are ${listed(symbol.model.values)}.`,
      'unknown-value',
    )
  );
}
