import { show } from '../../syntax/problem';
import { describeType } from '../inspect';
import type { FieldType, Scalar } from '../model';
import type { EnumSymbol } from '../symbols';
import { unstorable } from '../text';
import { behaviourOf } from '../types/sql-type';
import { parseJson } from './json';
import { InvalidValue } from './invalid-value';
import { parseDecimal, parseFloatingPoint, parseInteger } from './numbers';
import { readInPostgres } from './postgres-input';
import { parseBinary, parseBoolean, parseEnumValue, parseUuid } from './simple';
import { parseTemporal } from './times';

/** Reads a text as a value of a type, in the one spelling that the model has for it. */
export function parseScalar(text: string, type: FieldType, values: EnumSymbol | undefined): Scalar | InvalidValue {
  switch (type.kind) {
    case 'integer':
      return parseInteger(text.trim(), type.bits);
    case 'decimal':
      return parseDecimal(text.trim(), type.precision, type.scale);
    case 'float':
      return parseFloatingPoint(text.trim());
    case 'boolean':
      return parseBoolean(text.trim());
    case 'uuid':
      return parseUuid(text.trim());
    case 'json':
      return parseJson(text);
    case 'date':
    case 'time':
    case 'timestamp':
    case 'timestamptz':
      return parseTemporal(text.trim(), type.kind);
    case 'binary':
      return text.isWellFormed() ? parseBinary(text) : parseText(text);
    case 'native':
      return parseNative(text, type, values);
    case 'enum':
    case 'text':
      return values ? parseEnumValue(text, values) : parseText(text);
  }
}

/** Gives a text that Postgres reads as the value, and stores unchanged. */
function parseNative(text: string, type: FieldType, values: EnumSymbol | undefined): string | InvalidValue {
  const behaviour = behaviourOf(type);
  const own = behaviour.kind === 'native' ? parseText(text) : parseScalar(text, behaviour, values);
  if (own instanceof InvalidValue) return own;
  const input = behaviour.kind === 'binary' ? `\\x${own}` : String(own);
  const reading = readInPostgres(input, type);
  if (!reading)
    return new InvalidValue(
      `${show(text)} is outside the range of ${describeType(type)}.`,
      'Change the value or the type.',
    );
  return reading.caveat ? new InvalidValue(reading.caveat.message, reading.caveat.hint) : input;
}

function parseText(text: string): string | InvalidValue {
  const badCharacter = unstorable(text);
  return badCharacter
    ? new InvalidValue(
        `This text holds ${badCharacter}, which Postgres cannot store.`,
        'Remove it, or store the bytes in a * field.',
      )
    : text;
}
