import { loadEmitter, problemsFor } from '../../emit/compile';
import { hasErrors, MOST_SHOWN, toDiagnostics } from '../../schema/diagnostics';
import type { FileSet } from '../../schema/files/set';
import { analyzeFiles } from '../../schema/source';
import { printableJson } from '../../emit/json';
import { count } from '../../syntax/problem';
import { encodingOption, EXIT, readArguments, targetOption, unknownChoice, UsageError, type Command } from '../command';
import { printProblems } from '../report';
import { SchemaFinder } from '../schemas';
import { writeOut } from '../streams';
import { say } from '../terminal';

const FORMATS = ['text', 'json'];

export const command: Command = {
  help: `Usage: cts check <files…> [options]

Reports the errors and warnings of each file, and writes no output.
A file that another one includes is checked as a part of that schema.

Options:
  --to <target>        the target to check for; postgres by default
  --format text|json   text goes to stderr; json is one array on stdout
  --deny-warnings      exit with 1 if there is a warning
  --encoding <name>    the encoding of files without a byte-order mark

Examples:
  cts check db/*.cts --deny-warnings
  cts check shop.cts --to sqlite --format json
`,
  run,
};

async function run(args: string[]): Promise<number> {
  const { values, positionals: paths } = readArguments(args, {
    to: { type: 'string' },
    format: { type: 'string' },
    'deny-warnings': { type: 'boolean' },
    encoding: { type: 'string' },
  });
  const { format = 'text' } = values;
  if (!FORMATS.includes(format)) throw unknownChoice('format', format, FORMATS);
  if (paths.length === 0) throw new UsageError('check takes one or more files, or - for stdin. See cts check --help.');
  const to = targetOption(values.to) ?? 'postgres';
  const encoding = encodingOption(values.encoding);
  const listed: object[][] = [];
  let exitCode: number = EXIT.success;
  let room = MOST_SHOWN;
  let warnings = 0;
  const finder = new SchemaFinder(paths, encoding);
  const checked = new WeakSet<FileSet>();
  for (const path of paths) {
    try {
      for (const schema of await finder.schemasOf(path)) {
        if (checked.has(schema)) continue;
        checked.add(schema);
        const problems = problemsFor(await analyzeFiles(schema), await loadEmitter(to));
        if (format === 'json')
          listed.push(toDiagnostics(schema.files, problems).map(({ file, ...rest }) => ({ file, ...rest })));
        else room = printProblems(schema.files, problems, room);
        warnings += problems.filter(({ severity }) => severity === 'warning').length;
        if (hasErrors(problems)) exitCode = Math.max(exitCode, EXIT.badInput);
      }
    } catch (failure) {
      if (!(failure instanceof UsageError)) throw failure;
      say(failure.message);
      exitCode = EXIT.badUsage;
    }
  }
  if (format === 'json') writeOut(printableJson(listed.flat()));
  if (values['deny-warnings'] && warnings > 0 && exitCode === EXIT.success) {
    if (format === 'text') say(`The check failed: it found ${count(warnings, 'warning')}, and --deny-warnings is set.`);
    return EXIT.badInput;
  }
  return exitCode;
}
