import type { DiffSide, LiveDiff } from '../../database/diff';
import { isDatabaseUrl } from '../../database/secrets';
import { migrate } from '../../migrate/migrate';
import { SIDES, type Both } from '../../migrate/pairs';
import { analyzeSource } from '../../schema/source';
import { count } from '../../syntax/problem';
import { encodingOption, EXIT, readArguments, UsageError, type Command } from '../command';
import { checkNotAnInput, isExistingFile, readInput, STANDARD_STREAM, writeOutput } from '../files';
import { printFindings } from '../report';
import { originOf, pathsOf } from '../sources';
import { say } from '../terminal';

export const command: Command = {
  help: `Usage: cts diff <old|-|url> <new|-|url> [options]

Writes the Postgres migration from one schema to another, as one transaction. Either may be a database's url.
The result goes to stdout, and is empty if nothing changed. Records are migrated only with sync@.

Options:
  --allow-data-loss    allow dropping a table, field or enum value, and narrowing a type
  --exit-code          exit with 1 if the database needs a change; the migration is still written
  --online             build indexes and check rows without blocking writes
  -o, --output <file>  write to a file, which is replaced only if there is a migration
  --encoding <name>    the encoding of files without a byte-order mark

To rename something and keep its data, give its old name in the new schema:
  Client.was@ Customer
  Client.FullName.was@ Name
  Status.was@ {"closed": "done"}

Examples:
  cts diff old.cts new.cts | psql -v ON_ERROR_STOP=1 shop
  git show HEAD:shop.cts | cts diff - shop.cts -o migrations/002.sql
  cts diff postgres://app@localhost/shop shop.cts --exit-code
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
  const read = (input: string): DiffSide => {
    if (isDatabaseUrl(input)) return input;
    const content = readInput(input);
    return async () => {
      const analysis = await analyzeSource(content, encoding, originOf(input));
      checkNotAnInput(values.output, pathsOf(analysis.scope));
      return analysis;
    };
  };
  const sides = { old: read(oldPath), new: read(newPath) };
  const { output, findings } = await compare(sides, values['allow-data-loss'] === true, values.online === true);

  printFindings(findings);
  if (output === undefined) {
    const losses = findings
      .flatMap(({ problems }) => problems)
      .filter(({ code, severity }) => code === 'data-loss' && severity === 'error').length;
    if (losses > 0)
      say(`Nothing written: ${count(losses, 'change')} can lose data. To continue, pass --allow-data-loss.`);
    return EXIT.badInput;
  }
  if (output === '') {
    reportNoChange(values.output);
    return EXIT.success;
  }
  writeOutput(values.output, output);
  return values['exit-code'] ? EXIT.difference : EXIT.success;
}

async function compare(sides: Both<DiffSide>, allowsLoss: boolean, isOnline: boolean): Promise<LiveDiff> {
  const { old, new: next } = sides;
  if (typeof old === 'string' || typeof next === 'string')
    return (await import('../../database/diff')).diffLive(sides, allowsLoss, isOnline);
  const analyses = { old: await old(), new: await next() };
  const { output, problems } = await migrate(analyses, allowsLoss, isOnline);
  return { output, findings: SIDES.map((side) => ({ files: analyses[side].scope.files, problems: problems[side] })) };
}

/** A file that exists may hold an earlier migration. A new one is still made, since a script may go on to read it. */
function reportNoChange(path: string | undefined): void {
  if (path !== undefined && isExistingFile(path))
    return say(`The database needs no change. ${path} was left as it is.`);
  writeOutput(path, '');
  say('The database needs no change.');
}
