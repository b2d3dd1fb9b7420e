import { describe, expect, test } from 'vitest';
import { StatementError } from '../../src/database/errors';
import { pgliteConnection } from '../../src/database/pglite';
import { planAgainst } from '../../src/database/plan';
import { scriptOf } from '../../src/migrate/plan';
import { analyzeSource } from '../../src/schema/source';
import { databaseWith } from '../support/pglite';
import { pusherWith, v2 } from '../support/push';

describe('respelling', () => {
  const source = v2(
    'State? open, "on hold"',
    'Job> Id%, Title:varchar(20)!=new, ~State!=open, Price:numeric(8,2)=-1, Due:date=2030-01-02, At:timestamptz=now, Tags[]=[a, b], Twice%',
    'Job.Price.min@ -5',
    'Job.Title.pattern@ ^[a-z]+$',
    'Job.Twice.computed@ Id*2',
    "Job.check@ Title in ('a', 'new') and Price between -5 and 9 or Due is null",
    "Job.index@ lower(Title) where State <> 'open'",
    'Job.index@ Title text_ops',
    'Job.index@ Tags collate "default"',
    'Log> -, At:timestamptz!, Kind:varchar(5)',
    'Log.partitionBy@ range (At)',
    "| create table log_1 partition of log for values from ('2020-1-1') to ('2021-1-1');",
    "| create domain code as varchar(4) default 'x' check (value in ('x', 'y'));",
    "| create view late as select * from job where title like 'a%' and due < now() - interval '1 day';",
    '| alter view late set (security_barrier = true);',
    '| create materialized view total (n) as select count(*) from job j where price > 0;',
    '| create index on total (n) where n > 1.5;',
    "| create function f(a varchar(3), b text default 'b') returns int volatile as 'select 1' language sql;",
    '| create function touch() returns trigger language plpgsql as $$begin return new; end$$;',
    "| create trigger t before update or insert on job for row when (new.title != 'x') execute procedure touch();",
    "| create policy p on job using (title = 'a' and exists (select from log where kind = job.title));",
    '| create aggregate top(int) (stype = int, sfunc = int4larger);',
    '| create statistics s on title, due from job;',
    '| grant select on job to public; revoke all on function f from public; alter table job owner to current_user;',
  );

  test('leaves nothing to do after a push, from either side', async () => {
    const { push, plan } = await pusherWith();
    await push(source);
    expect(await plan(source)).toEqual({ sql: '', notes: [] });
    expect((await plan(source, 'new')).sql).toBe('');
  });

  const EDITS = [
    ["'a', 'new'", "'b', 'new'", 'ADD CONSTRAINT'],
    ["State <> 'open'", "State = 'open'", 'CREATE INDEX'],
    ['=-1', '=-2', 'SET DEFAULT -2'],
    ["'1 day'", "'2 days'", 'DROP VIEW'],
    ['price > 0', 'price > 1', 'DROP MATERIALIZED VIEW'],
    ["'select 1'", "'select 2'", 'OR REPLACE'],
    ["!= 'x'", "!= 'y'", 'DROP TRIGGER'],
    ["title = 'a'", "title = 'b'", 'DROP POLICY'],
    ['2021-1-1', '2022-1-1', 'ATTACH PARTITION'],
    ['grant select', 'grant select, insert', 'grant select, insert'],
    ['Twice%', 'Twice%, Extra', 'DROP VIEW "late"'],
  ];

  test('still sees each real change, and only that', async () => {
    const { push, plan } = await pusherWith();
    await push(source);
    for (const [before, after, step] of EDITS) {
      const { sql } = await plan(source.replace(before, after));
      expect(sql, after).toContain(step);
      expect(sql, after).not.toMatch(/DROP FUNCTION|DROP AGGREGATE|DROP STATISTICS/);
    }
    await push(EDITS.reduce((edited, [before, after]) => edited.replace(before, after), source));
  });

  test('takes SQL that uses what the plan is yet to make', async () => {
    const { push } = await pusherWith();
    await push(v2('Job> Id%, Title', "Job.check@ c: Title <> ''", '| create view v as select id from job;'));
    await push(
      v2(
        'Job> Id%, Title, Size%',
        'Job.check@ c: fits(Title, Size)',
        '| create function fits(t text, n bigint) returns bool immutable return length(t) <= n;',
        '| create view v as select id, fits(title, size) from job;',
      ),
    );
  });
});

describe('names', () => {
  const made = `CREATE TABLE t (id bigint CONSTRAINT odd_key PRIMARY KEY, a bigint CONSTRAINT t_b_check CHECK (a > 0), b bigint CONSTRAINT t_a_check CHECK (b > 0));
    CREATE SEQUENCE odd_seq AS bigint OWNED BY t.id; ALTER TABLE t ALTER id SET DEFAULT nextval('odd_seq');
    CREATE INDEX odd_index ON t (a); CREATE UNIQUE INDEX t_a_idx ON t (b)`;
  const lines = ['T> Id%, A%, B%', 'T.check@ A > 0', 'T.check@ B > 0', 'T.uniqueIndex@ B'];

  test('are no difference unless the file states them, and statements use the real ones', async () => {
    const { plan, push } = await pusherWith(made);
    expect((await plan(v2(...lines, 'T.index@ A'))).sql).toBe('');
    expect((await plan(v2(...lines, 'T.index@ mine: A'))).sql).toContain('"odd_index" RENAME TO "mine"');
    const { sql } = await push(v2(...lines));
    expect(sql.match(/^(DROP|ALTER).*/gm)).toEqual(['DROP INDEX "odd_index";']);
  });

  test('of a new index avoid those that are taken', async () => {
    const { push, rows } = await pusherWith(`${made}; CREATE TABLE t_a_idx1 ()`);
    await push(v2(...lines, 'T.index@ A', 'T.index@ A desc', 'ignore@ t_a_idx1'));
    expect(await rows("SELECT indexname FROM pg_indexes WHERE indexdef LIKE '%DESC%'")).toEqual(['t_a_idx2']);
  });

  test('stay when a constraint is made again', async () => {
    const { push, rows } = await pusherWith(made);
    await push(v2('T> Id%, A:numeric(12,2), B%', ...lines.slice(1)));
    expect(await rows("SELECT conname FROM pg_constraint WHERE pg_get_constraintdef(oid) LIKE '%(a >%'")).toEqual([
      't_b_check',
    ]);
  });
});

describe('was@', () => {
  const start = async (table = 'T> Id%, A, B', values = "1, 'a', 'b'") => {
    const database = await pusherWith();
    await database.push(v2(table));
    await database.run(`INSERT INTO t VALUES (${values})`);
    return database;
  };

  test('renames a chain once', async () => {
    const { push, rows } = await start();
    for (let times = 0; times < 2; times++) await push(v2('U> Id%, A, B, C', 'U.was@ T', 'U.B.was@ A', 'U.C.was@ B'));
    expect(await rows('SELECT a, b, c FROM u')).toEqual([' a b']);
  });

  test('refuses a swap whose state cannot be told', async () => {
    const { attempt } = await start();
    const { outcome, notes } = await attempt(v2('T> Id%, A, B', 'T.A.was@ B', 'T.B.was@ A'));
    expect([outcome, notes]).toEqual(['refused', [expect.stringContaining('cannot tell whether that is done')]]);
  });

  test('swaps once where the types tell', async () => {
    const { push, rows } = await start('T> Id%, A, B%', "1, 'a', 2");
    for (let times = 0; times < 2; times++) await push(v2('T> Id%, A%, B', 'T.A.was@ B', 'T.B.was@ A'));
    expect(await rows('SELECT a, b FROM t')).toEqual(['2 a']);
  });

  test.each([
    [['T> Id%, B', 'T.B.was@ A'], 'has both'],
    [['T> Id%, A, B, C', 'T.C.was@ B', 'T.B.was@ Z'], 'may be renamed already'],
    [['T> Id%, B, C, D', 'T.C.was@ A', 'T.D.was@ A'], 'cannot both'],
  ])('refuses %j', async (lines, message) => {
    const { attempt } = await start();
    expect((await attempt(v2(...lines))).notes).toEqual([expect.stringMatching(`^ambiguous-rename: .*${message}`)]);
  });

  test('takes derived names and values along, and follows a change of naming@', async () => {
    const { push, rows, run } = await pusherWith();
    await push(
      'Genre? old, other\nAuthor> Id%\nBook> Id%, {Author, ~Genre=old, PageCount%\nBook.check@ "PageCount" > 0\n',
    );
    await run(`INSERT INTO "Author" VALUES (1); INSERT INTO "Book" VALUES (1, 1, 'old', 9)`);
    const { notes } = await push(
      v2(
        'Kind? old, other',
        'Kind.was@ Genre',
        'Writer> Id%',
        'Writer.was@ Author',
        'Book> Id%, {Writer, ~Kind=other, PageCount%',
        'Book.check@ PageCount > 0',
      ),
    );
    expect(notes).toEqual([]);
    await push(
      v2('Kind? new, other', 'Kind.was@ {"new": "old"}', 'Writer> Id%', 'Book> Id%, {Writer, ~Kind=new, PageCount%'),
    );
    expect(await rows('SELECT writer_id, kind, page_count FROM book')).toEqual(['1 new 9']);
  });

  test('is suggested for what would be lost', async () => {
    const { attempt } = await start();
    const { outcome, findings } = await attempt(v2('T> Id%, A, C'), false);
    expect(outcome).toBe('refused');
    expect(findings[1]?.problems[0]?.hint).toContain('T.C.was@ b');
  });
});

describe('what is not ours', () => {
  test('is left alone', async () => {
    const { push, plan, run } = await pusherWith(`
      CREATE SCHEMA other; CREATE TABLE other.account (id bigint PRIMARY KEY, mail text); CREATE VIEW other.v AS SELECT 1;
      CREATE TABLE cts_migrations (id bigserial PRIMARY KEY); CREATE TABLE queue_job (id bigserial) PARTITION BY LIST (id);
      CREATE TABLE rest PARTITION OF queue_job DEFAULT; CREATE TABLE legacy (id bigint PRIMARY KEY); CREATE POLICY p ON legacy USING (true)`);
    const source = v2(
      'ignore@ queue_*, *_by_hand, queue_log.extra',
      'Account> Id%, Mail',
      'Account.schema@ other',
      'Account.external@ true',
      'Legacy> Id%',
      'Legacy.external@ true',
      'QueueLog> Id%, ~Account',
      '| create function f() returns trigger language plpgsql as $$begin return new; end$$;',
      '| create trigger mine after insert on other.account for each row execute function f();',
      '| create index mail on other.account (mail); alter table other.account enable row level security;',
      "| comment on column other.account.mail is 'ours';",
    );
    expect((await push(source)).sql).not.toContain('DROP');
    await run('ALTER TABLE queue_log ADD extra bigint UNIQUE; CREATE INDEX made_by_hand ON queue_log (id DESC)');
    expect(await plan(source)).toEqual({ sql: '', notes: [] });
    await run('DROP SCHEMA other CASCADE');
  });

  const HAND_MADE = `
    CREATE TABLE t (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, a varchar COLLATE "C", b bigint, c bigint GENERATED ALWAYS AS (b * 2) STORED) WITH (fillfactor = 50);
    CREATE UNIQUE INDEX one ON t (a); CREATE INDEX partial ON t (a) WHERE b > 0; CREATE VIEW v AS SELECT a FROM t;
    ALTER TABLE t ENABLE ROW LEVEL SECURITY; CREATE TABLE log (line text); CREATE TYPE mood AS ENUM ('ok'); ALTER TABLE log ADD mood mood`;
  const v1 = (line: string) => `naming@ snake_case\n${line}\n`;

  test('is, for version 1, all that it cannot say', async () => {
    const { plan, push } = await pusherWith(HAND_MADE);
    expect((await plan(v1('T> Id%, A^, B%, C%'))).sql).toBe('');
    expect((await push(v1('T> Id%, A, B%, C%, D'))).sql.match(/^(DROP|ALTER).*/gm)).toEqual([
      'ALTER TABLE "t" ADD COLUMN "d" VARCHAR NULL;',
    ]);
  });

  test('is listed if a step takes it along, and stops a step that it is in the way of', async () => {
    const { plan } = await pusherWith(HAND_MADE);
    expect((await plan(v1('T> Id%, A'))).notes).toContain(
      'drops-along: The index partial is dropped along with the field "t.b".',
    );
    const { sql, notes } = await plan(v1('T> Id%, A%, B%, C%'));
    expect([sql, notes]).toEqual([
      undefined,
      expect.arrayContaining(['in-use: The view v uses the field "t.a", which would be converted.']),
    ]);
  });
});

test('does not list the storage of a table that it drops', async () => {
  const { plan } = await pusherWith('CREATE TABLE t (id bigserial PRIMARY KEY, a text)');
  expect((await plan(v2('U> Id%'))).notes.filter((note) => note.startsWith('drops-along'))).toEqual([]);
});

describe('a schema that is analysed while the server reads', () => {
  /** Gives the plan, and what happened in which order. `failure` is the answer to the first read. */
  async function planWhileReading(script: string, source: string, failure?: StatementError) {
    const connection = pgliteConnection(await databaseWith(script));
    const events: string[] = [];
    const run = (sql: string) => {
      const isRead = sql.startsWith('SAVEPOINT');
      if (isRead) events.push('read');
      return isRead && failure && events.length === 1 ? Promise.reject(failure) : connection.run(sql);
    };
    const analyze = () => (events.push('analysis'), analyzeSource(source));
    const { plan, findings } = await planAgainst({ ...connection, run }, analyze, { allowsLoss: true });
    const codes = findings.flatMap(({ problems }) => problems.map(({ code }) => code));
    return { events, sql: plan && scriptOf(plan.steps), codes };
  }
  const TABLE = 'CREATE TABLE t (id bigserial PRIMARY KEY);';

  test('comes after the queries if the database has only public, and before them if there is a choice', async () => {
    expect(await planWhileReading(TABLE, v2('T> Id%'))).toMatchObject({ events: ['read', 'analysis'], sql: '' });
    const apart = await planWhileReading(`CREATE SCHEMA a; ${TABLE.replace('t', 'a.t')}`, v2('T> Id%', 'T.schema@ a'));
    expect(apart).toMatchObject({ events: ['analysis', 'read'], sql: '' });
  });

  test('does not make the plan fail with a timeout on the server', async () => {
    const timeout = new StatementError({ code: '57014', message: 'canceling statement due to statement timeout' });
    const { events, sql } = await planWhileReading(TABLE, v2('T> Id%'), timeout);
    expect([events, sql]).toEqual([['read', 'analysis', 'read'], '']);
  });

  test('gives its errors, and no plan', async () => {
    expect(await planWhileReading(TABLE, v2('T> Id%, {Missing'))).toMatchObject({
      sql: undefined,
      codes: ['unknown-table'],
    });
  });
});

test('does not say that a policy is lost when its table is renamed', async () => {
  const { push } = await pusherWith('CREATE TABLE t (id bigserial PRIMARY KEY); CREATE POLICY p ON t USING (true)');
  expect((await push(v2('U> Id%', 'U.was@ T', '| CREATE POLICY p ON u USING (true);'))).notes).toEqual([]);
});

test('finds the one changed view among more than one transaction can try', async () => {
  const views = (changed: number) =>
    Array.from({ length: 70 }, (_, n) => `create view v${n} as select ${n === changed ? -1 : n} + 0.5 + 1 as a;`);
  const { plan } = await pusherWith(views(NaN).join(''));
  const { sql } = await plan(v2(...views(61).map((view) => `| ${view}`)));
  expect(new Set(sql?.match(/\bv\d+/g))).toEqual(new Set(['v61']));
});

test('names each guard that it drops', async () => {
  const { push } = await pusherWith(`
    CREATE TABLE t (id bigserial PRIMARY KEY, a bigint CHECK (a > 0), b bigint); CREATE UNIQUE INDEX one ON t (a); CREATE INDEX on_b ON t (b); CREATE INDEX plain ON t (a);
    CREATE VIEW v AS SELECT 1; CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN END'; CREATE POLICY p ON t USING (true);
    CREATE TRIGGER g BEFORE INSERT ON t EXECUTE FUNCTION f(); ALTER TABLE t ENABLE ROW LEVEL SECURITY`);
  const { notes } = await push(v2('T> Id%, A%'));
  expect(notes.map((note) => note.replace(/(,| is dropped,).*/, '')).sort()).toEqual([
    'data-loss: The field "t.b"',
    'drops-along: The index "on_b" is dropped along with the field "t.b".',
    'drops-guard: Row security of "t" is turned off',
    'drops-guard: The check "t_a_check" of "t"',
    'drops-guard: The function "f"',
    'drops-guard: The policy "p" on "t"',
    'drops-guard: The trigger "g" on "t"',
    'drops-guard: The unique index "one" of "t"',
    'drops-guard: The view "v"',
  ]);
});

test('loads records into an empty database only', async () => {
  const { push, rows } = await pusherWith('CREATE TABLE cts_migrations ()');
  await push(v2('A> Id%, Name', 'A+ first'));
  const { notes } = await push(v2('A> Id%, Name', 'A+ first', 'B> Id%, Name', 'B+ second'));
  expect(notes).toEqual([expect.stringContaining('records-not-migrated')]);
  expect(await rows('SELECT name FROM a UNION ALL SELECT name FROM b')).toEqual(['first']);
});
