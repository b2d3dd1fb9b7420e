// `cts dev` with 50 tables, beside a process that only starts PGlite on the same folder and runs one query.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { root } from '../../scripts/lib/run.mjs';
import { median } from '../median.mjs';
import { CLI } from '../processes.mjs';
import { round, row } from '../report.mjs';
import { ctsTables } from '../workloads.mjs';

const TABLES = 50;
const ROUNDS = 7;
const SAVES_A_ROUND = 3;
const RECORDS_A_TABLE = 3;

const PGLITE_ALONE = `
  const { PGlite } = await import('@electric-sql/pglite');
  const database = await PGlite.create(process.argv[1]);
  await database.query('SELECT "Name" FROM "Table0"');
  console.log('ready');
  await database.close();`;

/** Each save adds a field to another table. */
function schemaAfter(saves) {
  const tables = ctsTables(TABLES).trimEnd().split('\n');
  const withRecords = (line, index) =>
    `${line}${index < saves ? ', Added' : ''}\n${`Table${index}+ , , A name, A title\n`.repeat(RECORDS_A_TABLE)}`;
  return tables.map(withRecords).join('');
}

/** `next` gives the next line of its output that matches. */
function startNode(args) {
  const child = spawn(process.execPath, args, { cwd: root, stdio: ['ignore', 'pipe', 'pipe'] });
  const ended = once(child, 'exit');
  const reader = (input) => {
    const lines = createInterface({ input })[Symbol.asyncIterator]();
    return async (pattern) => {
      for (let line; !(line = await lines.next()).done;) if (pattern.test(line.value)) return line.value;
      throw new Error(`node ${args.join(' ')} ended before it printed ${pattern}.`);
    };
  };
  return { child, ended, stdout: reader(child.stdout), stderr: reader(child.stderr) };
}

async function timeOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export default async function dev(folder) {
  mkdirSync(join(folder, 'dev'));
  const schema = join(folder, 'dev/schema.cts');
  const data = join(folder, 'dev/.cts-dev/schema.cts.db/data');
  const times = { alone: [], restart: [], firstSave: [], save: [] };
  let saves = 0;
  writeFileSync(schema, schemaAfter(saves));
  // The first round makes the folder, and is not counted.
  for (let turn = 0; turn <= ROUNDS; turn++) {
    let server, client;
    try {
      const restart = await timeOf(async () => {
        server = startNode([CLI, 'dev', schema, '--port', '0']);
        client = new pg.Client(await server.stdout(/^postgres:/));
        await client.connect();
        await client.query('SELECT "Name" FROM "Table0"');
      });
      await server.stderr(/The database is running/);
      for (let save = 0; turn > 0 && save < SAVES_A_ROUND; save++) {
        await client.query('INSERT INTO "Table0" DEFAULT VALUES');
        // The pauses differ, so that the saves do not keep step with a timer of the watcher.
        await sleep(700 + 7 * saves);
        const time = await timeOf(async () => {
          writeFileSync(schema, schemaAfter(++saves));
          await server.stderr(/Up to date|Not applied/);
          await client.query(`SELECT "Added" FROM "Table${saves - 1}"`);
        });
        (save === 0 ? times.firstSave : times.save).push(time);
      }
      if (turn > 0) times.restart.push(restart);
    } finally {
      await client?.end();
      server.child.kill();
      await server.ended;
    }
    let alone;
    const time = await timeOf(() =>
      (alone = startNode(['--input-type=module', '-e', PGLITE_ALONE, data])).stdout(/^ready/),
    );
    await alone.ended;
    if (turn > 0) times.alone.push(time);
  }
  const start = median(times.alone);
  const report = (work, list, beside) =>
    row(work, `${round(median(list))} ms`, beside, `${round(median(list) / start)} × the time`);
  report('`cts dev`, 50 tables: from a restart to the first query', times.restart, `PGlite alone: ${round(start)} ms`);
  report('From a save to the changed database', times.save, 'the same');
  report('The same for the first save after a start', times.firstSave, 'the same');
}
