import { version } from '../../package.json';
import { ConnectionError, describeError, StatementError } from '../database/errors';
import { reportBug } from './bug';
import { EXIT, unknownChoice, UsageError, type Command } from './command';
import { writeError, writeOut } from './streams';
import { say } from './terminal';

const COMMANDS: ReadonlyMap<string, { readonly summary: string; readonly load: () => Promise<{ command: Command }> }> =
  new Map([
    ['init', { summary: 'start a project with a small schema', load: () => import('./commands/init') }],
    ['dev', { summary: 'run a database that follows the schema', load: () => import('./commands/dev') }],
    ['generate', { summary: 'write the files that output@ names', load: () => import('./commands/generate') }],
    ['compile', { summary: 'turn a schema into SQL, types or a diagram', load: () => import('./commands/compile') }],
    ['check', { summary: 'report mistakes, and write nothing', load: () => import('./commands/check') }],
    ['fmt', { summary: 'format schemas', load: () => import('./commands/fmt') }],
    ['import', { summary: 'turn a Postgres database or dump into CTS', load: () => import('./commands/import') }],
    ['diff', { summary: 'write the migration from one schema to another', load: () => import('./commands/diff') }],
    ['push', { summary: 'make a database match a schema', load: () => import('./commands/push') }],
    ['migrate', { summary: 'write and apply a history of migrations', load: () => import('./commands/migrate') }],
    ['lsp', { summary: 'run the language server, for editors', load: () => import('./commands/lsp') }],
  ]);

const HELP = `Usage: cts <command> [options]

CTS describes a database one line a table.

Commands:
${[...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(10)}${summary}`).join('\n')}

Options:
  -h, --help     this text, or after a command its own
  -v, --version  the version

Examples:
  echo 'Note> Id%, Text' | cts compile -
  cts compile shop.cts | psql -v ON_ERROR_STOP=1 shop
  cts compile shop.cts --strict -o src/shop.ts

Exit codes: 0 success, 1 errors in the input or a failed check, 2 wrong usage or a file or server that cannot be reached.
`;

const isHelp = (argument: string): boolean => argument === '--help' || argument === '-h';

async function main([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    writeError(HELP);
    return EXIT.badUsage;
  }
  if (name === 'help' && args[0] !== undefined) return main([args[0], '--help']);
  if (name === 'help' || isHelp(name)) return print(HELP);
  if (name === '--version' || name === '-v') return print(`${version}\n`);
  const entry = COMMANDS.get(name);
  if (!entry)
    throw name.endsWith('.cts')
      ? new UsageError(`A command comes first, as in: cts compile ${name}`)
      : unknownChoice('command', name, [...COMMANDS.keys()]);
  const { command } = await entry.load();
  return args.slice(0, args.includes('--') ? args.indexOf('--') : undefined).some(isHelp)
    ? print(command.help)
    : command.run(args);
}

function print(text: string): number {
  writeOut(text);
  return EXIT.success;
}

function exitOnBug(failure: unknown): never {
  reportBug(failure);
  process.exit(EXIT.bug);
}

// Node 20 has no `navigator`. Without one, the Postgres driver loads all of `fetch` to find out where it runs.
if (!('navigator' in globalThis)) Object.assign(globalThis, { navigator: { userAgent: 'Node.js/20' } });

// Node's own exit code for this is 1, which would blame the input.
process.on('uncaughtException', exitOnBug);

main(process.argv.slice(2)).then(
  (exitCode) => {
    process.exitCode = exitCode;
  },
  (failure: unknown) => {
    if (failure instanceof UsageError) say(failure.message);
    else if (failure instanceof ConnectionError || failure instanceof StatementError) say(describeError(failure));
    else exitOnBug(failure);
    process.exitCode = failure instanceof StatementError ? EXIT.badInput : EXIT.badUsage;
  },
);
