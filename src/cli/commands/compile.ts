import { extname } from 'node:path';
import { compileAnalysis, type EmitOptions } from '../../emit/compile';
import { TARGET_NAMES, TARGETS, type TargetName } from '../../emit/targets';
import { analyzeFiles } from '../../schema/source';
import { encodingOption, EXIT, readArguments, targetOption, UsageError, type Command } from '../command';
import { checkNotAnInput, readInput, STANDARD_STREAM, writeOutput } from '../files';
import { printProblems } from '../report';
import { loadInput, pathsOf } from '../sources';
import { say } from '../terminal';

interface Job extends EmitOptions {
  readonly input: string;
  readonly output: string | undefined;
  readonly encoding: string | undefined;
}

export const command: Command = {
  help: `Usage: cts compile <file|-> [options]

Compiles a schema. The result goes to stdout, and diagnostics to stderr.

Options:
  --to <target>        what to write; by default postgres, or what the extension of -o implies
  -o, --output <file>  write to a file, which is replaced only on success
  --watch              compile again whenever the file, or one that it includes, changes
  --no-data            leave the records out
  --strict             TypeScript with exports, enum types, nulls and insert types
  --encoding <name>    the encoding of a file without a byte-order mark

Targets:
${TARGET_NAMES.map((name) => `  ${name.padEnd(21)}${TARGETS[name].title}`).join('\n')}

Examples:
  cts compile shop.cts | psql -v ON_ERROR_STOP=1 shop
  cts compile shop.cts --strict -o src/shop.ts --watch
  cat tables.cts seed.cts | cts compile - -o shop.sql
`,
  run,
};

async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, {
    to: { type: 'string' },
    output: { type: 'string', short: 'o' },
    watch: { type: 'boolean' },
    'no-data': { type: 'boolean' },
    strict: { type: 'boolean' },
    encoding: { type: 'string' },
  });
  const [input, ...others] = positionals;
  if (input === undefined || others.length > 0)
    throw new UsageError('compile takes one file, or - for stdin. See cts compile --help.');
  const { output, strict } = values;
  const job = {
    input,
    output,
    strict,
    to: targetOption(values.to) ?? impliedBy(output),
    data: !values['no-data'],
    encoding: encodingOption(values.encoding),
  };
  checkNotAnInput(output, [input]);
  if (values.watch) return keepCompiling(job);
  return (await compileOnce(job)) ? EXIT.success : EXIT.badInput;
}

function impliedBy(output: string | undefined): TargetName | undefined {
  const extension = extname(output ?? '')
    .toLowerCase()
    .replace(/^\.mts$/, '.ts');
  return TARGET_NAMES.find((name) => TARGETS[name].extension === extension);
}

async function compileOnce(job: Job, beforeRead?: (path: string) => void): Promise<boolean> {
  const files = await loadInput(job.input, job.encoding, beforeRead);
  checkNotAnInput(job.output, pathsOf(files));
  const analysis = await analyzeFiles(files);
  const { output, problems } = await compileAnalysis(analysis, job);
  printProblems(analysis.scope.files, problems);
  if (output !== undefined) writeOutput(job.output, output);
  return output !== undefined;
}

async function keepCompiling(job: Job): Promise<never> {
  if (job.input === STANDARD_STREAM) throw new UsageError('--watch needs a file, not stdin.');
  // A wrong path ends the run now; later, a missing file is only an editor in the middle of saving.
  readInput(job.input);
  const { watch } = await import('../watch');
  return watch(async (follow) => {
    try {
      say(`${(await compileOnce(job, follow)) ? 'Compiled' : 'Errors in'} ${job.input}. Watching for changes.`);
    } catch (failure) {
      if (!(failure instanceof UsageError)) throw failure;
      say(`${failure.message} Watching for changes.`);
    }
  });
}
