// Each option of each kind of object, after the SQL reference of Postgres. A case is a script for an empty database.

export interface DdlCase {
  readonly name: string;
  readonly sql: string;
  /** The first version of Postgres that runs it. */
  readonly since?: number;
  /** Whether only a superuser can run it. */
  readonly isPrivileged?: boolean;
}

type Cases = Record<string, string>;

/** Cases that start with the same statements. */
function after(setting: string, group: string, cases: Cases, more: Partial<DdlCase> = {}): DdlCase[] {
  return Object.entries(cases).map(([name, sql]) => ({
    name: `${group}: ${name}`,
    sql: `${setting}\n${sql}`,
    ...more,
  }));
}

const columnsOf = (definitions: string[]) =>
  definitions.map((definition, index) => `c${index} ${definition}`).join(', ');
const tableOf = (...definitions: string[]) => `CREATE TABLE t (${columnsOf(definitions)});`;
const checks = (...conditions: string[]) =>
  conditions.map((condition) => `ALTER TABLE box ADD CHECK (${condition});`).join('\n');
const indexes = (...bodies: string[]) => bodies.map((body) => `CREATE INDEX ON box ${body};`).join('\n');

const BOX = `CREATE TYPE size AS ENUM ('small', 'large');
CREATE TABLE box (id int PRIMARY KEY, label text, code varchar(9), n int, big bigint, price numeric(8,2), ratio float8,
  day date, at timestamptz, open boolean, size size, tags text[], facts jsonb, "Order" int, "end" int, span int4range);`;
const SHELF = `CREATE TABLE shelf (id bigint PRIMARY KEY, code text UNIQUE, aisle int, place int, UNIQUE (aisle, place));`;
const STAMP = `CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  -- Nothing; yet.

\tRETURN NEW;  \nEND $$;`;
const LOG = `CREATE TABLE log (id bigserial, day date NOT NULL, kind text DEFAULT 'note' CHECK (kind <> ''), PRIMARY KEY (id, day))
  PARTITION BY RANGE (day);
CREATE INDEX ON log (kind);`;
const LONG = 'a_name_that_is_so_long_that_postgres_must_cut_what_it_derives';

export const DDL_CASES: readonly DdlCase[] = [
  ...after('', 'columns', {
    numbers: tableOf(
      'smallint',
      'int',
      'int8',
      'real',
      'float',
      'float(20)',
      'numeric',
      'decimal(5)',
      'numeric(19,4)',
      'numeric(3,5)',
      'numeric(4,-2)',
      'money',
      'oid',
    ),
    text: tableOf(
      'text',
      'varchar',
      'varchar(3)',
      'char',
      'char(4)',
      'bpchar',
      '"char"',
      'name',
      'bytea',
      'bit',
      'bit(3)',
      '"bit"',
      'varbit',
      'bit varying(5)',
    ),
    times: tableOf(
      'date',
      'time',
      'time(2)',
      'timetz',
      'time(0) with time zone',
      'timestamp',
      'timestamp(6)',
      'timestamptz',
      'timestamp(3) with time zone',
      'interval',
      'interval(2)',
      'interval year',
      'interval day to second(3)',
    ),
    others: tableOf(
      'bool',
      'uuid',
      'json',
      'jsonb',
      'xml',
      'inet',
      'cidr',
      'macaddr',
      'point',
      'box',
      'tsvector',
      'tstzrange',
      'int4multirange',
      'regclass',
      'pg_lsn',
    ),
    arrays: tableOf(
      'int[]',
      'text[][]',
      'varchar(3)[]',
      'int ARRAY[4]',
      '_int8',
      'json[]',
      'timestamp(3)[]',
      'numeric[] NOT NULL',
    ),
    'defaults of numbers': tableOf(
      'int DEFAULT 0',
      'int DEFAULT -1',
      "int DEFAULT '5'",
      'bigint DEFAULT 1',
      "bigint DEFAULT '1'",
      'bigint DEFAULT -5000000000',
      'numeric DEFAULT 0.0',
      'numeric(5,2) DEFAULT 1.50',
      'numeric(5,2) DEFAULT -1.5',
      "numeric DEFAULT '0'",
      'float8 DEFAULT 0.10',
      "float8 DEFAULT 'NaN'",
      'real DEFAULT 1e3',
      'smallint DEFAULT (1 + 2) NOT NULL',
      'int DEFAULT 1.5',
    ),
    'defaults of text': tableOf(
      "text DEFAULT ''",
      "text DEFAULT 'it''s, \"so\"!'",
      "varchar(9) DEFAULT 'a'",
      "varchar DEFAULT 'a'::text",
      "char(3) DEFAULT 'a '",
      "text DEFAULT 'now'",
      "text DEFAULT 'null'",
      "text DEFAULT 'f()'",
      "text DEFAULT E'a\\nb\\\\'",
      "text DEFAULT 'a' || 'b' COLLATE \"C\"",
      'text DEFAULT current_user',
      'text DEFAULT 5',
      "text DEFAULT '[a]'",
      "text DEFAULT '''a'''",
    ),
    'defaults of NULL': tableOf(
      'text DEFAULT NULL',
      'varchar(9) DEFAULT NULL',
      'numeric(5,2) DEFAULT NULL',
      'int DEFAULT NULL::int',
      'text DEFAULT NULL::varchar',
      'timestamp(0) DEFAULT NULL',
    ),
    'defaults of times': tableOf(
      'timestamptz DEFAULT now()',
      'timestamp DEFAULT CURRENT_TIMESTAMP',
      'timestamp(3) DEFAULT CURRENT_TIMESTAMP(3)',
      'timestamp DEFAULT LOCALTIMESTAMP',
      'date DEFAULT CURRENT_DATE',
      'date DEFAULT now()',
      'time DEFAULT LOCALTIME',
      "date DEFAULT '2024-02-29'",
      "date DEFAULT 'infinity'",
      "timestamp DEFAULT '2024-02-29 10:00'",
      "timestamptz DEFAULT '2024-02-29 10:00+02'",
      "timestamptz DEFAULT '2024-02-29'",
      "timestamp DEFAULT (now() AT TIME ZONE 'utc')",
      "interval DEFAULT '1 day'",
      "time DEFAULT '09:30'",
    ),
    'other defaults': tableOf(
      'bool DEFAULT true',
      "bool DEFAULT 'f'",
      'jsonb DEFAULT \'{"a": [1, 2.0]}\'',
      "json DEFAULT '{ }'",
      "text[] DEFAULT '{}'",
      'text[] DEFAULT \'{a,"b c"}\'',
      'text[] DEFAULT ARRAY[]::text[]',
      'int[] DEFAULT ARRAY[1, 2]',
      "int[] DEFAULT '{1,NULL}'",
      "bytea DEFAULT '\\x01'",
      "bit(2) DEFAULT B'01'",
      'uuid DEFAULT gen_random_uuid()',
      "inet DEFAULT '::1'",
      'bool DEFAULT (1 IS NULL)',
    ),
    collations: `CREATE SCHEMA s; CREATE COLLATION s.plain (locale = 'C'); CREATE COLLATION "Own" FROM "POSIX";
      ${tableOf('text COLLATE "C"', 'varchar(3) COLLATE pg_catalog."POSIX" NOT NULL', 'text COLLATE s.plain', 'text[] COLLATE "Own"', 'text COLLATE "default"', 'text COLLATE ucs_basic')}`,
    generated:
      'CREATE TABLE t (a int, "B c" text, d int GENERATED ALWAYS AS (a * 2) STORED NOT NULL, e text GENERATED ALWAYS AS (upper("B c")) STORED UNIQUE);',
    settings: `${tableOf('text COMPRESSION pglz', 'text', 'int')}
      ALTER TABLE t ALTER c1 SET STORAGE external, ALTER c1 SET STATISTICS 500, ALTER c2 SET (n_distinct = -0.5), ALTER c2 SET STATISTICS 0;`,
    'none at all': 'CREATE TABLE t ();',
    'odd names': `CREATE TABLE "Order Line" ("select" int PRIMARY KEY, "a""b" text CHECK ("a""b" <> ''), "1st" int, "é" int UNIQUE, "e\u0301" int, "true" int, "a.b" int, "Nr" int, nr int);
      CREATE INDEX "by, 1st" ON "Order Line" ("1st", "a.b");
      CREATE TABLE "user" ("user" int, "createdAt" date, created_at date, include int, nulls int, "where" int, text text CHECK (text::int > 0));
      CREATE INDEX ON "user" (include, nulls, "where") WHERE "user" > 0;`,
    'long names': `CREATE TABLE ${LONG} (${LONG} serial PRIMARY KEY, ${LONG}_b int UNIQUE CHECK (${LONG}_b > 0) REFERENCES ${LONG}, ${LONG}_c int UNIQUE);`,
  }),
  ...after('', 'sequences', {
    serials:
      'CREATE TABLE t (a serial PRIMARY KEY, b bigserial, c smallserial UNIQUE); CREATE TABLE u (a serial, b int, PRIMARY KEY (a, b));',
    'as older dumps have them': `CREATE TABLE t (id integer PRIMARY KEY); CREATE SEQUENCE t_id_seq OWNED BY t.id;
      ALTER TABLE t ALTER id SET DEFAULT nextval('t_id_seq');`,
    'options of a serial': `CREATE TABLE t (id serial PRIMARY KEY, n serial, m serial);
      ALTER SEQUENCE t_id_seq INCREMENT 5 MINVALUE 10 START 10 RESTART MAXVALUE 99 CACHE 3 CYCLE;
      ALTER SEQUENCE t_n_seq MINVALUE 0; ALTER SEQUENCE t_m_seq RENAME TO counter; COMMENT ON SEQUENCE counter IS 'Counts';
      ALTER TABLE t ALTER m DROP NOT NULL;`,
    alone: `CREATE SEQUENCE a; CREATE SEQUENCE b AS smallint INCREMENT -2 CYCLE; CREATE UNLOGGED SEQUENCE c START 7 CACHE 9;
      CREATE SEQUENCE d MINVALUE -5 MAXVALUE 5 START 0; COMMENT ON SEQUENCE a IS 'First';`,
    shared: `CREATE TABLE z (id serial PRIMARY KEY); CREATE TABLE a (id int PRIMARY KEY DEFAULT nextval('z_id_seq'));`,
    'owned but unused': `CREATE TABLE t (id text PRIMARY KEY, n numeric); CREATE SEQUENCE s OWNED BY t.id; CREATE SEQUENCE r OWNED BY t.n;
      ALTER TABLE t ALTER id SET DEFAULT 'n' || nextval('s'), ALTER n SET DEFAULT nextval('r'); CREATE VIEW v AS SELECT last_value FROM s;`,
    identities: `CREATE TABLE t (a int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, b smallint GENERATED BY DEFAULT AS IDENTITY (START 5 INCREMENT 2 MAXVALUE 99 CACHE 2 CYCLE));
      CREATE TABLE u (a bigint GENERATED ALWAYS AS IDENTITY (SEQUENCE NAME ids INCREMENT -1) PRIMARY KEY);
      CREATE TABLE v (a bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY); CREATE TABLE w (a serial PRIMARY KEY);
      ALTER TABLE t ALTER b SET GENERATED ALWAYS SET INCREMENT 3; CREATE VIEW x AS SELECT last_value FROM t_a_seq;`,
  }),
  ...after('', 'tables', {
    'no key, and a key that is not first':
      'CREATE TABLE a (x int, id int); CREATE TABLE b (x int, id serial PRIMARY KEY); CREATE TABLE c (x int, y int, PRIMARY KEY (y, x));',
    'keys of each type': `CREATE TABLE a (id int PRIMARY KEY); CREATE TABLE b (id uuid PRIMARY KEY); CREATE TABLE c (id uuid PRIMARY KEY DEFAULT gen_random_uuid());
      CREATE TABLE d (id uuid PRIMARY KEY DEFAULT md5(random()::text)::uuid); CREATE TABLE e (id int PRIMARY KEY DEFAULT 1);
      CREATE TABLE f (a text DEFAULT 'x', b date DEFAULT CURRENT_DATE, c int[] DEFAULT '{1}', d int, PRIMARY KEY (a, b, c, d));`,
    'options of keys': `CREATE TABLE a (id int, n int, CONSTRAINT a_key PRIMARY KEY (id) INCLUDE (n) WITH (fillfactor = 80) DEFERRABLE INITIALLY DEFERRED);
      CREATE TABLE b (id int PRIMARY KEY UNIQUE, n int UNIQUE DEFERRABLE, m int, UNIQUE NULLS NOT DISTINCT (m), UNIQUE (n, m) INCLUDE (id));
      ALTER TABLE b ADD UNIQUE (id); ALTER TABLE b ADD UNIQUE (m); ALTER TABLE b ADD UNIQUE (m);`,
    'keys from indexes': `CREATE TABLE t (a int, b int); CREATE UNIQUE INDEX one ON t (a); CREATE UNIQUE INDEX two ON t (b) INCLUDE (a);
      ALTER TABLE t ADD PRIMARY KEY USING INDEX one, ADD CONSTRAINT second UNIQUE USING INDEX two;`,
    storage: `CREATE TABLE t (a text PRIMARY KEY, b int NOT NULL UNIQUE) WITH (fillfactor = 70, autovacuum_enabled = false, toast.autovacuum_enabled = off, autovacuum_vacuum_scale_factor = 0.010);
      ALTER TABLE t SET (fillfactor = 80), CLUSTER ON t_pkey, REPLICA IDENTITY USING INDEX t_b_key;
      CREATE TABLE u (a int); ALTER TABLE u REPLICA IDENTITY FULL; CREATE TABLE v (a int); ALTER TABLE v REPLICA IDENTITY NOTHING;`,
    unlogged:
      'CREATE UNLOGGED TABLE a (id serial PRIMARY KEY); CREATE UNLOGGED TABLE b (id int PRIMARY KEY REFERENCES a);',
    'of a type':
      "CREATE TYPE pair AS (a int, b text); CREATE TABLE t OF pair (a PRIMARY KEY, b DEFAULT 'x'); ALTER TYPE pair ADD ATTRIBUTE c date CASCADE;",
    like: `CREATE TABLE a (id bigint GENERATED ALWAYS AS IDENTITY (START 3) PRIMARY KEY, n int NOT NULL DEFAULT 1 CHECK (n > 0), m int GENERATED ALWAYS AS (n + 1) STORED);
      CREATE INDEX ON a (n); COMMENT ON COLUMN a.n IS 'How many'; CREATE TABLE b (x int, LIKE a); CREATE TABLE c (LIKE a INCLUDING ALL);`,
    'a row type as a column': 'CREATE TABLE z (n int); CREATE TABLE a (one z, many z[]);',
    namespaces: `CREATE SCHEMA "Far Away"; CREATE SCHEMA empty; CREATE SCHEMA old; COMMENT ON SCHEMA old IS 'Kept';
      CREATE TABLE site (id serial PRIMARY KEY); CREATE TABLE old.site (id serial PRIMARY KEY, new_id int REFERENCES site);
      CREATE TYPE "Far Away".site AS ENUM ('a'); CREATE TABLE "Far Away".old_site (id int REFERENCES old.site, kind "Far Away".site DEFAULT 'a');`,
    'all in one namespace':
      'CREATE SCHEMA app CREATE TABLE a (id int PRIMARY KEY) CREATE TABLE b (a_id int REFERENCES a) CREATE VIEW v AS SELECT * FROM a CREATE INDEX ON b (a_id);',
  }),
  ...after(BOX, 'checks', {
    comparisons: checks(
      'n > 0',
      'n <> -1',
      'big < 5000000000',
      'price >= 0',
      'price < 1.5',
      'ratio > -1',
      "label <> ''",
      "code <> ''",
      "day > '2020-01-01'",
      "size = 'small'",
      '0 < "Order"',
      '"end" >= "Order"',
      'open',
      'NOT open',
      "at > '2020-01-01 00:00+00'",
    ),
    bounds: checks(
      'n BETWEEN 1 AND 5',
      'char_length(label) >= 2',
      'char_length(code) <= 5',
      'cardinality(tags) <= 3',
      "day >= '2020-01-01'",
      'price >= -1.50 AND price <= 9',
      'ratio <= 1',
      'big >= 5 AND big <= 1',
    ),
    lists: checks(
      "label IN ('a', 'b')",
      "code IN ('a', 'b')",
      "code NOT IN ('c', 'd')",
      'n IN (1, 2)',
      'n IN (-1, 0)',
      'big IN (1, 2)',
      "size IN ('small', 'large')",
      "label IN ('a')",
      "label = ANY ('{a,b}')",
      "'a' = ANY (tags)",
    ),
    patterns: checks(
      "label ~ '^[a-z]+$'",
      "code ~ '^\\d+$'",
      "label LIKE 'a%'",
      "code NOT ILIKE 'b%'",
      "label SIMILAR TO 'a|b'",
      "code ~* 'x'",
    ),
    logic: checks(
      '(n IS NULL) = (big IS NULL)',
      'n > 0 OR big > 0 AND open',
      '(n > 0 OR big > 0) AND open',
      'NOT (n > 0 AND open)',
      'CASE WHEN open THEN n ELSE -n END > 0',
      '(n + 1) * 2 > n - (big - 1)',
      'n IS DISTINCT FROM big',
      "facts ? 'a' AND (facts ->> 'b')::int > 0",
      "tags[1] <> 'a'",
      'num_nonnulls(n, big) = 1',
      'lower(code) = code',
      'EXTRACT(year FROM day) > 1',
      "label <> 'a // b'",
      'box IS NOT NULL',
      'true',
    ),
    options: `ALTER TABLE box ADD CONSTRAINT few CHECK (n < 9) NO INHERIT, ADD CONSTRAINT "Not Yet" CHECK (n > 0) NOT VALID, ADD CONSTRAINT later CHECK (big > 0) NOT VALID;
      ALTER TABLE box VALIDATE CONSTRAINT later; COMMENT ON CONSTRAINT few ON box IS 'Few'; COMMENT ON CONSTRAINT "Not Yet" ON box IS 'Soon';`,
    'with a function that reads the table': `CREATE FUNCTION fits(int) RETURNS boolean LANGUAGE sql STABLE RETURN $1 <= (SELECT count(*) FROM box); ${checks('fits(n)')}`,
  }),
  ...after(BOX, 'indexes', {
    orders: indexes(
      '(n)',
      '(n)',
      '(n DESC)',
      '(n DESC NULLS LAST, big NULLS FIRST, day ASC NULLS LAST)',
      '(n, n)',
      '("Order", "end")',
      '((n))',
    ),
    expressions: indexes(
      '(lower(label))',
      '(lower(code), (n + 1) DESC)',
      "((facts ->> 'a'))",
      '((n::text))',
      "(coalesce(label, ''))",
      '((n IS NULL))',
      "(to_tsvector('english', label))",
      '((tags[1]))',
      '((CASE WHEN open THEN 1 END))',
      '(greatest(n, 1))',
      '((1))',
      "(((facts ->> 'n')::int))",
    ),
    methods: indexes(
      'USING hash (label)',
      'USING gin (tags)',
      'USING gin (facts jsonb_path_ops) WITH (fastupdate = off)',
      'USING gist (span)',
      'USING brin (day, n int4_minmax_multi_ops (values_per_range = 16)) WITH (pages_per_range = 8)',
      'USING spgist (label)',
    ),
    options: indexes(
      '(label COLLATE "C" text_pattern_ops DESC)',
      '((label COLLATE "C"))',
      '(code varchar_pattern_ops)',
      '(n) INCLUDE (label, day)',
      '(big) WITH (fillfactor = 50, deduplicate_items = false)',
      "(day) WHERE open AND size = 'small'",
      "(at) WHERE code IN ('a', 'b')",
    ),
    unique: `CREATE UNIQUE INDEX a ON box (n); CREATE UNIQUE INDEX ON box (big) NULLS NOT DISTINCT WHERE open; CREATE UNIQUE INDEX ON box (lower(label));
      CREATE UNIQUE INDEX box_day_key ON box (day); COMMENT ON INDEX a IS 'One each'; COMMENT ON INDEX box_pkey IS 'The key';`,
    altered:
      'CREATE INDEX i ON box ((n + 1)) WITH (fillfactor = 60); ALTER INDEX i SET (deduplicate_items = off); ALTER INDEX i RESET (fillfactor); ALTER INDEX i ALTER COLUMN 1 SET STATISTICS 200;',
    'of an extension':
      'CREATE EXTENSION pg_trgm; CREATE INDEX ON box USING gist (label gist_trgm_ops (siglen = 32)); CREATE INDEX ON box USING gin (lower(code) gin_trgm_ops);',
    exclusions: `CREATE EXTENSION btree_gist; ALTER TABLE box ADD EXCLUDE USING gist (n WITH =, span WITH &&) WHERE (open) DEFERRABLE,
      ADD CONSTRAINT one_label EXCLUDE (lower(label) WITH =) INCLUDE (n), ADD EXCLUDE USING gist (int4range(n, "end") WITH &&) WITH (fillfactor = 70);`,
    statistics:
      "CREATE STATISTICS s (dependencies, mcv) ON n, big FROM box; CREATE STATISTICS e ON (n + big) FROM box; ALTER STATISTICS s SET STATISTICS 50; COMMENT ON STATISTICS s IS 'Related';",
  }),
  ...after(SHELF, 'foreign keys', {
    actions: `CREATE TABLE t (${columnsOf(['', 'ON DELETE CASCADE', 'ON DELETE CASCADE ON UPDATE CASCADE', 'ON DELETE SET NULL', 'ON DELETE RESTRICT ON UPDATE RESTRICT', 'ON UPDATE SET NULL', 'ON DELETE SET DEFAULT ON UPDATE SET DEFAULT', 'ON DELETE SET NULL NOT NULL', 'MATCH FULL', 'DEFERRABLE', 'INITIALLY DEFERRED'].map((tail) => `bigint REFERENCES shelf ${tail}`))});`,
    'other types and targets': `CREATE TABLE t (a int REFERENCES shelf, b varchar(5) REFERENCES shelf (code), c text REFERENCES shelf (code), d bigserial REFERENCES shelf,
      e bigint REFERENCES shelf REFERENCES shelf ON DELETE CASCADE); CREATE INDEX ON t (c);`,
    compound: `CREATE TABLE t (a int, p int, FOREIGN KEY (a, p) REFERENCES shelf (aisle, place) ON DELETE SET NULL (p), CONSTRAINT crossed FOREIGN KEY (p, a) REFERENCES shelf (place, aisle) MATCH FULL);
      CREATE INDEX ON t (a, p); COMMENT ON CONSTRAINT crossed ON t IS 'Again';`,
    'not valid':
      'CREATE TABLE t (a bigint, b bigint); ALTER TABLE t ADD FOREIGN KEY (a) REFERENCES shelf NOT VALID, ADD CONSTRAINT k FOREIGN KEY (b) REFERENCES shelf; ALTER TABLE t ALTER CONSTRAINT k DEFERRABLE;',
    loops: `CREATE TABLE a (id int PRIMARY KEY, up int REFERENCES a); CREATE TABLE b (id int PRIMARY KEY REFERENCES a); ALTER TABLE a ADD FOREIGN KEY (id) REFERENCES b DEFERRABLE;
      CREATE TABLE c (id int PRIMARY KEY REFERENCES c);`,
    'to a unique index':
      'CREATE TABLE z (code text, up text); CREATE UNIQUE INDEX ON z (code); ALTER TABLE z ADD FOREIGN KEY (up) REFERENCES z (code); CREATE TABLE a (code text REFERENCES z (code));',
    'to an enum or a domain': `CREATE TYPE e AS ENUM ('a'); CREATE DOMAIN d AS int NOT NULL; CREATE TABLE k (e e PRIMARY KEY, d d UNIQUE); CREATE TABLE t (e e REFERENCES k, d d REFERENCES k (d));`,
  }),
  ...after(LOG, 'partitions', {
    ranges: `CREATE TABLE log_old PARTITION OF log FOR VALUES FROM (MINVALUE) TO ('2024-01-01'); CREATE TABLE log_rest PARTITION OF log DEFAULT;
      CREATE SCHEMA parts; CREATE TABLE parts.log_24 PARTITION OF log FOR VALUES FROM ('2024-01-01') TO ('2025-01-01') WITH (fillfactor = 90);`,
    'lists and hashes': `CREATE TABLE a (k text, n int) PARTITION BY LIST (lower(k) COLLATE "C"); CREATE INDEX ON a (n);
      CREATE TABLE a1 PARTITION OF a FOR VALUES IN ('x', NULL) PARTITION BY HASH (n, k text_ops);
      CREATE TABLE a10 PARTITION OF a1 FOR VALUES WITH (MODULUS 2, REMAINDER 0); CREATE TABLE a11 PARTITION OF a1 FOR VALUES WITH (MODULUS 2, REMAINDER 1);
      CREATE TABLE b (x int, y int) PARTITION BY RANGE ((x + y), y); CREATE TABLE b1 PARTITION OF b FOR VALUES FROM (-1, 0) TO (5, MAXVALUE);`,
    'with parts of their own': `CREATE TABLE p PARTITION OF log (kind NOT NULL DEFAULT 'own', CONSTRAINT late CHECK (id > 5), UNIQUE (kind)) DEFAULT;
      CREATE INDEX ON p (day DESC); ALTER TABLE p ALTER id DROP DEFAULT, ALTER kind SET STATISTICS 5; COMMENT ON TABLE p IS 'Rest'; COMMENT ON COLUMN p.kind IS 'Own';`,
    'with names of their own': `CREATE TABLE p (LIKE log INCLUDING CONSTRAINTS, CONSTRAINT p_key PRIMARY KEY (id, day)); CREATE INDEX p_by_kind ON p (kind);
      ALTER TABLE log ATTACH PARTITION p DEFAULT; CREATE INDEX ON log (day);
      CREATE TABLE q PARTITION OF log FOR VALUES FROM ('2024-01-01') TO ('2025-01-01') PARTITION BY HASH (id);
      CREATE TABLE q0 PARTITION OF q FOR VALUES WITH (MODULUS 1, REMAINDER 0); ALTER INDEX q_kind_idx RENAME TO q_kinds; ALTER INDEX q0_kind_idx RENAME TO q0_kinds;`,
    'with indexes that want one name': `CREATE INDEX a_first ON log (kind) WHERE id > 0; CREATE TABLE ${LONG}_1 PARTITION OF log DEFAULT;
      CREATE TABLE ${LONG}_2 PARTITION OF log FOR VALUES FROM ('2024-01-01') TO ('2025-01-01');`,
    'with foreign keys': `CREATE TABLE p2 PARTITION OF log FOR VALUES FROM ('2020-01-01') TO ('2021-01-01'); CREATE TABLE p1 PARTITION OF log DEFAULT;
      CREATE TABLE kind (name text PRIMARY KEY); ALTER TABLE log ADD FOREIGN KEY (kind) REFERENCES kind;
      CREATE TABLE reply (id bigint, day date, FOREIGN KEY (id, day) REFERENCES log, FOREIGN KEY (day, id) REFERENCES p1 (day, id));`,
    'with triggers': `${STAMP} CREATE TABLE p PARTITION OF log DEFAULT; CREATE TRIGGER t AFTER INSERT ON log FOR EACH ROW EXECUTE FUNCTION stamp(); ALTER TABLE p DISABLE TRIGGER t;`,
    detached:
      'CREATE TABLE p PARTITION OF log DEFAULT; ALTER TABLE log ADD note text; ALTER TABLE log DETACH PARTITION p;',
  }),
  ...after(
    'CREATE TABLE vehicle (id serial PRIMARY KEY, wheels int DEFAULT 4 CHECK (wheels > 0), CONSTRAINT own CHECK (id > 0) NO INHERIT);',
    'inheritance',
    {
      plain:
        'CREATE TABLE car (seats int, UNIQUE (id)) INHERITS (vehicle); CREATE TABLE cab () INHERITS (car); CREATE INDEX ON cab (wheels); CREATE TABLE ride (car int REFERENCES car (id));',
      'of two, with changes': `CREATE TABLE named (name text); CREATE TABLE bike (wheels int DEFAULT 2, bell bool DEFAULT (1 IS NULL)) INHERITS (vehicle, named);
      ALTER TABLE bike ALTER name SET NOT NULL, ALTER name SET DEFAULT 'bike'; COMMENT ON COLUMN bike.name IS 'Its make';`,
      'without a default':
        'CREATE TABLE raft (wheels int) INHERITS (vehicle); ALTER TABLE raft ALTER wheels DROP DEFAULT;',
      'added later':
        'CREATE TABLE cart (LIKE vehicle INCLUDING CONSTRAINTS); ALTER TABLE cart INHERIT vehicle; CREATE TABLE sled () INHERITS (vehicle); ALTER TABLE sled NO INHERIT vehicle;',
    },
  ),
  ...after('', 'types', {
    enums: `CREATE TYPE a AS ENUM ('x', 'Y z', '', 'a,b', '=', 'T> x'); CREATE TYPE nothing AS ENUM (); CREATE TYPE "text" AS ENUM ('t'); COMMENT ON TYPE a IS 'Odd';
      CREATE TYPE many AS ENUM (${Array.from({ length: 40 }, (_, index) => `'v${index}> x'`).join(', ')});
      ALTER TYPE a ADD VALUE 'w' BEFORE 'x'; CREATE TABLE t (a text, b a[] DEFAULT '{x}', c nothing, d public.text DEFAULT 't');`,
    domains: `CREATE DOMAIN a AS varchar(9) COLLATE "C" DEFAULT 'x' NOT NULL CHECK (VALUE <> '') CONSTRAINT short CHECK (length(VALUE) < 5) CHECK (VALUE IN ('x', 'y'));
      CREATE DOMAIN "B" AS a; CREATE DOMAIN ints AS int[]; CREATE DOMAIN "float" AS real; ALTER DOMAIN ints ADD CONSTRAINT few CHECK (cardinality(VALUE) < 3) NOT VALID;
      ALTER DOMAIN "B" SET DEFAULT 'y'; COMMENT ON DOMAIN a IS 'Short'; COMMENT ON CONSTRAINT short ON DOMAIN a IS 'Very';
      CREATE TABLE t (a a DEFAULT 'y' CHECK (a <> 'z'), b "B" NOT NULL, c ints DEFAULT '{1}', d a[], e public."float");`,
    composites: `CREATE TYPE pair AS (a int, "B" text COLLATE "C"); CREATE TYPE nil AS (); ALTER TYPE pair ADD ATTRIBUTE c date, ALTER ATTRIBUTE a TYPE bigint;
      ALTER TYPE pair RENAME ATTRIBUTE c TO d; COMMENT ON TYPE pair IS 'Two'; COMMENT ON COLUMN pair.a IS 'One'; CREATE TABLE t (p pair CHECK ((p).a > 0), q pair[]);`,
    ranges:
      "CREATE TYPE floats AS RANGE (subtype = float8, subtype_diff = float8mi); COMMENT ON TYPE floats IS 'Between'; CREATE TABLE a (f floats, m floats_multirange);",
    'of extensions': `CREATE SCHEMA ext; CREATE EXTENSION citext; CREATE EXTENSION "uuid-ossp"; CREATE EXTENSION hstore SCHEMA ext; CREATE EXTENSION ltree;
      CREATE TABLE t (id uuid PRIMARY KEY DEFAULT uuid_generate_v4(), a citext UNIQUE DEFAULT 'x' CHECK (a <> ''), b ext.hstore DEFAULT '', c ltree[]);`,
  }),
  ...after(BOX, 'views', {
    plain: `CREATE VIEW z (a, b) WITH (security_barrier) AS SELECT id, label FROM box WHERE open WITH LOCAL CHECK OPTION;
      CREATE VIEW a WITH (security_invoker = true) AS SELECT * FROM z; ALTER VIEW z ALTER b SET DEFAULT 'x'; ALTER VIEW a SET (check_option = cascaded);
      CREATE RECURSIVE VIEW counting (n) AS SELECT 1 UNION ALL SELECT n + 1 FROM counting WHERE n < 5;
      CREATE VIEW grouped AS SELECT id, label FROM box GROUP BY id; COMMENT ON VIEW z IS 'Open'; COMMENT ON COLUMN z.a IS 'Its key';`,
    replaced:
      "CREATE VIEW v WITH (security_barrier) AS SELECT id FROM box; COMMENT ON VIEW v IS 'Kept'; CREATE VIEW w AS SELECT 1 AS n; CREATE OR REPLACE VIEW v AS SELECT id, w.n FROM box, w;",
    materialized: `CREATE MATERIALIZED VIEW m WITH (fillfactor = 80) AS SELECT id, n FROM box WITH NO DATA; CREATE UNIQUE INDEX ON m (id); CREATE INDEX m_n ON m (n);
      ALTER MATERIALIZED VIEW m CLUSTER ON m_n, ALTER n SET STATISTICS 9; COMMENT ON MATERIALIZED VIEW m IS 'Slow'; COMMENT ON INDEX m_n IS 'Fast';
      CREATE MATERIALIZED VIEW a AS SELECT count(*) FROM m WITH NO DATA;`,
    rules: `CREATE RULE keep AS ON DELETE TO box WHERE old.open DO INSTEAD NOTHING; CREATE RULE tell AS ON UPDATE TO box DO ALSO (NOTIFY a; NOTIFY b);
      ALTER TABLE box DISABLE RULE tell; COMMENT ON RULE keep ON box IS 'Stays';`,
  }),
  ...after(BOX, 'routines', {
    functions: `CREATE FUNCTION f(a int, b text DEFAULT 'x', VARIADIC c int[] DEFAULT '{}') RETURNS int LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 5 AS 'SELECT a';
      CREATE FUNCTION f(size, OUT a int, INOUT b date) LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $body$ BEGIN a := 1; END $body$;
      CREATE FUNCTION g() RETURNS TABLE (n int) LANGUAGE sql ROWS 5 BEGIN ATOMIC SELECT 1; SELECT CASE WHEN open THEN n END FROM box; END;
      CREATE TABLE lid (n int); CREATE FUNCTION h(lid, box.n%TYPE) RETURNS SETOF lid LANGUAGE sql AS $$ SELECT * FROM lid $$; COMMENT ON FUNCTION f(size, date) IS 'Second';`,
    altered: `CREATE FUNCTION f(varchar(3)) RETURNS int LANGUAGE sql AS 'SELECT 1'; ALTER FUNCTION f STABLE SET work_mem = '8MB'; ALTER FUNCTION f(character varying) RENAME TO g;
      CREATE FUNCTION h() RETURNS int LANGUAGE sql AS 'SELECT 1'; ALTER FUNCTION h() STABLE; CREATE OR REPLACE FUNCTION h() RETURNS int LANGUAGE sql AS 'SELECT 2';`,
    'with odd line ends':
      "CREATE FUNCTION f() RETURNS text LANGUAGE sql AS $$\r\n  SELECT 'a\\'\f\r\n  || 'b'\n$$; COMMENT ON TABLE box IS 'Two\r\nlines';",
    'with bodies that Postgres does not check':
      "SET check_function_bodies = false; CREATE FUNCTION f() RETURNS int LANGUAGE sql AS 'SELECT n FROM gone';",
    procedures:
      "CREATE PROCEDURE p(IN a int, OUT b int) LANGUAGE plpgsql AS $$ BEGIN b := a; END $$; COMMENT ON PROCEDURE p IS 'Copies';",
    aggregates: `CREATE FUNCTION step(text, text) RETURNS text LANGUAGE sql AS 'SELECT $1 || $2'; CREATE AGGREGATE joined(text) (sfunc = step, stype = text, initcond = '');
      CREATE AGGREGATE tally(*) (sfunc = int8inc, stype = int8, initcond = 0); CREATE VIEW a AS SELECT joined(label) FROM box; COMMENT ON AGGREGATE tally(*) IS 'Counts';`,
    'operators and casts': `CREATE FUNCTION near(int, int) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT abs($1 - $2) < 2';
      CREATE OPERATOR ~=~ (function = near, leftarg = int, rightarg = int, commutator = ~=~); COMMENT ON OPERATOR ~=~ (int, int) IS 'Near'; ${checks('n ~=~ 5')}
      CREATE FUNCTION rank(size) RETURNS int LANGUAGE sql IMMUTABLE AS 'SELECT 1'; CREATE CAST (size AS int) WITH FUNCTION rank(size) AS ASSIGNMENT; ${checks('size::int > 0')}`,
    'text search': `CREATE TEXT SEARCH DICTIONARY d (template = simple); CREATE TEXT SEARCH CONFIGURATION c (parser = default); ALTER TEXT SEARCH CONFIGURATION c ADD MAPPING FOR word, asciiword WITH d;
      CREATE FUNCTION words(text) RETURNS tsvector LANGUAGE sql IMMUTABLE AS $$ SELECT to_tsvector('public.c', $1) $$;
      CREATE INDEX ON box USING gin (words(label)); COMMENT ON TEXT SEARCH CONFIGURATION c IS 'Simple';`,
  }),
  ...after(`${BOX}\n${STAMP}`, 'triggers', {
    options: `CREATE TRIGGER a BEFORE INSERT OR UPDATE OF n, label ON box FOR EACH ROW WHEN (new.n > 0) EXECUTE FUNCTION stamp('x', 1);
      CREATE TRIGGER b AFTER UPDATE ON box REFERENCING OLD TABLE AS o NEW TABLE AS n EXECUTE PROCEDURE stamp(); CREATE TRIGGER c BEFORE TRUNCATE ON box EXECUTE FUNCTION stamp();
      CREATE CONSTRAINT TRIGGER d AFTER DELETE ON box DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION stamp();
      CREATE VIEW v AS SELECT id FROM box; CREATE TRIGGER a INSTEAD OF INSERT ON v FOR EACH ROW EXECUTE FUNCTION stamp();
      ALTER TABLE box DISABLE TRIGGER a, ENABLE ALWAYS TRIGGER b, ENABLE REPLICA TRIGGER c; COMMENT ON TRIGGER a ON box IS 'First';`,
    changed: `CREATE TRIGGER a AFTER INSERT ON box EXECUTE FUNCTION stamp(); CREATE OR REPLACE TRIGGER a AFTER DELETE ON box EXECUTE FUNCTION stamp();
      ALTER TRIGGER a ON box RENAME TO b; ALTER TABLE box DISABLE TRIGGER USER; CREATE TRIGGER c AFTER INSERT ON box EXECUTE FUNCTION stamp(); DROP TRIGGER c ON box;`,
  }),
  ...after(BOX, 'policies', {
    options: `ALTER TABLE box ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY; CREATE POLICY a ON box USING (open);
      CREATE POLICY "b c" ON box AS RESTRICTIVE FOR UPDATE TO pg_monitor, pg_read_all_data USING (n > 0) WITH CHECK (EXISTS (SELECT FROM box b WHERE b.n = box.id));
      COMMENT ON POLICY a ON box IS 'Open';`,
    changed: `CREATE POLICY a ON box USING (open); ALTER POLICY a ON box TO pg_monitor WITH CHECK (n > 0); ALTER POLICY a ON box USING (NOT open); ALTER POLICY a ON box RENAME TO b;`,
    publications:
      "CREATE PUBLICATION p FOR TABLE box (id, n) WHERE (n > 0) WITH (publish = 'insert'); CREATE PUBLICATION q; ALTER PUBLICATION q ADD TABLE box; COMMENT ON PUBLICATION p IS 'Some';",
  }),
  ...after(
    `${BOX}\n${STAMP}
    CREATE VIEW v AS SELECT b.id, label, n::text FROM box b WHERE b.n > 0; CREATE VIEW everything AS SELECT * FROM box;
    CREATE TRIGGER t AFTER UPDATE OF n ON box FOR EACH ROW WHEN (old.n <> new.n) EXECUTE FUNCTION stamp(); CREATE POLICY p ON box USING (box.n > 0 AND size = 'small');
    ALTER TABLE box ADD CHECK (n > 0), ADD CHECK (size <> 'large'), ALTER size SET DEFAULT 'small', ADD serial serial; CREATE INDEX ON box (n, (n + 1)) INCLUDE (big) WHERE n > 1;
    CREATE TABLE lid (box_id int REFERENCES box);`,
    'migrations',
    {
      'a table is renamed and moved':
        'ALTER TABLE box RENAME TO "Crate"; CREATE SCHEMA s; ALTER TABLE "Crate" SET SCHEMA s; CREATE TABLE box (id int PRIMARY KEY);',
      'columns are renamed':
        'ALTER TABLE box RENAME n TO "Count"; ALTER TABLE box RENAME id TO key; ALTER TABLE box RENAME label TO n; ALTER VIEW v RENAME label TO title;',
      'columns are dropped':
        'ALTER TABLE box DROP big CASCADE, DROP serial; ALTER TABLE box DROP n CASCADE; ALTER TABLE box DROP id CASCADE;',
      'types and functions are renamed':
        "ALTER TYPE size RENAME VALUE 'small' TO 'tiny'; ALTER TYPE size RENAME TO measure; CREATE SCHEMA s; ALTER TYPE measure SET SCHEMA s; ALTER FUNCTION stamp RENAME TO mark; ALTER SCHEMA s RENAME TO r;",
      'things are dropped with what needs them':
        'DROP TYPE size CASCADE; DROP FUNCTION stamp CASCADE; ALTER TABLE box DROP CONSTRAINT box_pkey CASCADE; DROP SEQUENCE box_serial_seq CASCADE;',
      'a table is dropped and made again':
        'DROP TABLE box CASCADE; CREATE TABLE IF NOT EXISTS box (n int CHECK (n > 0)); CREATE TABLE IF NOT EXISTS box (m int); CREATE INDEX IF NOT EXISTS i ON box (n);',
      'one statement does much':
        'ALTER TABLE lid ADD CONSTRAINT k UNIQUE (b), ADD b int, ADD CONSTRAINT lid_box_id_fkey CHECK (b > 0), DROP CONSTRAINT lid_box_id_fkey, ALTER box_id TYPE bigint;',
      'the search path changes': `CREATE SCHEMA s; SET search_path = s, public; CREATE TYPE size AS ENUM ('s'); CREATE SEQUENCE ids; CREATE FUNCTION one() RETURNS int LANGUAGE sql IMMUTABLE AS 'SELECT 1';
      CREATE TABLE box (id int PRIMARY KEY DEFAULT nextval('ids'), size size CHECK (id > one()), up int REFERENCES box); CREATE VIEW v AS SELECT box.id, 's'::size AS s FROM box, lid;
      CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN END'; CREATE TRIGGER t AFTER INSERT ON box EXECUTE FUNCTION stamp(); COMMENT ON VIEW v IS 'Own'; COMMENT ON FUNCTION one IS 'One';`,
      'blocks ask first': `DO $$ BEGIN CREATE TYPE size AS ENUM ('x'); EXCEPTION WHEN duplicate_object THEN null; END $$;
      DO $$ BEGIN IF NOT EXISTS (SELECT FROM pg_type WHERE typname = 'mood') THEN CREATE TYPE mood AS ENUM ('calm'); END IF; END $$; CREATE TEMP TABLE scratch (n serial);`,
    },
  ),
  ...after(
    '',
    'Postgres 18',
    {
      'virtual columns':
        'CREATE TABLE t (a int, b int GENERATED ALWAYS AS (a + 1), c int GENERATED ALWAYS AS (a) STORED); ALTER TABLE t ALTER c SET EXPRESSION AS (a * 2);',
      'constraints that are not enforced':
        'CREATE TABLE t (a int PRIMARY KEY CHECK (a > 0) NOT ENFORCED, b int REFERENCES t NOT ENFORCED);',
      periods: `CREATE TABLE a (id int4range, during daterange, PRIMARY KEY (id, during WITHOUT OVERLAPS));
      CREATE TABLE b (id int4range, during daterange, UNIQUE (id, during WITHOUT OVERLAPS), FOREIGN KEY (id, PERIOD during) REFERENCES a (id, PERIOD during));`,
      'NOT NULL as a constraint': `CREATE TABLE t (a int CONSTRAINT needed NOT NULL, b int NOT NULL, c int, d int, e int, NOT NULL c); ALTER TABLE t RENAME b TO x;
      ALTER TABLE t DROP CONSTRAINT needed, DROP CONSTRAINT t_b_not_null, ADD CONSTRAINT soon NOT NULL d NOT VALID, ADD NOT NULL e NOT VALID; ALTER TABLE t VALIDATE CONSTRAINT t_e_not_null;`,
      'identities in partitions':
        'CREATE TABLE t (id int GENERATED ALWAYS AS IDENTITY, n text STORAGE main) PARTITION BY HASH (id); CREATE TABLE p PARTITION OF t FOR VALUES WITH (MODULUS 1, REMAINDER 0);',
    },
    { since: 18 },
  ),
  ...after(
    '',
    'for a superuser',
    {
      'foreign tables': `CREATE FOREIGN DATA WRAPPER w; CREATE SERVER s FOREIGN DATA WRAPPER w OPTIONS (a 'b'); CREATE USER MAPPING FOR PUBLIC SERVER s;
      CREATE FOREIGN TABLE f (a int OPTIONS (x 'y') NOT NULL DEFAULT 1 CHECK (a > 0)) SERVER s OPTIONS (c 'd'); COMMENT ON FOREIGN TABLE f IS 'Far'; COMMENT ON COLUMN f.a IS 'A';
      CREATE TABLE t (a int) PARTITION BY LIST (a); CREATE FOREIGN TABLE p PARTITION OF t DEFAULT SERVER s;`,
      'event triggers':
        "CREATE FUNCTION f() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN END'; CREATE EVENT TRIGGER e ON sql_drop WHEN TAG IN ('DROP TABLE') EXECUTE FUNCTION f(); ALTER EVENT TRIGGER e DISABLE;",
      'operator classes':
        'CREATE OPERATOR CLASS ints FOR TYPE int USING hash AS OPERATOR 1 =, FUNCTION 1 hashint4(int); CREATE TABLE a (n int); CREATE INDEX ON a USING hash (n ints);',
      'extensions that need others':
        "CREATE EXTENSION earthdistance CASCADE; CREATE EXTENSION hstore VERSION '1.7'; COMMENT ON SCHEMA public IS 'Ours'; CREATE TABLE t (e earth, c cube);",
      'base types': `CREATE TYPE word; CREATE FUNCTION word_in(cstring) RETURNS word LANGUAGE internal IMMUTABLE STRICT AS 'textin';
      CREATE FUNCTION word_out(word) RETURNS cstring LANGUAGE internal IMMUTABLE STRICT AS 'textout'; CREATE TYPE word (input = word_in, output = word_out, like = text); CREATE TABLE a (w word);`,
    },
    { isPrivileged: true },
  ),
];
