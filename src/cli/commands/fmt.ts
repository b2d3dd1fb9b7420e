import { resolve } from '../../schema/resolve';
import { formattingEdits, refusalOf } from '../../service/format';
import { isBroken } from '../../syntax/declarations';
import { decode } from '../../syntax/decode';
import { SyntaxDocument } from '../../syntax/document';
import { encode } from '../../syntax/encode';
import { applyEdits } from '../../syntax/format';
import { loadParser } from '../../syntax/parser';
import { count, type Problem, type Span } from '../../syntax/problem';
import { EXIT, readArguments, UsageError, type Command } from '../command';
import { displayName, readInput, STANDARD_STREAM, writeOutput } from '../files';
import { printProblems } from '../report';
import { writeOut } from '../streams';
import { quoteForTerminal, say } from '../terminal';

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
  for (const path of paths) {
    try {
      exitCode = Math.max(exitCode, await formatFile(path, values.check ?? false));
    } catch (failure) {
      if (!(failure instanceof UsageError)) throw failure;
      say(failure.message);
      exitCode = EXIT.badUsage;
    }
  }
  return exitCode;
}

async function formatFile(path: string, onlyChecks: boolean): Promise<number> {
  const file = displayName(path);
  const decoded = decode(readInput(path));
  const { text, problem } = decoded;
  const refuse = (reason: Problem): number => {
    printProblems(file, text, [reason]);
    return EXIT.badInput;
  };
  // The usual hint names --encoding, which this command lacks: it could not write most encodings back.
  if (problem?.severity === 'error')
    return refuse(problem.code === 'encoding' ? { ...problem, hint: 'Save it as UTF-8.' } : problem);
  const syntax = new SyntaxDocument(await loadParser(), text);
  const { scope } = resolve(syntax);
  const refusal = refusalOf(syntax, scope);
  if (refusal) return refuse(refusal);

  const edits = formattingEdits(syntax, scope, problem ? possibleHalfCharacters(text) : []);
  const broken = syntax.declarations.filter(isBroken).length;
  if (broken > 0) say(`Skipped ${count(broken, 'declaration')} with a syntax error in ${file}. See cts check.`);
  if (onlyChecks) {
    if (edits.length > 0) writeOut(`${quoteForTerminal(file)}\n`);
    return edits.length > 0 ? EXIT.badInput : EXIT.success;
  }
  if (edits.length > 0 || path === STANDARD_STREAM) writeOutput(path, encode(applyEdits(text, edits), decoded));
  return EXIT.success;
}

/** Windows-1252 is a guess. In Shift JIS and its like, what reads as a no-break space or a sign may end a character. */
function possibleHalfCharacters(text: string): Span[] {
  return Array.from(text.matchAll(/\u00A0|(?<=\P{ASCII})[|[\]][ \t]*/gu), ({ index, 0: match }) => ({
    start: index,
    end: index + match.length,
  }));
}
