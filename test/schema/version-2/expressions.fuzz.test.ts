import { PGlite } from '@electric-sql/pglite';
import { citext } from '@electric-sql/pglite/contrib/citext';
import { pg_trgm } from '@electric-sql/pglite/contrib/pg_trgm';
import { expect, test } from 'vitest';
import { compile } from '../../../src';
import { Random, seeds } from '../../support/random';
import { v2 } from '../../support/version-2';

// Names are the same in CTS and in SQL, so that Postgres can judge what does not compile.
const COLUMNS = Object.entries({
  s: 'text',
  w: 'varchar(9)',
  c: 'char(3)',
  ci: 'citext',
  i: 'integer',
  n: 'bigint',
  p: 'numeric(8,2)',
  f: 'float8',
  r: 'real',
  y: 'boolean',
  d: 'date',
  ts: 'timestamp',
  z: 'timestamptz',
  gap: 'interval',
  u: 'uuid',
  doc: 'jsonb',
  m: 'mood',
  tags: 'text[]',
  span: 'daterange',
  words: 'tsvector',
});
const FIELDS = COLUMNS.map(([name, type]) => `${name}${type === 'mood' ? '~' : ':'}${type}`).join(', ');
const CONSTANTS = `1 | 0 | 2.5 | 3000000000 | true | null | 'a' | '1' | '' | 'calm' | '2024-01-31' | interval '1 day'`;
const FORMS = `_ + _ | _ - _ | _ * _ | _ / _ | _ % _ | - _ | _ ++ _ | _ ++ _ | _ = _ | _ < _ | _ <> _ | _ and _ | _ or _ | not _
  | _ is null | _ is true | _ between _ and _ | _ in (_, _) | _ is distinct from _ | _ like _ | _ ~ _ | _ ->> _ | _ @> _ | _ && _
  | _::text | _::int | _::numeric | _::date | _::timestamptz | _::bool | _::mood | _::text[] | _::uuid | text(_) | date(_)
  | coalesce(_, _) | greatest(_, _) | nullif(_, _) | case when _ then _ else _ end | case _ when _ then _ end | _ collate "C"
  | lower(_) | length(_) | abs(_) | round(_) | round(_, 1) | trim(_) | left(_, _) | md5(_) | concat(_, _) | cardinality(_)
  | date_trunc('day', _) | extract(year from _) | age(_) | age(_, _) | _ at time zone 'UTC' | to_tsvector('simple', _)
  | replace(_, _, _) | substring(_ from _) | daterange(_, _) | num_nonnulls(_, _) | similarity(_, _) | quote_literal(_)
  | array_append(_, _) | to_char(_, 'YY') | make_interval(days => _) | jsonb_extract_path(_, _, _) | nosuch(_)`;
const DROPS_PARTS = /coalesce|greatest|case|null|true| and | or /;
const CLASSES = 'text_ops text_pattern_ops varchar_pattern_ops gin_trgm_ops jsonb_path_ops int8_ops array_ops enum_ops';

/** One operation on parts of any types. `valid` has earlier ones that Postgres took. */
function sloppyExpression(random: Random, valid: string[]): string {
  const leaf = () =>
    random.oneIn(4)
      ? random.pick(CONSTANTS.split(' | '))
      : random.oneIn(3)
        ? random.pick(valid)
        : random.pick(COLUMNS)[0];
  // Equal parts fit each other more often.
  const first = leaf();
  return random
    .pick(FORMS.split('|'))
    .trim()
    .replace('++', '||')
    .replace(/(?<![a-z])_(?![a-z])/g, () => `(${random.oneIn(2) ? first : leaf()})`);
}

function randomUse(random: Random, expression: string): [cts: string, sql: string] {
  const [name, type] = random.pick(COLUMNS);
  const method = random.pick(['btree', 'btree', 'hash', 'gin', 'gist', 'brin']);
  const item = `${random.oneIn(2) ? name : `(${expression})`} ${random.oneIn(3) ? '' : random.pick(CLASSES.split(' '))}`;
  return random.pick<[string, string]>([
    [`\nt.check@ ${expression}`, `ALTER TABLE t ADD CHECK (${expression})`],
    [`\nt.check@ (${expression}) is null`, `ALTER TABLE t ADD CHECK ((${expression}) is null)`],
    [`\nt.index@ n where (${expression}) is null`, `CREATE INDEX ON t (n) WHERE (${expression}) is null`],
    [`\nt.index@ ${item} using ${method}`, `CREATE INDEX ON t USING ${method} (${item})`],
    [
      `, x${type === 'mood' ? '~' : ':'}${type}\nt.x.computed@ ${expression}`,
      `ALTER TABLE t ADD x ${type} GENERATED ALWAYS AS (${expression}) STORED`,
    ],
  ]);
}

test('an expression gets an error or a warning only if Postgres refuses it, and most of those get one', async () => {
  const database = new PGlite({ extensions: { citext, pg_trgm } });
  await database.exec(`CREATE EXTENSION citext; CREATE EXTENSION pg_trgm; CREATE TYPE mood AS ENUM ('wild', 'calm');
    CREATE TABLE t (${COLUMNS.map((column) => column.join(' '))})`);
  const counts = { taken: 0, caught: 0, missed: 0 };
  const valid = ['s'];
  const wronglyRefused = [];
  for (const seed of seeds(400)) {
    const random = new Random(seed);
    const expression = sloppyExpression(random, valid);
    const [cts, sql] = randomUse(random, expression);
    const { diagnostics } = await compile(
      v2('extension@ citext, pg_trgm', 'mood? wild, calm', `t> -, ${FIELDS}${cts}`),
    );
    const failure = await database
      .exec(`BEGIN; ${sql}`)
      .then(() => undefined, String)
      .finally(() => database.exec('ROLLBACK'));
    // Postgres drops a part that constants make needless, and only then asks whether the rest is immutable.
    const mayBeDropped = /store or index/.test(diagnostics[0]?.message) && DROPS_PARTS.test(expression);
    if (!failure && diagnostics.length > 0 && !mayBeDropped) wronglyRefused.push(`${sql}: ${diagnostics[0].message}`);
    if (!failure && sql.includes(expression) && expression.length < 80) valid.push(expression);
    counts[!failure ? 'taken' : diagnostics.length > 0 ? 'caught' : 'missed']++;
  }
  await database.close();
  expect(wronglyRefused).toEqual([]);
  expect(counts.taken).toBeGreaterThan(40);
  expect(counts.caught).toBeGreaterThan(counts.missed * 3);
}, 0);
