import { relative } from 'node:path';
import { analyzeFiles } from '../../schema/source';
import { count } from '../../syntax/problem';
import { encodingOption, EXIT, readArguments, UsageError, type Command } from '../command';
import { compileOutputs, isStale, writeStale } from '../outputs';
import { printProblems } from '../report';
import { schemaFile } from '../schema-path';
import { loadInput } from '../sources';
import { writeOut } from '../streams';
import { quoteForTerminal, say } from '../terminal';

export const command: Command = {
  help: `Usage: cts generate [schema] [options]

Writes the files that the schema names with output@. The default schema is schema.cts or db/schema.cts.

Options:
  --check            write nothing; list the files that are missing or stale, and exit with 1 if there are any
  --encoding <name>  the encoding of files without a byte-order mark

Examples:
  cts generate
  cts generate shop.cts --check
`,
  run,
};

async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, { check: { type: 'boolean' }, encoding: { type: 'string' } });
  if (positionals.length > 1) throw new UsageError('generate takes one schema. See cts generate --help.');
  const schema = schemaFile(positionals[0]);
  const analysis = await analyzeFiles(await loadInput(schema, encodingOption(values.encoding)));
  const { generated, problems } = await compileOutputs(analysis, ['.']);
  printProblems(analysis.scope.files, problems);
  if (!generated) return EXIT.badInput;
  if (generated.length === 0) {
    say(`${schema} names no output. Add a line such as: output@ kysely-zod db.ts`);
    return EXIT.success;
  }
  const stale = values.check ? generated.filter(isStale).map(({ path }) => path) : writeStale(generated);
  const names = stale.map((path) => relative('.', path));
  if (names.length === 0) say('The outputs are up to date.');
  else if (!values.check) say(`Wrote ${names.join(', ')}.`);
  else {
    writeOut(names.map((name) => `${quoteForTerminal(name)}\n`).join(''));
    say(`${count(names.length, 'output')} ${names.length === 1 ? 'is' : 'are'} stale. Run cts generate.`);
    return EXIT.difference;
  }
  return EXIT.success;
}
