import { Random } from './random';
import { v2 } from './version-2';

/** The fields that random expressions use, and values that tell databases apart. */
export const OPERANDS = [
  'Mood? wild, calm',
  'T> Id%, A%, B:int32, P$, Q:decimal(6,2), F:float, S, W:text(20), C:char(4), Y?, ~Mood, D:date, At#',
];
export const OPERAND_RECORDS = [
  'T+ 7, 2, 19.99, 0.1, 0.5, Ab, ab, a, yes, wild, 2024-01-31, 2024-01-31 09:30',
  'T+ -7, -3, 10, 3, -2.25, "a ", a, "a ", no, calm, 2023-12-01, 2024-01-31 00:00',
  'T+ 3, 5, 0.3, -2.5, 4, "50%_[x]*", "C:\\\\d", Ab, yes, calm, 2024-02-29, 2024-02-29 23:59:59.5',
  'T+ 10, 4, 2.675, 1.15, 1e10, "", " ", , no, wild, 2024-01-31, 2020-01-01 00:00',
  'T+ 1, , , 7.07, , é🙂, , b',
  'T+',
];

export type Kind = 'int' | 'dec' | 'text' | 'bool';

const LEAVES: Record<Kind, string[]> = {
  int: ['A', 'B', '2', '-3', "'4'::int"],
  dec: ['P', 'Q', '0.1', '3.00', "'1.5'::numeric"],
  text: ['S', 'W', 'C::text', "'a'", "'Ab'::varchar", "''", "'it''s \\'"],
  bool: [
    'Y',
    'true',
    "Mood = 'calm'",
    "Mood in ('wild')",
    "D >= '31 Jan 2024'",
    "At < '2024-01-31T09:30'",
    'At::date = D',
  ],
};
const FORMS: Record<Kind, string> = {
  int: `int + int | int - int | int * int | int / 2 | int % 3 | - int | abs(int) | length(text) | octet_length(text) | dec::bigint
    | coalesce(int, int) | nullif(int, int) | greatest(int, int) | least(int, int) | strpos(text, text) | position(text in text)
    | num_nonnulls(int, text) | bool::int | case int when int then int else int end | mod(int, 4) | int # int`,
  dec: `dec + dec | dec - int | dec * int | Q * Q | round(dec, 1) | round(dec) | abs(dec) | int::numeric / 4 | dec / 8
    | dec::numeric(12,1) | coalesce(dec, int) | case when bool then dec else int end | greatest(dec, dec) | sqrt(abs(dec))`,
  text: `text ++ text | text ++ int | int::text | lower(text) | upper(W) | trim(text) | ltrim(text) | replace(text, text, text)
    | left(text, 1) | substr(text, 2) | substring(text from 1 for 2) | coalesce(text, text) | nullif(text, text)
    | case when bool then text end | md5(text)`,
  bool: `int < int | dec = dec | dec >= int | dec + dec = dec | F * 2 > dec | F / int > 0 | text = text | text <> text | text < text | C = 'a' | not bool | bool and bool
    | bool or bool | bool = bool | bool is not true | bool is false | bool is unknown | text is null | int between int and int | text not between text and text
    | text in (text, text) | int not in (int, int) | text = any (array['a', 'Ab']) | text is distinct from text | dec is not distinct from dec
    | text like 'a%' | text not like '_b' | text ilike 'A_' | text like '%\\%\\_[x]*' | text like 'C:\\\\%' | text ~ '^[a-z]+$' | text similar to 'a' | Mood < 'calm'`,
};

export function randomExpression(random: Random, kind: Kind, depth = 2): string {
  if (depth === 0 || (depth < 2 && random.oneIn(3))) return random.pick(LEAVES[kind]);
  return random
    .pick(FORMS[kind].split('|'))
    .trim()
    .replace('++', '||')
    .replace(/(?<!::)\b(int|dec|text|bool)\b/g, (part) => `(${randomExpression(random, part as Kind, depth - 1)})`);
}

const TYPES = [
  '',
  '%',
  ':int32',
  '$',
  ':text(9)',
  ':char(2)',
  '?',
  '#',
  ':date',
  ':timestamptz',
  ':uuid',
  ':citext',
  ':code',
];
const ODD_TYPES = [':json', '[]', ':inet', ':interval', ':tsvector', ':bit(3)', ':point', '*', ':serial'];
const ACTIONS = ['cascade', 'restrict', 'set null', 'set default', 'no action'];

/** A few tables with a random choice of all that version 2 adds. Many have errors. */
export function randomVersion2(seed: number): string {
  const random = new Random(seed);
  const maybe = (text: string, chance = 5) => (random.oneIn(chance) ? text : '');
  const named = () =>
    maybe(`${random.pick(['same', 'Same', 'U', 'primary', 'sqlite_x', '"a`b ?"', `n${random.below(99)}`])}: `, 3);
  const tables = ['U', 'V'].flatMap((table) => {
    const types = random.list(3, () => random.pick(random.oneIn(6) ? ODD_TYPES : TYPES));
    const field = () => random.pick(['X0', 'X1', 'X2', 'N', 'K']);
    const item = () =>
      random.pick([
        field(),
        field(),
        `${field()} desc`,
        `${field()} nulls first`,
        'lower(K)',
        '(N + 1)',
        'K text_pattern_ops',
        'K collate "C"',
      ]);
    const where = () => maybe(` where ${random.pick(['N > 0', 'K is not null', "K ~ 'a'", 'twice(N) > 2'])}`, 3);
    const key = random.pick(['Id%', 'Id:int32', 'Id:uuid', '-', '-']);
    const rules = [
      () =>
        `index@ ${named()}${item()}${maybe(`, ${item()}`, 2)}${maybe(` include (${field()})`)}${maybe(' with (fillfactor = 70)')}${where()}`,
      () => `index@ ${named()}${field()} using ${random.pick(['hash', 'brin', 'gin'])}`,
      () => `uniqueIndex@ ${named()}${item()}${where()}`,
      () =>
        `unique@ ${named()}${field()}${maybe(', M')}${maybe(' nulls not distinct')}${where() || maybe(' deferrable')}`,
      () => `exclude@ ${named()}N with =`,
      () =>
        `check@ ${named()}${random.pick(['N > 0', "K <> ''", 'twice(N) > 0', 'M is null or N > 0', 'Z < now()'])}${maybe(' not valid')}${maybe(' no inherit')}`,
      () =>
        `foreignKey@ ${named()}${random.pick(['N, K references U(N, K)', 'K, N references U(K, N)', 'N references T(Id)', 'N references T(B)', 'K references T(S)', 'N references Seen(N)'])}` +
        `${maybe(' match full')} on delete ${random.pick([...ACTIONS, 'set null (N)'])} on update ${random.pick(ACTIONS)}${maybe(' deferrable initially deferred')}${maybe(' not valid')}`,
      () =>
        `M.computed@ ${random.pick(['N * 2', 'length(K)', 'twice(N)', 'N + 1 virtual', key === 'Id%' ? 'Id + 1' : '1'])}`,
      () =>
        `${random.pick([key === '-' ? 'M' : 'Id', 'M'])}.identity@ ${random.pick(['always', 'by default'])}${maybe(random.pick([' (start with 50)', ' (increment by -2)']), 2)}`,
      () => `K.collate@ ${random.pick(['C', 'en-x-icu'])}`,
      () => 'Z.onUpdate@ now',
      () => 'N.min@ 1',
      () => `M.required@ true`,
      () => `N.defaultSql@ ${random.pick(['1 + 1', "'3'::bigint", 'twice(1)'])}`,
      () => `Z.defaultSql@ ${random.pick(['now()', 'CURRENT_TIMESTAMP', "now() + interval '1 day'"])}`,
      () => `TId.${random.pick(['deferrable@ deferred', 'foreignKeyName@ same', 'index@ false'])}`,
      () => `schema@ ${table.toLowerCase()}_space${maybe(`\n${table}.sqlName@ shared`, 3)}`,
      () =>
        key === '-'
          ? `primaryKey@ ${named()}${random.pick(['N', 'K, N', 'M'])}${maybe(' include (Z)')}${maybe(' deferrable')}`
          : 'description@ x',
    ];
    return [
      `${table}> ${key}, N%, K, ${types.map((type, index) => `X${index}${type}`).join(', ')}, Z:timestamptz, ${random.pick(['{', '~'])}T, M%`,
      ...random
        .shuffled(rules)
        .slice(0, 1 + random.below(4))
        .map((rule) => `${table}.${rule()}`),
      maybe(`${table}+ 1, a`, 2),
    ];
  });
  return v2(
    'extension@ citext, btree_gist',
    '| CREATE DOMAIN code AS varchar(5) CHECK (length(VALUE) > 1);',
    '| CREATE FUNCTION twice(bigint) RETURNS bigint IMMUTABLE LANGUAGE sql RETURN $1 * 2;',
    '| CREATE VIEW "Seen" AS SELECT 1::bigint AS "N";',
    'Seen> N% ;; Seen.external@ true',
    ...OPERANDS,
    'T+ 1, 1, , , , a',
    maybe(`T.check@ (${randomExpression(random, 'bool')}) is not null or A = 1`, 2),
    ...tables,
  );
}
