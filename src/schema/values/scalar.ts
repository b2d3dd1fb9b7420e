import type { FieldType, Scalar } from '../model';
import type { EnumSymbol } from '../symbols';
import { unstorable } from '../text';
import { parseJson } from './json';
import { Misfit } from './misfit';
import { parseDecimal, parseFloatingPoint, parseInteger } from './numbers';
import { parseBinary, parseBoolean, parseEnumValue, parseUuid } from './simple';
import { parseTemporal } from './times';

/** Reads a text as a value of a type, in the one spelling that the model has for it. */
export function parseScalar(text: string, type: FieldType, values: EnumSymbol | undefined): Scalar | Misfit {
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
    case 'enum':
    case 'native':
    case 'text':
      return values ? parseEnumValue(text, values) : parseText(text);
  }
}

function parseText(text: string): string | Misfit {
  const obstacle = unstorable(text);
  return obstacle
    ? new Misfit(
        `This text holds ${obstacle}, which Postgres cannot store.`,
        'Remove it, or store the bytes in a * field.',
      )
    : text;
}
