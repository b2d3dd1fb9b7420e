import { isList } from '../../schema/inspect';
import type { FieldType, Scalar, Value } from '../../schema/model';
import { behaviourOf } from '../../schema/types/sql-type';
import { isJson } from '../../schema/values/json';
import { quote, spellValue } from '../../syntax/quoting';

/** Bare, the compiler would take these for a list with the wrong separator. */
const OTHER_SEPARATOR = /[;；，、]/;
/** What an annotation's value cannot hold or start with, or what would make all of it one quoted text. */
const NOT_BARE_PROSE = /^$|^[\s,]|\s$|[\p{Cc}\p{Cs}\u2028\u2029]|(?<![\w:])\/\/|^"(?![^"\\]*"[^"])/u;

/** `isAlone` says that the compiler would warn if this looked like several values. */
export function spellText(text: string, isAlone: boolean): string {
  return isAlone && OTHER_SEPARATOR.test(text) ? quote(text) : spellValue(text);
}

/** A value's text, before any quoting. */
export function textOf(value: Scalar, type: FieldType): string {
  const { kind } = behaviourOf(type);
  if (kind === 'binary') return `\\x${value}`;
  if (kind === 'time') return String(value).replace(/^(\d\d:\d\d):00$/, '$1');
  if (kind !== 'timestamp' && kind !== 'timestamptz') return String(value);
  return String(value)
    .replace(/T00:00:00$/, '')
    .replace('T', ' ');
}

export function spellTyped(value: Value, type: FieldType): string {
  if (!isList(value)) return spellValue(textOf(value, type));
  const items = value.map((item) => textOf(item, type));
  return `[${items.map((item) => (/[[\]]/.test(item) ? quote(item) : spellValue(item))).join(', ')}]`;
}

/** Text as an annotation's value. */
export function spellProse(text: string): string {
  return NOT_BARE_PROSE.test(text) || isJson(text) ? quote(text) : text;
}

/** A constraint or an expression as an annotation's value. Quotes around all of it are those of a field's name. */
export function spellClause(text: string): string {
  return /^"([^"\\]|\\.)*"$/.test(text) ? text : spellProse(text);
}
