import type { Field, FieldType, Scalar, Value } from '../schema/model';
import { behaviourOf } from '../schema/types/sql-type';
import { isJson, parseJson } from '../schema/values/json';
import { Misfit } from '../schema/values/misfit';
import { parseBinary } from '../schema/values/simple';
import { parseTemporal } from '../schema/values/times';

// Text that Postgres would refuse is passed on as it is: the compiler then refuses it too, and says why.

const NUMBER = /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d{1,3}))?$/i;
const ZONE = /(?<=\d:\d\d(?:\.\d{1,9})?) ?(?:z|utc|gmt|[-+]\d\d(?::?\d\d)?)$/i;
/** Postgres reads any other date by its DateStyle setting. */
const CERTAIN_DATE = /^\d{4}[-/]|[a-z]{3}/i;
const ARRAY_ITEM = /[ \t\r\n]*(?:"([^"\\]*(?:\\[^][^"\\]*)*)"\s*|([^"{},\\ \t\r\n][^"{},\\]*))([,}])/y;

/** The value that Postgres would store for a text; undefined if CTS has no such value of this type. */
export function valueOf(text: string, { type, array }: Pick<Field, 'type' | 'array'>): Value | undefined {
  const read = (item: string): Scalar | undefined => scalarOf(item, behaviourOf(type));
  if (!array) return read(text);
  const items = type.kind === 'native' && type.name === 'box' ? undefined : itemsOf(text.trim())?.map(read);
  return items?.every((item) => item !== undefined) ? items : undefined;
}

export function lacksZone(text: string): boolean {
  return /^\d[\d\-/:. T]*$/.test(text) && !ZONE.test(text);
}

/** Undefined for an array with a NULL, several dimensions, or bounds of its own. */
export function itemsOf(text: string): string[] | undefined {
  if (/^\{\s*\}$/.test(text)) return [];
  const items: string[] = [];
  ARRAY_ITEM.lastIndex = 1;
  for (let match; text.startsWith('{') && (match = ARRAY_ITEM.exec(text));) {
    const [, quoted, padded = '', after] = match;
    const bare = padded.replace(/(?<![ \t\r\n])[ \t\r\n]+$/, '');
    if (bare.toUpperCase() === 'NULL') return undefined;
    items.push(quoted?.replace(/\\([^])/g, '$1') ?? bare);
    if (after === '}') return ARRAY_ITEM.lastIndex === text.length ? items : undefined;
  }
  return undefined;
}

export function arrayText(items: readonly string[]): string {
  return `{${items.map((item) => `"${item.replace(/["\\]/g, '\\$&')}"`).join()}}`;
}

export function withoutTrailingSpaces(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ') end--;
  return text.slice(0, end);
}

/** Postgres cuts off what is too long for a column if that is only spaces. */
function fitted(text: string, length = Infinity): string {
  if (text.length <= length || !text.endsWith(' ')) return text;
  const trimmed = withoutTrailingSpaces(text);
  return trimmed + text.slice(trimmed.length).slice(0, Math.max(0, length - [...trimmed].length));
}

function scalarOf(text: string, type: FieldType): Scalar | undefined {
  switch (type.kind) {
    case 'text':
      return fitted(text, type.length);
    case 'integer':
      return /^(0|-?[1-9]\d*)$/.test(text) ? text : (rounded(text.trim(), 0) ?? text);
    case 'decimal':
      return /^\s*nan\s*$/i.test(text) ? undefined : (rounded(text.trim(), type.scale) ?? text);
    case 'float':
      return floatOf(text.trim());
    case 'boolean':
      return /^\s*(t|true|y|yes|on|1)\s*$/i.test(text) || (/^\s*(f|false|n|no|off|0)\s*$/i.test(text) ? false : text);
    case 'binary':
      return hexOf(text);
    case 'uuid':
      return text
        .toLowerCase()
        .replace(/[-{}]/g, '')
        .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
    case 'json':
      return parseJson(text) instanceof Misfit && isJson(text) ? undefined : text;
    case 'date':
    case 'time':
    case 'timestamp':
    case 'timestamptz':
      return momentOf(text.trim(), type.kind);
    default:
      return text;
  }
}

/** Rounds half away from zero, as Postgres does when it stores a number. */
function rounded(text: string, scale: number): string | undefined {
  const [, sign, whole, fraction = '', exponent = '0'] = NUMBER.exec(text) ?? [];
  if (whole === undefined) return undefined;
  // A numeric without a scale keeps all its decimals.
  scale = Math.min(scale, Math.max(0, fraction.length - Number(exponent)));
  const shift = Number(exponent) - fraction.length + scale;
  const unit = 10n ** BigInt(Math.abs(shift));
  const given = BigInt(whole + fraction);
  const amount = shift >= 0 ? given * unit : (given + unit / 2n) / unit;
  const digits = String(amount).padStart(scale + 1, '0');
  const point = digits.length - scale;
  // The zeros that the dump has are kept: 12.50 reads better than 12.5.
  const decimals = digits.slice(point).replace(/0+$/, '').padEnd(Math.min(fraction.length, scale), '0');
  return `${sign === '-' && amount > 0n ? '-' : ''}${digits.slice(0, point)}${decimals && `.${decimals}`}`;
}

function floatOf(text: string): string | undefined {
  if (/^nan$/i.test(text)) return 'NaN';
  if (/^[-+]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? '-Infinity' : 'Infinity';
  const number = Number(text);
  if (!NUMBER.test(text) || !Number.isFinite(number)) return text;
  return Object.is(number, -0) ? undefined : String(number);
}

function hexOf(text: string): string {
  if (text.startsWith('\\x')) return text.slice(2).replace(/\s/g, '').toLowerCase();
  return text.replace(/\\([0-3][0-7]{2})|\\(\\)|[^]/gu, (character: string, octal?: string, backslash?: string) =>
    octal ? parseInt(octal, 8).toString(16).padStart(2, '0') : (parseBinary(backslash ?? character) as string),
  );
}

function momentOf(text: string, kind: 'date' | 'time' | 'timestamp' | 'timestamptz'): string | undefined {
  if (kind !== 'time' && !CERTAIN_DATE.test(text)) return undefined;
  // Postgres ignores a zone, and a time of day, where the type has none.
  const local = kind === 'timestamptz' ? text : text.replace(ZONE, '');
  const moment = parseTemporal(local, kind === 'date' ? 'timestamp' : kind);
  if (moment instanceof Misfit) return undefined;
  return kind === 'date' ? moment.slice(0, 10) : moment;
}
