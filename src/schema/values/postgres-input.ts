import { show } from '../../syntax/problem';
import type { FieldType } from '../model';
import { characterCount, hexOf, unstorable } from '../text';
import { behaviourOf } from '../types/sql-type';
import { isPadded, isReal, isVerbatimJson, secondDecimalsOf } from '../types/traits';
import { isJson, nestsTooDeep, parseJson, unstorableInJson } from './json';
import { changedValue, InvalidValue, type Reading } from './invalid-value';
import { readDecimal, readFloat, readInteger } from './postgres-numbers';
import { readTemporal } from './postgres-times';
import { parseUuid } from './simple';

const SPACE_AROUND = /^[ \t\n\r\f\v]+|(?<![ \t\n\r\f\v])[ \t\n\r\f\v]+$/g;
const TRUE = /^(t|tr|tru|true|y|ye|yes|on|1)$/i;
const FALSE = /^(f|fa|fal|fals|false|n|no|of|off|0)$/i;
const UUID = /^[\da-f]{4}(-?[\da-f]{4}){7}$/i;
const BYTE_ESCAPE = /\\([0-3][0-7]{2}|\\|)|[^\\]+/g;

/** What Postgres makes of a text as a value of a native type; undefined if it refuses the text. Lengths are not checked. */
export function readInPostgres(text: string, type: FieldType): Reading | undefined {
  if (unstorable(text)) return undefined;
  const behaviour = behaviourOf(type);
  const trimmed = (): string => text.replace(SPACE_AROUND, '');
  switch (behaviour.kind) {
    case 'text':
      return readText(text, behaviour.length ?? Infinity, isPadded(type));
    case 'integer':
      return readInteger(trimmed(), behaviour.bits);
    case 'decimal':
      return readDecimal(trimmed(), behaviour.precision, behaviour.scale);
    case 'float':
      return readFloat(trimmed(), isReal(type));
    case 'boolean':
      return TRUE.test(trimmed()) ? { value: true } : FALSE.test(trimmed()) ? { value: false } : undefined;
    case 'date':
    case 'time':
    case 'timestamp':
    case 'timestamptz':
      return readTemporal(trimmed(), behaviour.kind, secondDecimalsOf(type));
    case 'uuid':
      return readUuid(text.replace(/^\{(.*)\}$/, '$1'));
    case 'binary':
      return readBytes(text);
    case 'json':
      return readJson(text, isVerbatimJson(type));
    case 'enum':
    case 'native':
      return { value: text };
  }
}

export function withoutTrailingSpaces(text: string): string {
  return text.replace(/(?<! ) +$/, '');
}

function readText(text: string, length: number, padded: boolean): Reading {
  const trimmed = withoutTrailingSpaces(text);
  if (padded) return { value: trimmed };
  const room = length - characterCount(trimmed);
  if (room < 0 || text.length - trimmed.length <= room) return { value: text };
  return {
    value: trimmed + ' '.repeat(room),
    caveat: changedValue(`${show(text)} is too long, and would lose spaces at its end.`, 'Remove them.'),
  };
}

function readUuid(text: string): Reading | undefined {
  const value = UUID.test(text) ? parseUuid(text.replaceAll('-', '')) : undefined;
  return typeof value === 'string' ? { value } : undefined;
}

function readBytes(text: string): Reading | undefined {
  if (text.startsWith('\\x')) {
    const runs = text.slice(2).split(/[ \t\n\r]+/);
    return runs.every((run) => run.length % 2 === 0 && !/[^\da-f]/i.test(run))
      ? { value: runs.join('').toLowerCase() }
      : undefined;
  }
  let value = '';
  for (const [part, escaped] of text.matchAll(BYTE_ESCAPE)) {
    if (escaped === '') return undefined;
    const isOctal = escaped !== undefined && escaped !== '\\';
    value += isOctal ? parseInt(escaped, 8).toString(16).padStart(2, '0') : hexOf(escaped ?? part);
  }
  if (!/^0x[\da-f]+$/i.test(text)) return { value };
  const message = `Postgres stores the characters of ${show(text)}, not the bytes that they stand for.`;
  return { value, caveat: new InvalidValue(message, 'Write \\x for 0x.', 'ambiguous-value') };
}

function readJson(text: string, isVerbatim: boolean): Reading | undefined {
  if (!isJson(text) || (!isVerbatim && unstorableInJson(text))) return undefined;
  if (nestsTooDeep(text)) return {};
  const own = isVerbatim ? text : parseJson(text);
  return { value: text, caveat: own instanceof InvalidValue ? changedValue(own.message, own.hint) : undefined };
}
