import { expect, test } from 'vitest';
import { compile } from '../../../src';
import { databaseWith } from '../../support/pglite';
import { Random, seeds } from '../../support/random';
import { v2 } from '../../support/version-2';

const COLUMNS = { a: 'text', n: 'bigint', d: 'numeric', at: 'date', z: 'timestamptz', doc: 'jsonb', u: 'uuid' };
const NAMES = Object.keys(COLUMNS);
const FIELDS = Object.entries(COLUMNS);

/** One constraint as CTS and as SQL. */
function randomConstraint(random: Random): [cts: string, sql: string] {
  const maybe = (text: string, chance = 5) => (random.oneIn(chance) ? ` ${text}` : '');
  const [first, second] = [random.pick(NAMES), random.pick(NAMES)];
  const fields = random.oneIn(2) ? [first] : [first, second];
  const deferrable = maybe('deferrable');
  const include = maybe(`include (${random.pick(NAMES)})`);
  const kind = random.pick(['index', 'index', 'uniqueIndex', 'unique', 'primaryKey', 'foreignKey']);
  if (kind === 'foreignKey') {
    const clause = `references t(${random.pick(NAMES)})${deferrable}`;
    const target = /\((\w+)/.exec(clause)![1];
    return [
      `foreignKey@ ${first} ${clause}\nt.unique@ ${target}`,
      `ALTER TABLE t ADD UNIQUE (${target}); ALTER TABLE t ADD FOREIGN KEY (${first}) ${clause}`,
    ];
  }
  if (kind === 'unique' || kind === 'primaryKey') {
    const nulls = maybe('nulls not distinct');
    const sql = `ALTER TABLE t ADD ${kind === 'unique' ? 'UNIQUE' : 'PRIMARY KEY'}${nulls} (${fields})${include}${deferrable}`;
    return [`${kind}@ ${fields}${nulls}${include}${deferrable}`, sql];
  }
  const items = fields.map((name) => `${name}${maybe('collate "C"', 8)}${maybe('desc')}`);
  const method = maybe(`using ${random.pick(['btree', 'hash', 'gin', 'gist', 'spgist', 'brin'])}`, 2);
  const where = maybe(
    `where ${random.pick(['n > 0', 'z > now()', "z::date > '2024-01-01'", 'n', 'a > 1', 'max(n) > 0'])}`,
  );
  const tail = `${include}${maybe('with (fillfactor = 70)')}${where}`;
  return [
    `${kind}@ ${items}${method}${tail}`,
    `CREATE ${kind === 'index' ? '' : 'UNIQUE'} INDEX ON t${method} (${items})${tail}`,
  ];
}

test('a constraint compiles if and only if Postgres takes it, and its script then runs', async () => {
  const database = await databaseWith();
  const failureOf = (sql: string) =>
    database
      .exec(`BEGIN; ${sql}`)
      .then(() => undefined, String)
      .finally(() => database.exec('ROLLBACK'));
  let compiled = 0;
  for (const seed of seeds(300)) {
    const random = new Random(seed);
    const [cts, sql] = randomConstraint(random);
    const partitioning = random.oneIn(6) ? `hash (${random.pick(NAMES)})` : '';
    const source = v2(
      `t> -, ${FIELDS.map((field) => field.join(':'))}`,
      `t.${cts}`,
      partitioning && `t.partitionBy@ ${partitioning}`,
    );
    const { output, diagnostics } = await compile(source);
    const table = `CREATE TABLE t (${FIELDS.map((field) => field.join(' '))})${partitioning && ` PARTITION BY ${partitioning}`}`;
    const failure = await failureOf(`${table}; ${sql}`);
    expect(output === undefined, `${source}${failure ?? diagnostics[0]?.message}`).toBe(failure !== undefined);
    if (output === undefined) continue;
    compiled++;
    expect(await failureOf(output), source).toBeUndefined();
  }
  expect(compiled).toBeGreaterThan(80);
}, 0);
