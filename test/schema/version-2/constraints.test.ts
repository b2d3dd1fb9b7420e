import { describe, expect, test } from 'vitest';
import { schemaOf } from '../../support/compile';
import { columnAfter, CONSTRAINTS_AND_INDEXES, expectRefusal, v2 } from '../../support/version-2';

const LOG = 'T> -, A, B, N%, At#, Span:daterange, Doc:json';
const PARENT = 'P> X% + Y%, Code';

describe('the database gets', () => {
  test.each<[source: string, ...facts: string[]]>([
    [`${LOG} ;; T.index@ A, N desc nulls last, B nulls last`, 'T_A_N_B_idx: btree ("A", "N" DESC NULLS LAST, "B")'],
    [`${LOG} ;; T.index@ ["A", "B"]`, 'T_A_B_idx: btree ("A", "B")'],
    [`${LOG} ;; T.index@ "By A": A collate C text_pattern_ops`, 'By A: btree ("A" COLLATE "C" text_pattern_ops)'],
    [`${LOG} ;; T.index@ i: Doc->>'k' desc, (N + 1), (A)`, `i: btree ((("Doc" ->> 'k'::text)) DESC, (("N" + 1)), "A")`],
    [
      `${LOG} ;; T.index@ i: Doc jsonb_path_ops using gin with (fastupdate = off)`,
      `i: gin ("Doc" jsonb_path_ops) WITH (fastupdate=off)`,
    ],
    [
      `${LOG} ;; T.uniqueIndex@ i: lower(A) where N > 0 include (B) NULLS NOT DISTINCT`,
      'i: UNIQUE btree (lower("A")) INCLUDE ("B") NULLS NOT DISTINCT WHERE ("N" > 0)',
    ],
    [
      `${LOG} ;; T.unique@ u: A, B nulls not distinct include (N) deferrable initially deferred`,
      'u: UNIQUE NULLS NOT DISTINCT ("A", "B") INCLUDE ("N") DEFERRABLE INITIALLY DEFERRED',
    ],
    [`${LOG} ;; T.unique@ (A, B) deferrable`, 'T_A_B_key: UNIQUE ("A", "B") DEFERRABLE'],
    [`${LOG} ;; T.unique@ A desc`, 'T_A_idx: UNIQUE btree ("A" DESC)'],
    [`${LOG} ;; T.primaryKey@ k: N, A include (B) deferrable`, 'k: PRIMARY KEY ("N", "A") INCLUDE ("B") DEFERRABLE'],
    [
      `${LOG} ;; T.exclude@ e: Span with && where (N > 0) deferrable`,
      'e: EXCLUDE USING gist ("Span" WITH &&) WHERE (("N" > 0)) DEFERRABLE',
    ],
    [`${LOG} ;; T.exclude@ e: A with = using hash`, 'e: EXCLUDE USING hash ("A" WITH =)'],
    [`${LOG} ;; T.check@ c: N > 0 no inherit not valid`, 'c: CHECK (("N" > 0)) NO INHERIT NOT VALID'],
    ['T> -, A?, valid? ;; T.check@ c: A and not valid', 'c: CHECK (("A" AND (NOT valid)))'],
    [`${LOG} ;; T.index@ A ;; T.index@ A ;; T.A.index@ true`, 'T_A_idx: btree ("A")'],
    [`${LOG} ;; T.unique@ u: A ;; T.unique@ v: A`, 'u: UNIQUE ("A")', 'v: UNIQUE ("A")'],
    ['T> A ;; T.unique@ u: A', 'T_pkey: PRIMARY KEY ("A")', 'u: UNIQUE ("A")'],
    ['T> -, A^ ;; T.unique@ u: A', 'u: UNIQUE ("A")'],
    ['T> -, A^ ;; T.uniqueIndex@ i: A', 'T_A_key: UNIQUE ("A")', 'i: UNIQUE btree ("A")'],
    [
      'T> -, Where, Desc, "a b" ;; T.index@ i: Where, Desc desc ;; T.index@ "a b"',
      'T_a b_idx: btree ("a b")',
      'i: btree ("Where", "Desc" DESC)',
    ],
    [
      'T> -, A, Up~T.A ;; T.uniqueIndex@ i: A ;; T.Up.index@ false',
      'T_Up_fkey: FOREIGN KEY ("Up") REFERENCES "T"("A") ON UPDATE RESTRICT ON DELETE SET NULL',
      'i: UNIQUE btree ("A")',
    ],
    [
      `indexReferences@ false ;; ${PARENT} ;; T> -, A:int16!, B%! ;; T.foreignKey@ f: B, A references P(Y, X) match full on update set default on delete set null (A) deferrable not valid`,
      'P_pkey: PRIMARY KEY ("X", "Y")',
      'f: FOREIGN KEY ("B", "A") REFERENCES "P"("Y", "X") MATCH FULL ON UPDATE SET DEFAULT ON DELETE SET NULL ("A") DEFERRABLE NOT VALID',
    ],
  ])('%s', async (source, ...facts) => expect(await columnAfter(v2(source), CONSTRAINTS_AND_INDEXES)).toEqual(facts));
});

test('the model lists the key, the implied uniques, the stated ones and the implied indexes, in that order', async () => {
  const { tables } = await schemaOf(
    v2(
      'Org> Id%',
      'Team> Id%, {Org, Name^, Code, Lead~Team.Code, Gone#',
      'Team.unique@ Code, Name where Gone is null',
      'Team.check@ Name <> Code',
      'Seat> Id%, {Org, TeamId%',
      'Seat.foreignKey@ OrgId, TeamId references Team(OrgId, Id)',
    ),
  );
  const summary = tables.map(({ constraints }) =>
    constraints!.map((part) => `${part.kind} ${'items' in part ? part.items.map(({ field }) => field) : part.fields}`),
  );
  expect(summary.slice(1)).toEqual([
    [
      'primary key Id',
      'unique Name',
      'unique Code',
      'unique OrgId,Id',
      'unique index Code,Name',
      'check Name,Code',
      'index Lead',
    ],
    ['primary key Id', 'foreign key OrgId,TeamId', 'index OrgId,TeamId'],
  ]);
  expect(tables[1]).toMatchObject({ uniques: [['OrgId', 'Id']], indexes: [['Lead']], checks: ['"Name" <> "Code"'] });
  expect(tables[1].fields.filter(({ unique }) => unique).map(({ name }) => name)).toEqual(['Name', 'Code']);
  expect(tables[2].fields[2].reference).toBeUndefined();
});

test.each([
  ['T.index@ PId, A', false],
  ['T.unique@ PId, A', false],
  ['T.PId.index@ false', false],
  ['indexReferences@ false', false],
  ['T.index@ A, PId', true],
  ['T.index@ PId where A is null', true],
  ['T.index@ h: PId using hash', true],
])('with %s, a reference gets an index of its own: %s', async (line, expected) => {
  const { tables } = await schemaOf(v2('P> Id%', 'T> Id%, {P, A', line));
  expect(tables[1].indexes.some((names) => names.join() === 'PId')).toBe(expected);
});

test('a short reference finds a key that primaryKey@ gives', async () => {
  const { tables } = await schemaOf(
    v2(
      'naming@ snake_case',
      'C> Id%, {B',
      'B> -, Note, {A',
      'B.primaryKey@ AShortCode',
      'A> -, Note, ShortCode:int16',
      'A.primaryKey@ short_code',
    ),
  );
  expect(tables[0].fields[1]).toMatchObject({
    name: 'BAShortCode',
    type: { bits: 16 },
    reference: { field: 'AShortCode' },
  });
  expect(tables[2]).toMatchObject({ key: ['ShortCode'], fields: [{}, { required: true, generated: false }] });
});

test('a table is partitioned, and its records reach a partition', async () => {
  const source = v2(
    'T> Id% + At:date, A',
    'T.partitionBy@ range (At)',
    'T+ 1, 2024-05-01',
    '| CREATE TABLE rest PARTITION OF "T" DEFAULT',
  );
  expect(await columnAfter(source, 'SELECT "Id" FROM rest')).toEqual(['1']);
});

describe('is refused', () => {
  test.each([
    [`${LOG} ;; T.index@ A, «C»`, 'unknown-field'],
    [`${LOG} ;; T.index@ A «B»`, 'invalid-constraint'],
    [`${LOG} ;; T.index@ A«,»`, 'invalid-annotation'],
    [`${LOG} ;; T.index@ lower«(A»`, 'invalid-annotation'],
    [`${LOG} ;; T.index@ A include («C»)`, 'unknown-field'],
    [`${LOG} ;; T.index@ A using gin «using gin»`, 'invalid-annotation'],
    [`${LOG} ;; T.index@ A «using tree»`, 'invalid-constraint'],
    [`${LOG} ;; T.index@ A «gin_trgm_ops» using gin`, 'invalid-constraint'],
    [`${LOG} ;; T.index@ A «with (fillfactor = 5)»`, 'invalid-constraint'],
    [`${LOG} ;; T.index@ A «with (speed = 9)»`, 'invalid-constraint'],
    [`${LOG} ;; T.index@ «N collate "C"»`, 'invalid-constraint'],
    [`${LOG} ;; T.index@ «A with =»`, 'invalid-constraint'],
    [`${LOG} ;; T.unique@ A, «A»`, 'invalid-constraint'],
    [`${LOG} ;; T.unique@ A where N > 0 «deferrable»`, 'invalid-constraint'],
    [`${LOG} ;; T.unique@ A «not deferrable initially deferred»`, 'invalid-annotation'],
    [`${LOG} ;; T.exclude@ «Span»`, 'invalid-constraint'],
    [`${LOG} ;; T.exclude@ «N with =», Span with &&`, 'invalid-constraint'],
    [`${LOG} ;; T.primaryKey@ «lower(A)»`, 'invalid-constraint'],
    [`${LOG} ;; T.primaryKey@ A ;; T.«primaryKey»@ B`, 'duplicate-annotation'],
    [`${LOG} ;; T.primaryKey@ «C» ;; U> Id%, {T`, 'unknown-field'],
    ['T> A, B ;; T.primaryKey@ «B»', 'invalid-constraint'],
    ['T> -, A + «B»', 'misplaced-key'],
    ['T> Id%, «At»:point^', 'invalid-constraint'],
    [`${LOG} ;; U> Id%, «{T»`, 'keyless-reference'],
    [`${LOG} ;; U> Id%, «R»~T.A`, 'keyless-reference'],
    [`${LOG} ;; U> Id%, A ;; U.foreignKey@ A references «T»`, 'keyless-reference'],
    [`${PARENT} ;; U> Id%, «R»~P.X`, 'compound-key-reference'],
    ['T> Id%, «Up»~T ;; T.primaryKey@ Id deferrable', 'invalid-constraint'],
    [`${PARENT} ;; T> A% ;; T.foreignKey@ «A references P»`, 'invalid-constraint'],
    [`${PARENT} ;; T> A%, B ;; T.foreignKey@ A, «B» references P`, 'type-mismatch'],
    [`${PARENT} ;; T> A%, B% ;; T.foreignKey@ A, B references P(X, «X»)`, 'invalid-constraint'],
    [`${PARENT} ;; T> A%, B%, C% ;; T.foreignKey@ A, B references P on delete set null («C»)`, 'invalid-constraint'],
    [`${PARENT} ;; T> A ;; T.foreignKey@ A references «Q»`, 'unknown-table'],
    [`${PARENT} ;; T> A ;; T.foreignKey@ A references P(Code) on delete «nothing»`, 'invalid-annotation'],
    ['P> Id% ;; T> Id%, «R»{P ;; T.R.computed@ Id + 1', 'invalid-constraint'],
    ['T> Id%, N% ;; T.N.computed@ Id + 1 virtual ;; T.index@ «N»', 'invalid-constraint'],
    ['T> «Id»%, At# ;; T.partitionBy@ range (At)', 'invalid-constraint'],
    ['T> -, «A»^, At# ;; T.partitionBy@ range (At)', 'invalid-constraint'],
    [`${LOG} ;; T.partitionBy@ «list (A, B)»`, 'invalid-constraint'],
    [`${LOG} ;; T.partitionBy@ «month» (At)`, 'invalid-annotation'],
    [`${LOG} ;; T.partitionBy@ hash (A) ;; T.check@ N > 0 «no inherit»`, 'invalid-constraint'],
    [`${LOG} ;; T.partitionBy@ hash (A) ;; «T»+ a`, 'misplaced-record'],
    [`${LOG} ;; T.index@ i: A ;; U> Id% ;; U.unique@ «i»: Id`, 'duplicate-name'],
    [`${LOG} ;; T.index@ «T»: A`, 'duplicate-name'],
    [`${LOG} ;; T.check@ c: N > 0 ;; T.unique@ «c»: A`, 'duplicate-name'],
    [`${LOG} ;; T.index@ «${'i'.repeat(64)}»: A`, 'name-too-long'],
  ])('%s', async (source, code) => void (await expectRefusal(v2(source), code)));
});

test('names may repeat where Postgres lets them', async () => {
  const source = v2(
    'E? a',
    'T> -, N%',
    'U> -, N%',
    'T.check@ c: N > 0',
    'U.check@ c: N > 0',
    'T.index@ c: N',
    'U.index@ E: N',
  );
  expect(await columnAfter(source, CONSTRAINTS_AND_INDEXES)).toHaveLength(4);
});

test('a table with records and a deferred reference can still be altered in the same transaction', async () => {
  const source = v2('T> Id%, ~T', 'T.TId.deferrable@ deferred', 'T+ 1', '| ALTER TABLE "T" ENABLE ROW LEVEL SECURITY');
  expect(await columnAfter(source, 'SELECT "TId" FROM "T"')).toEqual(['1']);
});
