import { normalizePath } from '../../schema/files/paths';
import type { FileSet } from '../../schema/files/set';
import type { Analysis } from '../../schema/resolve';
import { analyzeFiles } from '../../schema/source';
import { formattingEdits, inBoth, refusalOf } from '../../service/format';
import { isBroken } from '../../syntax/declarations';
import { decode } from '../../syntax/decode';
import { SyntaxDocument } from '../../syntax/document';
import { encode } from '../../syntax/encode';
import { applyEdits, type Edit } from '../../syntax/format';
import { count, type Problem, type Span } from '../../syntax/problem';
import { onlyFile, type SourceFile } from '../../syntax/source-file';
import { EXIT, readArguments, UsageError, type Command } from '../command';
import { displayName, readInput, STANDARD_STREAM, writeOutput } from '../files';
import { printProblems } from '../report';
import { SchemaFinder } from '../schemas';
import { realPathOf } from '../sources';
import { writeOut } from '../streams';
import { quoteForTerminal, say } from '../terminal';

/** The files of a schema share its analysis. */
const analyses = new WeakMap<FileSet, Analysis>();

export const command: Command = {
  help: `Usage: cts fmt <files…|-> [options]

Formats files in place, or stdin to stdout. Only white space changes. A declaration with a syntax error stays as it is.

Options:
  --check   write nothing; list the files that would change, and exit 1 if there are any

Examples:
  cts fmt db/*.cts
  cts fmt db/*.cts --check
`,
  run,
};

async function run(args: string[]): Promise<number> {
  const { values, positionals: paths } = readArguments(args, { check: { type: 'boolean' } });
  if (paths.length === 0) throw new UsageError('fmt takes one or more files, or - for stdin. See cts fmt --help.');
  let exitCode: number = EXIT.success;
  const finder = new SchemaFinder(paths, undefined);
  for (const path of paths) {
    try {
      exitCode = Math.max(exitCode, await formatFile(path, finder, values.check ?? false));
    } catch (failure) {
      if (!(failure instanceof UsageError)) throw failure;
      say(failure.message);
      exitCode = EXIT.badUsage;
    }
  }
  return exitCode;
}

async function formatFile(path: string, finder: SchemaFinder, onlyChecks: boolean): Promise<number> {
  const name = displayName(path);
  const content = readInput(path);
  const decoded = decode(content);
  const { problem } = decoded;
  // The usual hint names --encoding, which this command lacks: it could not write most encodings back.
  if (problem?.severity === 'error')
    return refuse(
      onlyFile(decoded.text, name),
      problem.code === 'encoding' ? { ...problem, hint: 'Save it as UTF-8.' } : problem,
    );

  // Only the whole schema can tell which spaces are data. A file in several gets the edits that suit them all.
  const realPath = realPathOf(path);
  let syntax: SyntaxDocument | undefined;
  let edits: Edit[] | undefined;
  for (const schema of await finder.schemasOf(path, content)) {
    const document = schema.files.find((file) => file.path === (realPath && normalizePath(realPath)))?.document;
    if (!(document instanceof SyntaxDocument)) continue;
    syntax = document;
    const analysis = analyses.get(schema) ?? (await analyzeFiles(schema));
    analyses.set(schema, analysis);
    const refusal = refusalOf(syntax, analysis.scope);
    if (refusal) return refuse(schema.files, refusal);
    const suited = formattingEdits(syntax, analysis.scope, problem ? possibleHalfCharacters(syntax.text) : []);
    edits = edits ? inBoth(edits, suited) : suited;
  }
  // An included SQL file has no layout of ours.
  if (!syntax || !edits) return EXIT.success;

  const broken = syntax.declarations.filter(isBroken).length;
  if (broken > 0) say(`Skipped ${count(broken, 'declaration')} with a syntax error in ${name}. See cts check.`);
  if (onlyChecks) {
    if (edits.length > 0) writeOut(`${quoteForTerminal(name)}\n`);
    return edits.length > 0 ? EXIT.badInput : EXIT.success;
  }
  if (edits.length > 0 || path === STANDARD_STREAM) writeOutput(path, encode(applyEdits(syntax.text, edits), decoded));
  return EXIT.success;
}

function refuse(files: readonly SourceFile[], reason: Problem): number {
  printProblems(files, [reason]);
  return EXIT.badInput;
}

/** Windows-1252 is a guess. In Shift JIS and its like, what reads as a no-break space or a sign may end a character. */
function possibleHalfCharacters(text: string): Span[] {
  return Array.from(text.matchAll(/\u00A0|(?<=\P{ASCII})[|[\]][ \t]*/gu), ({ index, 0: match }) => ({
    start: index,
    end: index + match.length,
  }));
}
