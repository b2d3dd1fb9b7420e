// An empty plan against a real server. `--exit-code` makes the run fail if a plan is not empty.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installPeers } from '../peers.mjs';
import { withPostgres } from '../postgres.mjs';
import { CLI, sideBySide } from '../processes.mjs';
import { cost, round, row } from '../report.mjs';
import { ctsSqlParts, ctsTables, drizzleTables } from '../workloads.mjs';

const DRIZZLE = { 'drizzle-kit': '0.31.11', 'drizzle-orm': '0.45.4', pg: '8.23.1' };

const SYSTEM_VACUUM = `SELECT 'VACUUM ANALYZE ' || oid::regclass FROM pg_class
  WHERE relkind = 'r' AND relnamespace = 'pg_catalog'::regnamespace \\gexec`;

const plain = (count) => `ctsVersion@ 2\n${ctsTables(count)}`;
const withSql = (count) => plain(count) + ctsSqlParts(count);

/** Makes a database from a schema, and gives the commands that read it. */
function load(server, folder, text) {
  const database = server.createDatabase();
  const [url, schema] = [server.url(database), join(folder, `${database}.cts`)];
  writeFileSync(schema, text);
  const script = execFileSync(process.execPath, [CLI, 'compile', schema], { encoding: 'utf8', maxBuffer: 1 << 30 });
  // One transaction has no room for the locks of thousands of tables.
  server.psql(database, script.replace(/^(BEGIN|COMMIT);$/gm, ''));
  // Otherwise autovacuum would do this in the middle of a run.
  server.psql(database, SYSTEM_VACUUM, 'postgres');
  return {
    diff: [CLI, 'diff', url, schema, '--exit-code'],
    push: [CLI, 'push', schema, '--db', url],
    dump: { program: server.program('pg_dump'), args: ['-s', url] },
  };
}

/** Its first run makes the tables, and the timed ones find nothing to change. */
function drizzlePush(server, folder, count) {
  const modules = installPeers('drizzle', DRIZZLE);
  const schema = join(folder, 'drizzle.cjs');
  writeFileSync(schema, drizzleTables(count, join(modules, 'drizzle-orm/pg-core/index.cjs')));
  const url = server.url(server.createDatabase());
  return [join(modules, 'drizzle-kit/bin.cjs'), 'push', '--dialect=postgresql', `--schema=${schema}`, `--url=${url}`];
}

const besideDump = (work, [ours, dump]) =>
  row(work, cost(ours), `\`pg_dump -s\`: ${round(dump.ms)} ms`, `${round(ours.ms / dump.ms)} × the time`);

export default function measure(folder) {
  return withPostgres(folder, (server) => {
    const [small, medium, rich] = [plain(100), plain(1000), withSql(1000)].map((text) => load(server, folder, text));
    const [push, drizzle] = sideBySide([small.push, drizzlePush(server, folder, 100)], 5, folder);
    row(
      'An empty `push`, 100 tables',
      cost(push),
      `\`drizzle-kit push\`: ${cost(drizzle)}`,
      `${round(drizzle.ms / push.ms)} × faster`,
    );
    besideDump('An empty plan, 1,000 tables', sideBySide([medium.diff, medium.dump], 9, folder));
    const [ours, dump] = sideBySide([rich.diff, rich.dump], 5, folder);
    besideDump('The same with a check, a partial index and a view on each', [ours, dump]);
    const [tenfold] = sideBySide([load(server, folder, withSql(10_000)).diff], 1, folder);
    row('The same with 10,000 tables', cost(tenfold), '1,000 tables', `${round(tenfold.ms / ours.ms)} × the time`);
  });
}
