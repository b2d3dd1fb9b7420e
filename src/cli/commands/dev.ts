import { setFlagsFromString } from 'node:v8';
import { DevDatabase } from '../../database/embedded/development';
import { DataFolder } from '../../database/embedded/folder';
import { Listener } from '../../database/embedded/server';
import type { ConnectionError } from '../../database/errors';
import { encodingOption, EXIT, readArguments, UsageError, type Command } from '../command';
import { Application } from '../dev/application';
import { applySave, readSave, type Save } from '../dev/save';
import { tuneEngine } from '../engine';
import { schemaFile } from '../schema-path';
import { describeFailure, writeOut } from '../streams';
import { say } from '../terminal';
import { Watcher } from '../watch';

const DEFAULT_PORT = 5454;

export const command: Command = {
  help: `Usage: cts dev [schema] [options] [-- command…]

Runs a Postgres database for development, with nothing to install, and prints its url. Each save of the schema
migrates it, adds the new records and writes the outputs. The rows are kept in .cts-dev, beside the schema.
The default schema is schema.cts or db/schema.cts.

Options:
  --port <n>         the port on 127.0.0.1; by default ${DEFAULT_PORT}, and with 0 any free one
  --reset            delete the database first, and start again with only the records
  --encoding <name>  the encoding of files without a byte-order mark
  -- command…        run this with DATABASE_URL set, and stop when it ends

Examples:
  cts dev
  cts dev shop.cts --port 0 -- npm test
`,
  run,
};

interface Job {
  readonly schema: string;
  readonly encoding: string | undefined;
  readonly port: number;
  readonly resets: boolean;
  /** Empty if there is none. */
  readonly application: readonly string[];
}

function jobOf(args: string[]): Job {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const { values, positionals } = readArguments(args.slice(0, end), {
    port: { type: 'string' },
    reset: { type: 'boolean' },
    encoding: { type: 'string' },
  });
  if (positionals.length > 1) throw new UsageError('dev takes one schema, and a command after --. See cts dev --help.');
  if (end < args.length && !args[end + 1]) throw new UsageError('-- needs a command after it.');
  const { port = String(DEFAULT_PORT) } = values;
  if (!/^\d+$/.test(port) || Number(port) > 65535) throw new UsageError('--port takes a number from 0 to 65535.');
  return {
    schema: schemaFile(positionals[0]),
    encoding: encodingOption(values.encoding),
    port: Number(port),
    resets: values.reset === true,
    application: args.slice(end + 1),
  };
}

async function run(args: string[]): Promise<number> {
  const job = jobOf(args);
  // Postgres is WASM too, and runs for long.
  tuneEngine(Infinity);
  // By default, V8 optimises so much of it during the first queries that they take three times as long.
  setFlagsFromString('--wasm-tiering-budget=100000000');
  const watcher = new Watcher();
  const first = await readSave(job.schema, job.encoding, watcher.follow);
  if (!first) return EXIT.badInput;
  const folder = new DataFolder(job.schema);
  const explain = (failure: unknown): never => {
    if (!(failure instanceof Error && 'syscall' in failure)) throw failure;
    throw new UsageError(`Cannot keep the database in ${folder.path}: ${describeFailure(failure)}.`);
  };
  await folder.checkFree().catch(explain);
  const listener = await Listener.on(job.port).catch((failure: ConnectionError) => {
    throw new UsageError(`${failure.message} Choose another with --port, or any free one with --port 0.`);
  });
  let database: DevDatabase | undefined;
  const open = async (): Promise<DevDatabase> => {
    await folder.lock(listener.address.port);
    if (job.resets) folder.clear();
    return DevDatabase.open(folder, listener, first.analysis, say);
  };
  try {
    database = await open().catch(explain);
    return await serve(job, database, first, watcher);
  } finally {
    // The port stays taken until the database is closed, since that is how others tell that the folder is in use.
    listener.disconnectAll();
    await database?.close();
    folder.unlock();
    await listener.close();
  }
}

/** Follows the saves until a signal comes or the application ends. Gives the exit code. */
async function serve(job: Job, database: DevDatabase, first: Save, watcher: Watcher): Promise<number> {
  const hasApplication = job.application.length > 0;
  if (!(await applySave(database, first)) && hasApplication) {
    say(
      'The command was not run, since the database does not match the schema. Without a command, cts dev keeps running.',
    );
    return EXIT.badInput;
  }
  const application = hasApplication ? new Application(job.application, database.url) : undefined;
  const signalled = new Promise<number>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
      process.on(signal, () => (application ? application.passOn(signal) : resolve(EXIT.success)));
  });
  say(`The database is running at ${database.url}. Watching ${job.schema} for changes.`);
  if (!application) writeOut(`${database.url}\n`);
  try {
    return await Promise.race([application?.ended ?? signalled, followSaves(job, database, watcher)]);
  } finally {
    watcher.stop();
  }
}

async function followSaves(job: Job, database: DevDatabase, watcher: Watcher): Promise<number> {
  while (await watcher.nextChange()) {
    watcher.forgetPaths();
    await followSave(job, database, watcher).catch((failure: unknown) => {
      if (!(failure instanceof IncompleteSave)) throw failure;
    });
  }
  return EXIT.success;
}

class IncompleteSave extends Error {}

/** The files are read and the plan is made at once, in the time that it takes to see whether the editor has finished. */
async function followSave(job: Job, database: DevDatabase, watcher: Watcher): Promise<void> {
  let isComplete: Promise<boolean> | undefined;
  const whenComplete = async (): Promise<void> => {
    if (!(await (isComplete ??= watcher.staysUnchanged()))) throw new IncompleteSave();
  };
  try {
    const save = await readSave(job.schema, job.encoding, watcher.follow, whenComplete);
    if (save) await applySave(database, save, whenComplete);
    else say('Not applied. Fix the errors, and save again. The database keeps running as it was.');
  } catch (failure) {
    if (!(failure instanceof UsageError)) throw failure;
    await whenComplete();
    say(`${failure.message} The database keeps running.`);
  }
}
