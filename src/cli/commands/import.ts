import { withConnection } from '../../database/connect';
import { importLive } from '../../database/import';
import { isDatabaseUrl } from '../../database/secrets';
import { importDump, type DumpOptions } from '../../import/import-dump';
import { hasErrors, MOST_SHOWN } from '../../schema/diagnostics';
import { onlyFile } from '../../syntax/source-file';
import { encodingOption, EXIT, readArguments, UsageError, type Command } from '../command';
import { checkNotAnInput, displayName, readInput, writeOutput } from '../files';
import { printProblems } from '../report';

export const command: Command = {
  help: `Usage: cts import <dump.sql|-|url> [options]

Converts a live Postgres database, a dump or a migration to CTS. It runs none of the SQL. The result goes to stdout.
What a table line cannot express becomes SQL lines. Owners and grants are left out.

Options:
  --data               turn the rows into records
  --no-names           leave out the names of constraints, indexes and sequences
  -o, --output <file>  write to a file, which is replaced only on success
  --encoding <name>    the encoding of a file without a byte-order mark

Examples:
  cts import postgres://app@localhost/shop -o shop.cts
  pg_dump --schema-only shop | cts import - -o shop.cts
  cts import dump.sql --data -o shop.cts
  cat migrations/*/migration.sql | cts import -
`,
  run,
};

async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, {
    data: { type: 'boolean' },
    'no-names': { type: 'boolean' },
    output: { type: 'string', short: 'o' },
    encoding: { type: 'string' },
  });
  const [input, ...others] = positionals;
  if (input === undefined || others.length > 0)
    throw new UsageError('import takes one file or url, or - for stdin. See cts import --help.');
  const encoding = encodingOption(values.encoding);
  checkNotAnInput(values.output, [input]);
  const [wantsRows, wantsNames] = [values.data ?? false, !values['no-names']];
  const { output, findings } = isDatabaseUrl(input)
    ? await withConnection(input, (connection) => importLive(connection, wantsRows, wantsNames))
    : await importFile(input, { encoding, wantsRows, wantsNames });
  // Each warning is something that the result lacks, so none is held back.
  printProblems(findings.files, findings.problems, hasErrors(findings.problems) ? MOST_SHOWN : Infinity);
  if (output === undefined) return EXIT.badInput;
  writeOutput(values.output, output);
  return EXIT.success;
}

async function importFile(input: string, options: DumpOptions): ReturnType<typeof importLive> {
  const { text, output, problems } = await importDump(readInput(input), options);
  return { output, findings: { files: onlyFile(text, displayName(input)), problems } };
}
