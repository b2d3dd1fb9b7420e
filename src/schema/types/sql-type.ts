import { nameOf, replaceTokens } from '../../sql/lexer';
import type { FieldType } from '../model';
import { BUILT_IN_TYPES, isCatalogType, MOST_SECOND_DECIMALS, TEXT, TYPES_BY_KEYWORD, TYPES_BY_SERIAL } from './table';

/** A Postgres type, the same for all its spellings. */
export interface SqlType {
  /** Only if it is neither built in nor in `public`, or if it is in `public` and a built-in type has its name. */
  readonly schema?: string | undefined;
  /** As in `pg_type.typname`: `int4`, `varchar`, `bpchar`, `timestamptz`, or a user's type without quotes. */
  readonly name: string;
  /** With those that SQL implies: `char` has `1`, `numeric(8)` has `8` and `0`. An interval's fields come first: `day to second`, `3`. */
  readonly modifiers: readonly string[];
  readonly array: boolean;
}

/** What a type's text says, before any of it is made canonical. */
interface TypeSpelling {
  readonly schema: string | undefined;
  /** Its words with single spaces, in lower case unless quoted. */
  readonly name: string;
  /** Whether the name has neither quotes nor a schema, so that it can be a keyword. */
  readonly isPlain: boolean;
  readonly modifiers: readonly string[];
  readonly array: boolean;
}

const NAME = String.raw`"(?:[^"]|"")+"|[a-z_\x80-\u{10FFFF}][\w$\x80-\u{10FFFF}]*`;
const WORDS = String.raw`(?: (?!array\b)[a-z]+)*`;
const SPELLING = new RegExp(
  String.raw`^(?:(${NAME}) ?\. ?)?(${NAME})(${WORDS})(?: ?\(([^()]*)\))?(${WORDS})((?: ?\[ ?\d* ?\])+| ?array(?: ?\[ ?\d+ ?\])?)?$`,
  'iu',
);
const INTERVAL_FIELDS =
  /^interval (year( to month)?|month|day( to (hour|minute|second))?|hour( to (minute|second))?|minute( to second)?|second)$/;
const REAL_BITS = 24;
const MOST_CACHED = 10_000;

/** The keywords that cannot be a type's name without quotes. */
const RESERVED: ReadonlySet<string> = new Set(
  `all analyse analyze and any array as asc asymmetric authorization between bigint binary bit boolean both case cast char character check
  coalesce collate collation column concurrently constraint create cross current_catalog current_date current_role current_schema
  current_time current_timestamp current_user dec decimal default deferrable desc distinct do else end except exists extract false fetch
  float for foreign freeze from full grant graph_table greatest group grouping having ilike in initially inner inout int integer intersect
  interval into is isnull join json json_array json_arrayagg json_exists json_object json_objectagg json_query json_scalar json_serialize
  json_table json_value lateral leading least left like limit localtime localtimestamp merge_action national natural nchar none normalize
  not notnull null nullif numeric offset on only or order out outer overlaps overlay placing position precision primary real references
  returning right row select session_user setof similar smallint some substring symmetric system_user table tablesample then time
  timestamp to trailing treat trim true union unique user using values varchar variadic verbose when where window with xmlattributes
  xmlconcat xmlelement xmlexists xmlforest xmlnamespaces xmlparse xmlpi xmlroot xmlserialize xmltable`.split(/\s+/),
);

const foldCase = (text: string): string => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
const unquote = (name: string): string =>
  name.startsWith('"') ? name.slice(1, -1).replaceAll('""', '"') : foldCase(name);

/** A name with a control character is written as `U&"…"`, with escapes. */
function withPlainQuotes(text: string): string {
  if (!/u&"/i.test(text)) return text;
  return replaceTokens(text, (token) =>
    token.kind === 'name' ? `"${nameOf(text, token)?.replaceAll('"', '""')}"` : undefined,
  );
}

function readSpelling(text: string): TypeSpelling {
  // Most types are one word, and the full pattern takes a millisecond to compile.
  if (/^[a-z]+$/i.test(text))
    return { schema: undefined, name: foldCase(text), isPlain: true, modifiers: [], array: false };
  const spaced = withPlainQuotes(text)
    .trim()
    .replace(/"[^"]*"|\s+|\)(?=[a-z])/gi, (part) => (part.startsWith('"') ? part : `${part.trim()} `));
  const [, schema, first, before = '', modifiers, after = '', array] = SPELLING.exec(spaced) ?? [];
  if (first === undefined) return { schema, name: text, isPlain: false, modifiers: [], array: false };
  return {
    schema: schema && unquote(schema),
    name: unquote(first) + foldCase(before + after),
    isPlain: schema === undefined && !first.startsWith('"'),
    modifiers: modifiers?.split(',').map(readModifier) ?? [],
    array: array !== undefined,
  };
}

function readModifier(text: string): string {
  const modifier = text.trim();
  if (/^-? ?\d+$/.test(modifier)) return String(BigInt(modifier.replace(' ', '')));
  return /^['"]/.test(modifier) ? modifier : foldCase(modifier);
}

const cache = new Map<string, SqlType>();

/** Reads any spelling of a type. A serial gives its integer type, and text that is no type gives a type of that name. */
export function readSqlType(text: string): SqlType {
  let type = cache.get(text);
  if (!type) {
    if (cache.size >= MOST_CACHED) cache.clear();
    cache.set(text, (type = canonical(readSpelling(text))));
  }
  return type;
}

function canonical({ schema, name, isPlain, modifiers, array }: TypeSpelling): SqlType {
  const fields = isPlain ? INTERVAL_FIELDS.exec(name)?.[1] : undefined;
  if (fields) return { name: 'interval', modifiers: [fields, ...modifiers.map(secondDecimals)], array };
  if (isPlain && name === 'float' && modifiers.length === 1)
    return { name: Number(modifiers[0]) <= REAL_BITS ? 'float4' : 'float8', modifiers: [], array };
  const keyword = isPlain ? TYPES_BY_KEYWORD.get(name) : undefined;
  const mayBeBuiltIn = schema === undefined || schema === 'pg_catalog';
  const builtIn = mayBeBuiltIn
    ? (keyword ?? TYPES_BY_SERIAL.get(name) ?? BUILT_IN_TYPES.get(name.replace(/^_/, '')))
    : undefined;
  if (!builtIn) {
    const isFoundWithout = mayBeBuiltIn || (schema === 'public' && !isCatalogType(name));
    return isFoundWithout ? { name, modifiers, array } : { schema, name, modifiers, array };
  }
  const isOneLong = keyword && modifiers.length === 0 && (keyword.name === 'bpchar' || keyword.name === 'bit');
  const given = builtIn.takes === 'seconds' ? modifiers.map(secondDecimals) : modifiers;
  return {
    name: builtIn.name,
    modifiers: isOneLong ? ['1'] : builtIn.takes === 'digits' && given.length === 1 ? [...given, '0'] : given,
    array: array || name.startsWith('_'),
  };
}

/** Postgres lowers a precision that is too high. */
function secondDecimals(modifier: string): string {
  return Number(modifier) > MOST_SECOND_DECIMALS ? String(MOST_SECOND_DECIMALS) : modifier;
}

/** Whether a column of this type gets a sequence: `serial`, `bigserial` and their like. */
export function isSerialName(text: string): boolean {
  if (!/serial/i.test(text)) return false;
  const { schema, name } = readSpelling(text);
  return schema === undefined && TYPES_BY_SERIAL.has(name);
}

export function isBuiltIn({ schema, name }: SqlType): boolean {
  return schema === undefined && BUILT_IN_TYPES.has(name);
}

/** A type as one would write it in SQL. */
export function spellSqlType(type: SqlType): string {
  const [first = '', ...rest] = type.modifiers;
  const hasFields = isBuiltIn(type) && INTERVAL_FIELDS.test(`${type.name} ${first}`);
  const [name, modifiers] = hasFields ? [`interval ${first}`, rest] : [spellName(type), type.modifiers];
  return `${name}${modifiers.length > 0 ? `(${modifiers.join(',')})` : ''}${type.array ? '[]' : ''}`;
}

function spellName({ schema, name, modifiers }: SqlType): string {
  if (schema !== undefined) return `${quoteIfNeeded(schema)}.${quoteIfNeeded(name)}`;
  // Without quotes, these would mean char(1) and bit(1).
  if (name === 'char' || (name === 'bit' && modifiers.length === 0)) return `"${name}"`;
  if (name === 'bpchar' && modifiers.length === 0) return name;
  return BUILT_IN_TYPES.get(name)?.usualName.replace(/^any$/, '"any"') ?? quoteIfNeeded(name);
}

export function quoteIfNeeded(name: string): string {
  return /^[a-z_][a-z\d_]*$/.test(name) && !RESERVED.has(name) ? name : `"${name.replaceAll('"', '""')}"`;
}

export function isSameSqlType(a: SqlType, b: SqlType): boolean {
  return a.name === b.name && a.schema === b.schema && a.array === b.array && a.modifiers.join() === b.modifiers.join();
}

/** The CTS type that the type's items behave as. It may hold more than they do: a `real` behaves as a float. */
export function ctsTypeOf({ schema, name, modifiers }: SqlType): FieldType | undefined {
  if (name === 'citext') return TEXT;
  const builtIn = schema === undefined ? BUILT_IN_TYPES.get(name) : undefined;
  if (!builtIn?.behaviour || modifiers.length === 0) return builtIn?.behaviour;
  const [first = NaN, second = 0] = modifiers.map(Number);
  if (Number.isNaN(first + second)) return undefined;
  if (builtIn.takes === 'length') return { kind: 'text', length: first };
  if (builtIn.takes === 'digits') return { kind: 'decimal', precision: first, scale: second };
  return builtIn.takes && builtIn.behaviour;
}

const foreignTypes = new WeakSet<FieldType>();

/** A type of another database. Nothing is known of it, even if Postgres has one of that name. */
export function foreignType(name: string): FieldType {
  const type: FieldType = { kind: 'native', name };
  foreignTypes.add(type);
  return type;
}

export function isForeign(type: FieldType): boolean {
  return foreignTypes.has(type);
}

/** Postgres's type of the same name as a foreign one. Any other stays as it is. */
export function namesakeOf(type: FieldType): FieldType {
  return isForeign(type) ? { ...type } : type;
}

/** The CTS type that a native type behaves as, else the type itself. One with `[]` in its name behaves as none: its values are text. */
export function behaviourOf(type: FieldType): FieldType {
  if (type.kind !== 'native' || isForeign(type)) return type;
  if (type.base) return behaviourOf(type.base);
  const sqlType = readSqlType(type.name);
  return (sqlType.array ? undefined : ctsTypeOf(sqlType)) ?? type;
}
