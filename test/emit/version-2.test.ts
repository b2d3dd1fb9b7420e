import { expect, test } from 'vitest';
import * as zod from 'zod';
import { compile } from '../../src';
import { findingsOf, lines, outputOf } from '../support/compile';
import { seeds } from '../support/random';
import { randomVersion2 } from '../support/random-version-2';
import { evaluate, typeErrors } from '../support/typescript';
import { v2 } from '../support/version-2';

const BASE = ['P> Id%, N%, M%', 'T> Id%, A:text(9), N%, M%, Small:int32, ~P, At#'];

/** What each of SQLite and MySQL says at the last line: nothing, a warning or an error. */
test.each<[lines: string, sqlite: string, mysql: string]>([
  ['T.index@ by_a: A desc, N', '', ''],
  ['T.index@ A where N > 0', '', 'warning'],
  ['T.unique@ A where N > 0', '', 'warning'],
  ['T.unique@ A where A is not null', '', ''],
  ['T.index@ (N + 1)', '', 'warning'],
  ['T.uniqueIndex@ lower(A)', 'warning', 'warning'],
  ['T.index@ md5(A)', 'warning', 'warning'],
  ['T.index@ N using brin', 'warning', 'warning'],
  ['T.index@ A text_pattern_ops nulls first include (N) with (fillfactor = 70)', 'warning', 'warning'],
  ['T.index@ A collate "C"', '', ''],
  ['T.unique@ N nulls not distinct', 'warning', 'warning'],
  ['T.unique@ N deferrable', 'warning', 'warning'],
  ['T.exclude@ N with = using btree', 'warning', 'warning'],
  ['T.primaryKey@ t_key: Id', '', 'warning'],
  ['T.index@ p: N', 'warning', ''],
  ['P.check@ sound: N > 0 ;; T.check@ sound: N > 0', '', 'warning'],
  ["T.check@ A || 'x' <> A and N::int / 2 > 1 and A not like 'a%'", '', ''],
  ["T.check@ A ~ '^[a-z]+$'", 'warning', ''],
  ["T.check@ A ~* 'a'", 'warning', 'warning'],
  ['T.check@ N / M > 1', 'warning', 'warning'],
  ['T.check@ At < now()', 'warning', 'warning'],
  ['T.check@ Id > 0', '', 'warning'],
  ['T+ , 0 ;; T.check@ N > 0 not valid', 'warning', 'warning'],
  [`T.check@ ${'abs('.repeat(40)}N${')'.repeat(40)} > 0`, 'warning', 'warning'],
  ['T.foreignKey@ N, M references P(N, M) on delete cascade', '', ''],
  ['T.foreignKey@ N, M references P(N, M) on delete cascade ;; T.N.min@ 0', '', 'warning'],
  ['T.foreignKey@ N, M references P(N, M) match full', 'warning', 'warning'],
  ['T.foreignKey@ N, M references P(N, M) on delete set null (N)', 'warning', 'warning'],
  ['T.foreignKey@ N references P(Id) on delete set default', '', 'warning'],
  ['T.foreignKey@ Small references P(Id)', '', 'warning'],
  ['T.PId.deferrable@ deferred', '', 'warning'],
  ['T.N.computed@ M * 2', '', ''],
  ['T.N.computed@ Id * 2', '', 'error'],
  ['T.A.computed@ md5(M::text)', 'error', 'error'],
  ['T.N.defaultSql@ txid_current()', 'error', 'error'],
  ['T.At.defaultSql@ now()', '', ''],
  ['T.At.onUpdate@ now', '', ''],
  ['T.Id.identity@ by default (start with 10)', '', ''],
  ['T.Id.identity@ always', 'warning', 'warning'],
  ['T.Id.identity@ by default (increment by 2)', 'warning', 'warning'],
  ['T.Id.sequenceName@ numbers', 'warning', 'warning'],
  ['T.A.collate@ en-x-icu', 'warning', 'warning'],
  ['T.schema@ shop', 'warning', 'warning'],
  ['T.partitionBy@ hash (Id)', 'warning', 'warning'],
  ['extension@ citext', 'warning', 'warning'],
  ['| CREATE VIEW v AS SELECT 1;', 'warning', 'warning'],
  ['U> -, A:inet', 'warning', 'warning'],
  ['U> -, A ;; U.external@ true', '', ''],
])('%s', async (extra, ...expected) => {
  const source = v2(...BASE, extra);
  const last = source.split('\n').length - 1;
  for (const [index, to] of (['sqlite', 'mysql'] as const).entries()) {
    const found = (await compile(source, { to })).diagnostics.filter(({ code }) => code === 'unsupported');
    expect(
      found.map(({ line, severity }) => `${line} ${severity}`),
      to,
    ).toEqual(expected[index] ? [`${last} ${expected[index]}`] : []);
  }
});

test.each(['sqlite', 'mysql'] as const)('%s: what an SQL line provides is reported where it is used', async (to) => {
  const source = v2(
    '| CREATE FUNCTION abs(text) RETURNS int IMMUTABLE LANGUAGE sql RETURN 1;',
    '| CREATE DOMAIN code AS int DEFAULT 1;',
    '| CREATE VIEW "V" AS SELECT 1::bigint AS "Id";',
    'V> Id% ;; V.external@ true',
    'T> Id%, ~V, N%',
    'T.check@ abs(N) > 0',
    'U> Id%, C:code',
    'U+',
  );
  expect(await findingsOf(source, { to })).toEqual([
    ...[2, 3, 4, 7, 8, 9].map((line) => `${line} unsupported (warning)`),
    '10 unsupported',
  ]);
});

test.each(['sqlite', 'mysql'] as const)('%s: tables that only a namespace tells apart collide', async (to) => {
  const source = v2('A> Id% ;; B> Id%', 'B.schema@ other ;; B.sqlName@ A');
  expect(await findingsOf(source, { to })).toEqual(['3 name-collision', '4 unsupported (warning)']);
});

test("mysql: an index cannot have the name of a numbered field's own", async () => {
  const source = v2('T> -, A%, B%', 'T.A.identity@ by default', 'T.index@ A: B');
  expect(await findingsOf(source, { to: 'mysql' })).toEqual(['4 unsupported (warning)']);
});

test('the checks of sizes see every index', async () => {
  const source = v2('T> Id%, A, Doc:json', 'T.uniqueIndex@ A desc', 'T.index@ Doc using gin', `T+ ${'x'.repeat(3000)}`);
  expect(await findingsOf(source)).toEqual(['5 unsupported']);
  expect(await findingsOf(source.replace('desc', 'where Id > 1'))).toEqual(['5 unsupported (warning)']);
  expect(await findingsOf(source, { to: 'mysql' })).toEqual([
    '2 unsupported (warning)',
    '4 unsupported (warning)',
    '5 unsupported',
  ]);
});

test('SQLite is not left to change the case of a record outside ASCII', async () => {
  const source = v2('T> Id%, A, B', 'T.B.computed@ lower(A)', 'T+ É');
  expect(await findingsOf(source, { to: 'sqlite' })).toEqual(['3 unsupported']);
});

test('insert types lack what only the database writes, and Kysely and Zod fit together', async () => {
  const source = v2(
    'Mood? calm, wild',
    'Line> Id%, Count:int32!, Total$, Turn:int32, Doc:json, Moods~Mood[], At:timestamptz!=now, Host:inet, Wait:interval[], Sums$[], Data*, Docs:json[]!',
    'Line.schema@ shop ;; Line.Id.identity@ always ;; Line.Turn.identity@ by default ;; Line.Total.computed@ Count * 2',
    'Log> -, Text ;; Log.external@ true',
  );
  const usage = lines(
    "import type { Insertable, Kysely, Selectable } from 'kysely';",
    "import type { z } from 'zod';",
    "import type { Database as Plain } from './kysely';",
    "import { LineSchema, LineUpdateSchema, NewLineSchema, NewLogSchema, type Database } from './kysely-zod';",
    "import type { INewLine } from './typescript-strict';",
    'type Same<A, B> = [A, B] extends [B, A] ? true : false;',
    "export const strict: Same<Extract<keyof INewLine, 'id' | 'total' | 'turn'>, 'turn'> = true;",
    "export const plain: Same<Extract<keyof Insertable<Plain['shop.Line']>, 'Id' | 'Total' | 'Turn'>, 'Turn'> = true;",
    "export const row: Same<Selectable<Database['shop.Line']>, z.output<typeof LineSchema>> = true;",
    'declare const db: Kysely<Database>;',
    "db.insertInto('shop.Line').values(NewLineSchema.parse({}));",
    "db.insertInto('Log').values(NewLogSchema.parse({}));",
    "db.updateTable('shop.Line').set(LineUpdateSchema.parse({}));",
    '// @ts-expect-error',
    "db.updateTable('shop.Line').set({ Total: '1' });",
  );
  const files: Record<string, string> = { 'usage.ts': usage };
  for (const to of ['typescript-strict', 'kysely', 'zod', 'kysely-zod'] as const) {
    files[`${to}.ts`] = await outputOf(source, { to });
    for (const seed of seeds(4)) files[`${to}-${seed}.ts`] = (await compile(randomVersion2(seed), { to })).output ?? '';
  }
  expect(typeErrors(files)).toEqual([]);
  const { NewLineSchema } = evaluate(files['zod.ts'], { zod }) as Record<string, zod.ZodType>;
  expect(NewLineSchema.parse({ id: 1, total: 2, count: 3, docs: [] })).toEqual({ count: 3, docs: [] });
});

test.each(['zod', 'kysely-zod'] as const)('%s warns of each rule that it cannot run', async (to) => {
  const source = v2('| CREATE DOMAIN code AS int;', 'T> Id%, N:code', 'T.check@ N > 0', 'T.check@ N < 9');
  expect(await findingsOf(source, { to })).toEqual([3, 4, 5].map((line) => `${line} unsupported (warning)`));
});
