import { migrate } from '../../migrate/migrate';
import { SIDES } from '../../migrate/pairs';
import { hasErrors, MOST_SHOWN } from '../../schema/diagnostics';
import { analyzeFiles } from '../../schema/source';
import { count } from '../../syntax/problem';
import { encodingOption, EXIT, readArguments, UsageError, type Command } from '../command';
import { checkNotAnInput, isExistingFile, STANDARD_STREAM, writeOutput } from '../files';
import { printProblems } from '../report';
import { loadInput, pathsOf } from '../sources';
import { say } from '../terminal';

export const command: Command = {
  help: `Usage: cts diff <old|-> <new|-> [options]

Writes the Postgres migration from one schema to another, as one transaction.
The result goes to stdout, and is empty if nothing changed. Records are not migrated.

Options:
  --allow-data-loss    go on if a table, field or enum value is dropped, or a type narrows
  --exit-code          exit with 1 if the database needs a change; the migration is still written
  --online             build indexes and check rows while the application goes on writing
  -o, --output <file>  write to a file, which is replaced only if there is a migration
  --encoding <name>    the encoding of files without a byte-order mark

To rename something and keep its data, say in the new schema what it was:
  Client.was@ Customer
  Client.FullName.was@ Name
  Status.was@ {"closed": "done"}

Examples:
  cts diff old.cts new.cts | psql -v ON_ERROR_STOP=1 shop
  git show HEAD:shop.cts | cts diff - shop.cts -o migrations/002.sql
`,
  run,
};

async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, {
    'allow-data-loss': { type: 'boolean' },
    online: { type: 'boolean' },
    'exit-code': { type: 'boolean' },
    output: { type: 'string', short: 'o' },
    encoding: { type: 'string' },
  });
  const [oldPath, newPath, ...others] = positionals;
  if (oldPath === undefined || newPath === undefined || others.length > 0)
    throw new UsageError('diff takes two files: the old schema, then the new one. See cts diff --help.');
  if (oldPath === STANDARD_STREAM && newPath === STANDARD_STREAM)
    throw new UsageError('Only one of the two schemas can come from stdin.');
  const encoding = encodingOption(values.encoding);
  checkNotAnInput(values.output, positionals);
  const analyses = {
    old: await analyzeFiles(await loadInput(oldPath, encoding)),
    new: await analyzeFiles(await loadInput(newPath, encoding)),
  };
  for (const side of SIDES) checkNotAnInput(values.output, pathsOf(analyses[side].scope));
  const { output, problems } = await migrate(analyses, values['allow-data-loss'] === true, values.online === true);

  let room = MOST_SHOWN;
  for (const side of SIDES) {
    // One file's flood must not hide the errors of the other.
    if (hasErrors(problems[side])) room = MOST_SHOWN;
    room = printProblems(analyses[side].scope.files, problems[side], room);
  }
  if (output === undefined) {
    const losses = SIDES.flatMap((side) => problems[side]).filter(({ code }) => code === 'data-loss').length;
    if (losses > 0) say(`Nothing written: ${count(losses, 'change')} can lose data. To go on, pass --allow-data-loss.`);
    return EXIT.badInput;
  }
  if (output === '') {
    reportNoChange(values.output);
    return EXIT.success;
  }
  writeOutput(values.output, output);
  return values['exit-code'] ? EXIT.difference : EXIT.success;
}

/** A file that exists may hold an earlier migration. A new one is still made, since a script may go on to read it. */
function reportNoChange(path: string | undefined): void {
  if (path !== undefined && isExistingFile(path))
    return say(`The database needs no change. ${path} was left as it is.`);
  writeOutput(path, '');
  say('The database needs no change.');
}
