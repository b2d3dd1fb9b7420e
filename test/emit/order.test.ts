import { expect, test } from 'vitest';
import { inDependencyOrder } from '../../src/sql/order';
import { lines, outputOf } from '../support/compile';
import { databaseWith, rowsOf } from '../support/pglite';

const sqlFunction = (head: string, returns: string, query: string) =>
  `| CREATE FUNCTION ${head} RETURNS ${returns} LANGUAGE sql IMMUTABLE AS $$ ${query} $$;`;

const CASES: [name: string, source: string[], query: string, expected: string][] = [
  [
    'no trigger or rule fires on the records',
    [
      'T> Id%, N%',
      'T+ 1',
      '| CREATE TRIGGER bump BEFORE INSERT ON t FOR EACH ROW EXECUTE FUNCTION bump();',
      '| CREATE FUNCTION bump() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN NEW.n := 9; RETURN NEW; END $$;',
      '| CREATE RULE never AS ON INSERT TO t DO INSTEAD NOTHING;',
      '| ALTER TABLE t DISABLE TRIGGER bump;',
      "| COMMENT ON TRIGGER bump ON t IS 'off';",
    ],
    'SELECT n FROM t',
    '1',
  ],
  [
    'a materialized view holds the records',
    [
      'T> Id%',
      'T+',
      '| CREATE VIEW v AS SELECT n FROM m;',
      '| CREATE UNIQUE INDEX m_n ON m (n);',
      '| CREATE MATERIALIZED VIEW m AS SELECT count(*) AS n FROM t;',
    ],
    'SELECT n FROM v',
    '1',
  ],
  [
    'an index calls a function that calls another',
    [
      'T> Id%, N%',
      'T.index@ outer_f(N)',
      'T+ 1',
      sqlFunction('outer_f(n bigint)', 'bigint', 'SELECT public.inner_f(n)'),
      sqlFunction('inner_f(n bigint)', 'bigint', 'SELECT n + 1'),
    ],
    'SELECT outer_f(n) FROM t',
    '2',
  ],
  [
    'a check calls a function whose body reads its table',
    [
      'T> Id%, N%',
      'T.check@ N > rows_so_far()',
      'T+ 5',
      sqlFunction('rows_so_far()', 'bigint', 'SELECT count(*) FROM t'),
    ],
    'SELECT n FROM t',
    '5',
  ],
  [
    'a default, a check and an index call functions that Postgres ties to their table',
    [
      'T> Id%, N%',
      'T.N.defaultSql@ next_n()',
      'T.check@ N <= next_n()',
      'U> Id%, {T',
      'T+|t',
      'U+ [t]',
      '| CREATE FUNCTION next_n() RETURNS bigint LANGUAGE sql RETURN (SELECT count(*) + 7 FROM t);',
    ],
    'SELECT n FROM t JOIN u ON t_id = t.id',
    '7',
  ],
  [
    'functions call each other',
    [
      'T> Id%',
      sqlFunction('is_even(n int)', 'boolean', 'SELECT CASE WHEN n = 0 THEN true ELSE is_odd(n - 1) END'),
      sqlFunction('is_odd(n int)', 'boolean', 'SELECT CASE WHEN n = 0 THEN false ELSE is_even(n - 1) END'),
    ],
    "SELECT is_even(4) AND current_setting('check_function_bodies')::boolean",
    'true',
  ],
  [
    'functions share a name',
    [
      'T> Id%',
      '| CREATE FUNCTION size(t text) RETURNS int LANGUAGE sql RETURN size(length(t));',
      '| CREATE FUNCTION size(n int) RETURNS int LANGUAGE sql RETURN n * 2;',
      "| CREATE VIEW v AS SELECT size('abc'::text) AS n;",
    ],
    'SELECT n FROM v',
    '6',
  ],
  [
    'a domain, a sequence and their changes come before the records',
    [
      'T> Id%, N:small, Ticket%',
      "T.Ticket.defaultSql@ nextval('tickets')",
      'T+ 3',
      '| CREATE DOMAIN small AS int CHECK (is_small(VALUE));',
      sqlFunction('is_small(n int)', 'boolean', 'SELECT n < 9'),
      '| CREATE SEQUENCE tickets START 100;',
      '| ALTER SEQUENCE tickets OWNED BY t.ticket;',
    ],
    'SELECT n + ticket FROM t',
    '103',
  ],
  [
    'records find a partition that is attached',
    [
      'T> -, N%!',
      'T.partitionBy@ list (N)',
      'T+ 1',
      '| ALTER TABLE t ATTACH PARTITION ones FOR VALUES IN (1);',
      '| CREATE TABLE ones (n bigint NOT NULL);',
    ],
    'SELECT count(*) FROM ones',
    '1',
  ],
  [
    'an aggregate and an operator come after their functions',
    [
      'T> Id%',
      'T+',
      'T+',
      '| CREATE VIEW v AS SELECT total(id) <+> 1::bigint AS n FROM t;',
      "| CREATE AGGREGATE total(bigint) (sfunc = plus, stype = bigint, initcond = '0');",
      '| CREATE OPERATOR <+> (leftarg = bigint, rightarg = bigint, function = plus);',
      sqlFunction('plus(a bigint, b bigint)', 'bigint', 'SELECT a + b'),
    ],
    'SELECT n FROM v',
    '4',
  ],
  [
    'a reference rests on a table of an SQL line, and on its later key',
    [
      'T> Id%, ~Other',
      'Other> Id%',
      'Other.external@ true',
      '| ALTER TABLE other ADD PRIMARY KEY (id);',
      '| CREATE TABLE other (id bigint);',
    ],
    "SELECT count(*) FROM pg_constraint WHERE contype = 'f'",
    '1',
  ],
];

test.each(CASES)('%s, in either order of the lines', async (_, source, query, expected) => {
  const records = source.filter((line) => /^\w+\+/.test(line));
  const others = source.filter((line) => !records.includes(line));
  for (const ordered of [others, others.toReversed()]) {
    const script = await outputOf(lines('ctsVersion@ 2', 'naming@ snake_case', ...ordered, ...records));
    expect(await rowsOf(await databaseWith(script), query)).toEqual([[expected]]);
  }
});

test('a preference gives way to a need, and a loop of needs is reported', () => {
  const edges = (graph: Record<string, string>) => (item: string) => graph[item] ?? '';
  expect(inDependencyOrder('abc', { needs: edges({ b: 'a' }), prefers: edges({ a: 'bc' }) })).toEqual([...'cab']);
  const rings: string[] = [];
  inDependencyOrder('abcd', { needs: edges({ a: 'b', b: 'c', c: 'b' }), onLoop: (ring) => rings.push(ring.join('')) });
  expect(rings).toEqual(['bc']);
});
