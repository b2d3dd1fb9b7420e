// `cts push` of a CSV file into an empty database, beside psql's \copy of that file into the same table.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withPostgres } from '../postgres.mjs';
import { CLI, sideBySide } from '../processes.mjs';
import { cost, round, row } from '../report.mjs';
import { times } from '../workloads.mjs';

const ROWS = 100_000;
const OWNERS = 100;
const ROUNDS = 5;

const joined = (count, make) => times(count, make).join('');
const two = (number) => String(number).padStart(2, '0');

/** Ten columns, in a form that CTS and psql read alike. */
const itemsCsv = (count) =>
  `Id,Owner,Code,Name,Notes,Kind,Amount,Price,Created,Active\n${joined(count, (index) => {
    const day = `${2000 + (index % 25)}-${two(1 + (index % 12))}-${two(1 + (index % 28))}`;
    const notes = index % 3 === 0 ? '' : `"A note, on item ${index}"`;
    return `${index + 1},${1 + (index % OWNERS)},C${index},Item number ${index},${notes},${index % 2 ? 'small' : 'large'},${(index * 7919) % 100_003},${index % 1000}.${two(index % 100)},${day} ${two(index % 24)}:${two(index % 60)}:${two(index % 59)},${index % 5 > 0}\n`;
  })}`;

const schemaOf = (owner, code) => `ctsVersion@ 2
Kind? small, large
Person> Id%, Name
${joined(OWNERS, (index) => `Person+ Person ${index}\n`)}Item> Id%, ${owner}, ${code}, Name!, Notes, ~Kind, Amount%, Price$, Created#@, Active?
`;

const WORKLOADS = [
  ['100,000 CSV rows pushed, with a key, a reference and a unique field', schemaOf('Owner~Person.Id', 'Code^')],
  ['The same with only a key', schemaOf('Owner%', 'Code')],
];

function diffOfSyncedRows(folder) {
  const [, schema] = WORKLOADS[1];
  writeFileSync(join(folder, 'changed.csv'), itemsCsv(ROWS).replace(/Item (number \d*00),/g, 'Thing $1,'));
  const [old, next] = ['items', 'changed'].map((name) => {
    writeFileSync(join(folder, `synced-${name}.cts`), `${schema}Item.records@ ${name}.csv\nItem.sync@ true\n`);
    return `synced-${name}.cts`;
  });
  const [diff, check] = sideBySide(
    [
      [CLI, 'diff', old, next],
      [CLI, 'check', next],
    ],
    ROUNDS,
    folder,
  );
  const beside = `\`check\` of one side: ${cost(check)}`;
  row('`diff` of 100,000 synced rows, 1% changed', cost(diff), beside, `${round(diff.ms / check.ms)} × the time`);
}

export default async function csv(folder) {
  writeFileSync(join(folder, 'items.csv'), itemsCsv(ROWS));
  diffOfSyncedRows(folder);
  await withPostgres(folder, async (server) => {
    for (const [work, schema] of WORKLOADS) {
      writeFileSync(join(folder, 'empty.cts'), schema);
      writeFileSync(join(folder, 'items.cts'), `${schema}Item.records@ items.csv\n`);
      const tables = execFileSync(process.execPath, [CLI, 'compile', 'empty.cts'], { cwd: folder, encoding: 'utf8' });
      const [ours, theirs] = [await server.createDatabase(), await server.createDatabase()];
      const psql = (database, ...args) => ({
        program: server.program('psql'),
        args: ['-X', '-v', 'ON_ERROR_STOP=1', server.url(database), ...args],
      });
      const empty = 'DROP SCHEMA public CASCADE; CREATE SCHEMA public;';
      const [, push, , copy] = sideBySide(
        [
          psql(ours, '-c', empty),
          [CLI, 'push', 'items.cts', '--yes', '--db', server.url(ours)],
          psql(theirs, '-c', empty + tables),
          psql(theirs, '-c', '\\copy "Item" FROM items.csv CSV HEADER'),
        ],
        ROUNDS,
        folder,
      );
      const rowsIn = (database) => {
        const { program, args } = psql(database, '-Atc', 'SELECT count(*), sum(hashtext(i::text)) FROM "Item" i');
        return execFileSync(program, args, { encoding: 'utf8' });
      };
      if (rowsIn(ours) !== rowsIn(theirs)) throw new Error('cts push and \\copy stored different rows.');
      row(work, cost(push), `psql's \`\\copy\`: ${round(copy.ms)} ms`, `${round(push.ms / copy.ms)} × the time`);
    }
  });
}
