import type { FieldType } from '../model';

/** What a type takes in parentheses: a length, a number's digits, or the decimals of a second. */
export type Modifiers = 'length' | 'digits' | 'seconds';

export interface BuiltInType {
  /** As in `pg_type.typname`. */
  readonly name: string;
  /** The name that people write. */
  readonly usualName: string;
  /** The names that SQL's grammar has for it. They are keywords, so they count only without quotes. */
  readonly keywords: readonly string[];
  /** The names that make a column of this type with a sequence. */
  readonly serials: readonly string[];
  readonly takes?: Modifiers;
  /** The CTS type that it behaves as when it has no modifiers. */
  readonly behaviour?: FieldType;
  /** Set if its values have no order, which a key or a plain index needs. */
  readonly isUnordered?: true;
  /** Set if no table of a user's should have a column of it. */
  readonly isInternal?: true;
}

export const LONGEST_TEXT = 10_485_760;
export const MOST_DIGITS = 1000;
export const MOST_SECOND_DECIMALS = 6;

export const TEXT: FieldType = { kind: 'text' };
/** A `numeric` without modifiers, which has only Postgres's own limits. */
export const ANY_DECIMAL = { kind: 'decimal', precision: 131_072 + 16_383, scale: 16_383 } as const;

type Row = Partial<BuiltInType> & Pick<BuiltInType, 'name'>;

const words = (text: string): string[] => text.trim().split(/\s+/);
const integer = (bits: 16 | 32 | 64, keywords: [string, ...string[]], serial: string): Row => ({
  name: `int${bits / 8}`,
  usualName: keywords[0],
  keywords,
  serials: [serial, `serial${bits / 8}`],
  behaviour: { kind: 'integer', bits },
});
const CHARACTER = ['char', 'character', 'nchar', 'national char', 'national character'];

const ROWS: readonly Row[] = [
  integer(16, ['smallint'], 'smallserial'),
  integer(32, ['integer', 'int'], 'serial'),
  integer(64, ['bigint'], 'bigserial'),
  { name: 'numeric', keywords: ['numeric', 'decimal', 'dec'], takes: 'digits', behaviour: ANY_DECIMAL },
  { name: 'float4', usualName: 'real', keywords: ['real'], behaviour: { kind: 'float' } },
  {
    name: 'float8',
    usualName: 'double precision',
    keywords: ['double precision', 'float'],
    behaviour: { kind: 'float' },
  },
  { name: 'bool', usualName: 'boolean', keywords: ['boolean'], behaviour: { kind: 'boolean' } },
  { name: 'text', behaviour: TEXT },
  {
    name: 'varchar',
    keywords: ['varchar', ...CHARACTER.map((name) => `${name} varying`)],
    takes: 'length',
    behaviour: TEXT,
  },
  { name: 'bpchar', usualName: 'char', keywords: CHARACTER, takes: 'length', behaviour: TEXT },
  { name: 'bytea', behaviour: { kind: 'binary' } },
  { name: 'date', behaviour: { kind: 'date' } },
  { name: 'time', keywords: ['time', 'time without time zone'], takes: 'seconds', behaviour: { kind: 'time' } },
  { name: 'timetz', keywords: ['time with time zone'], takes: 'seconds' },
  {
    name: 'timestamp',
    keywords: ['timestamp', 'timestamp without time zone'],
    takes: 'seconds',
    behaviour: { kind: 'timestamp' },
  },
  { name: 'timestamptz', keywords: ['timestamp with time zone'], takes: 'seconds', behaviour: { kind: 'timestamptz' } },
  { name: 'interval', keywords: ['interval'], takes: 'seconds' },
  { name: 'uuid', behaviour: { kind: 'uuid' } },
  { name: 'json', behaviour: { kind: 'json' }, isUnordered: true },
  { name: 'jsonb', behaviour: { kind: 'json' } },
  { name: 'bit', keywords: ['bit'], takes: 'length' },
  { name: 'varbit', keywords: ['bit varying'], takes: 'length' },
  ...words(`
    money inet cidr macaddr macaddr8 tsvector tsquery
    int4range int8range numrange daterange tsrange tstzrange
    int4multirange int8multirange nummultirange datemultirange tsmultirange tstzmultirange
    char name oid oid8 xid8 tid pg_lsn int2vector oidvector
    regclass regcollation regconfig regdatabase regdictionary regnamespace regoper regoperator regproc regprocedure regrole regtype
  `).map((name) => ({ name })),
  ...words(`
    xml jsonpath point line lseg box path polygon circle xid cid pg_snapshot txid_snapshot aclitem refcursor
  `).map((name): Row => ({ name, isUnordered: true })),
  ...words(`
    any anyarray anycompatible anycompatiblearray anycompatiblemultirange anycompatiblenonarray anycompatiblerange anyelement
    anyenum anymultirange anynonarray anyrange cstring event_trigger fdw_handler gtsvector index_am_handler internal
    language_handler record table_am_handler trigger tsm_handler unknown void
  `).map((name): Row => ({ name, isInternal: true })),
];

/** Postgres's own types, by their names in its catalog. */
export const BUILT_IN_TYPES: ReadonlyMap<string, BuiltInType> = new Map(
  ROWS.map((row) => [row.name, { usualName: row.name, keywords: [], serials: [], ...row }]),
);

const namedBy = (names: 'keywords' | 'serials'): ReadonlyMap<string, BuiltInType> =>
  new Map([...BUILT_IN_TYPES.values()].flatMap((type) => type[names].map((name) => [name, type] as const)));

export const TYPES_BY_KEYWORD = namedBy('keywords');
export const TYPES_BY_SERIAL = namedBy('serials');

/** The types that common extensions add, by extension. */
export const EXTENSION_TYPES: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    citext: 'citext',
    cube: 'cube',
    earthdistance: 'earth',
    hll: 'hll',
    hstore: 'hstore',
    intarray: 'query_int',
    ip4r: 'ip4 ip4r ip6 ip6r ipaddress iprange',
    isn: 'ean13 isbn isbn13 ismn ismn13 issn issn13 upc',
    lo: 'lo',
    ltree: 'ltree lquery ltxtquery',
    postgis: 'geometry geography box2d box3d',
    postgis_raster: 'raster',
    seg: 'seg',
    semver: 'semver',
    vector: 'vector halfvec sparsevec',
  }).map(([extension, types]) => [extension, words(types)]),
);

/** The extension that adds a type of this name, if it is a common one. */
export function extensionOf(name: string): string | undefined {
  for (const [extension, types] of EXTENSION_TYPES) if (types.includes(name)) return extension;
  return undefined;
}

/** Whether Postgres takes the name, even in quotes, for a type of its own. An array type is its item's name after an underscore. */
export function isCatalogType(name: string): boolean {
  const item = name.replace(/^_/, '');
  return BUILT_IN_TYPES.has(item) || TYPES_BY_SERIAL.has(item) || item.startsWith('pg_');
}
