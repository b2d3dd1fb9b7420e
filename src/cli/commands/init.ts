import { existsSync, lstatSync } from 'node:fs';
import { join } from 'node:path';
import { DEV_FOLDER, SCHEMAS } from '../../database/paths';
import { EXIT, readArguments, UsageError, type Command } from '../command';
import { readInput, writeOutput } from '../files';
import { orNothing } from '../nearby';
import { writeError } from '../streams';
import { quoteForTerminal, say } from '../terminal';
import { newTsconfig, schemasIn, withoutSchemas } from '../tsconfig';

export const command: Command = {
  help: `Usage: cts init [folder]

Starts a project: it writes a small schema to db/schema.cts, excludes it from tsc, and makes Git ignore the
database of cts dev. It overwrites nothing, and only adds to an existing tsconfig.json or .gitignore.

Examples:
  cts init && cts dev
  cts init shop
`,
  run: (args) => Promise.resolve(run(args)),
};

const FOLDER = 'db';

const starter = (output: string): string => `ctsVersion@ 2
naming@ snake_case
output@ kysely-zod ../${output}

// A table is one line. % is an integer, ? a boolean, ! means required, and { refers to a parent.
Project> Id%, Name!
Task> Id%, {Project!, Title!, Done?!=false

// Records fill a new database. |name captures a record, and [name] links to it.
Project+ Getting started|start
Task+ [start], Run cts dev, true
Task+ [start], Add a field and save
`;

function run(args: string[]): number {
  const [root = '.', ...others] = readArguments(args, {}).positionals;
  if (others.length > 0) throw new UsageError('init takes one folder. See cts init --help.');
  const isTaken = (path: string): boolean => orNothing(() => lstatSync(join(root, path))) !== undefined;
  const existing = SCHEMAS.find(isTaken);
  if (existing) {
    say(`${join(root, existing)} already exists, so nothing was written. Run cts dev to start its database.`);
    return EXIT.badInput;
  }
  // The first cts dev would replace a file that has the output's name.
  let output = 'src/db.ts';
  for (let number = 2; isTaken(output); number++) output = `src/db-${number}.ts`;

  const schema = join(root, FOLDER, 'schema.cts');
  writeOutput(schema, starter(output));
  say(`Wrote ${schema}.`);
  update(join(root, '.gitignore'), `${DEV_FOLDER}/`, `${DEV_FOLDER}/\n`, withDevFolder);
  update(join(root, 'tsconfig.json'), `"${schemasIn(FOLDER)}" under "exclude"`, newTsconfig(FOLDER), (text) =>
    withoutSchemas(text, FOLDER),
  );
  writeError(`
Next${root === '.' ? '' : `, in ${quoteForTerminal(root)}`}:
  cts dev                    starts the database, writes ${output}, and updates both when you save the schema
  npm install kysely pg zod  adds what your code needs to use it
`);
  return EXIT.success;
}

/** Writes a new file, or adds an entry to the one that is there. `edit` gives undefined if it cannot. */
function update(path: string, entry: string, fresh: string, edit: (text: string) => string | undefined): void {
  if (!existsSync(path)) {
    writeOutput(path, fresh);
    return say(`Wrote ${path}.`);
  }
  const old = orNothing(() => new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(readInput(path)));
  const text = old === undefined ? undefined : edit(old);
  if (text === undefined) return say(`${path} was left as it is. Add ${entry} to it.`);
  if (text === old) return;
  writeOutput(path, text);
  say(`Added ${entry} to ${path}.`);
}

function withDevFolder(text: string): string {
  if (text.split('\n').some((line) => line.trim().replace(/\/$/, '') === DEV_FOLDER)) return text;
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  return `${text}${/(^|\n)$/.test(text) ? '' : lineEnd}${DEV_FOLDER}/${lineEnd}`;
}
