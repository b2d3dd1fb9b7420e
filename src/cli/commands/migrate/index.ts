import { MigrationError, partsOfRefusal } from '../../../database/history/errors';
import { EXIT, unknownChoice, UsageError, type Command } from '../../command';
import { printFindings } from '../../report';
import { describeFailure } from '../../streams';
import { say } from '../../terminal';
import { baseline } from './baseline';
import { down } from './down';
import { create } from './new';
import { status } from './status';
import { up } from './up';

const ACTIONS = new Map<string, Command['run']>([
  ['new', create],
  ['up', up],
  ['down', down],
  ['status', status],
  ['baseline', baseline],
]);

export const command: Command = {
  help: `Usage: cts migrate <new|up|down|status|baseline> [options]

Keeps a history of migrations as SQL files, and applies it to a Postgres database.

  new <name>  write the migration from the history to the schema; it needs no server
  up          apply the pending migrations
  down        undo the last one
  status      list them; exit with 1 if one is edited, missing or half applied
  baseline    start the history from a database that matches the schema

Options:
  --dir <folder>     the migrations; by default "migrations" beside the schema
  --schema <file>    by default schema.cts or db/schema.cts
  --db <url>         the database; by default DATABASE_URL, from the environment or .env
  --allow-data-loss  new: allow dropping a table, field or enum value, and narrowing a type
  --online           new: build indexes and check rows without blocking writes
  -y, --yes          down: do not ask, even if data can be lost

Examples:
  cts migrate new add_orders
  cts migrate up --db postgres://app@localhost/shop
`,
  run,
};

async function run([name, ...args]: string[]): Promise<number> {
  const names = [...ACTIONS.keys()];
  if (name === undefined || name.startsWith('-'))
    throw new UsageError(`migrate is followed by one of: ${names.join(', ')}. See cts migrate --help.`);
  const action = ACTIONS.get(name);
  if (!action) throw unknownChoice('migrate command', name, names);
  try {
    return await action(args);
  } catch (failure) {
    if (failure instanceof Error && 'syscall' in failure) {
      const path = 'path' in failure ? String(failure.path) : 'the folder of the migrations';
      throw new UsageError(`Cannot use ${path}: ${describeFailure(failure)}.`);
    }
    if (!(failure instanceof MigrationError)) throw failure;
    const { summary, findings } = partsOfRefusal(failure);
    printFindings(findings);
    say(summary);
    return EXIT.badInput;
  }
}
