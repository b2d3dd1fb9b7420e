import { BULK_DATA_HINT, LIMITS } from './limits';
import { endOfLine, startOfNextLine } from './lines';
import { count, error, type Problem } from './problem';

/** Thrown when the text is past a limit, and nothing else about it is worth saying. */
export class Refusal extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

export function refusal(offset: number, message: string, hint: string): Refusal {
  return new Refusal(error('limit', { start: offset, end: offset }, message, { hint }));
}

/** How much of each limit is used. The files of a schema share one, since the limits hold for their sum. */
export class Usage {
  files = 0;
  lines = 0;
  commas = 0;
  nodes = 0;
  syntaxProblems = 0;

  /** "The file has more than 2,000,000 lines" */
  exceeds(limit: number, noun: string): string {
    return `${this.files > 1 ? "Together, the schema's files have" : 'The file has'} more than ${count(limit, noun)}`;
  }
}

/** Checks the limits that need no parse, so that such a text is refused quickly. */
export function checkTextLimits(text: string, shared?: Usage, separators = /,/g): void {
  // A short text cannot reach a limit alone.
  if (!shared && text.length <= LIMITS.lineLength) return;
  const usage = shared ?? new Usage();
  usage.files++;
  for (let start = 0; start < text.length;) {
    const end = endOfLine(text, start);
    if (end - start > LIMITS.lineLength) throw refusal(start, 'This line is longer than 1 MiB.', BULK_DATA_HINT);
    if (++usage.lines > LIMITS.lines) throw refusal(start, `${usage.exceeds(LIMITS.lines, 'line')}.`, BULK_DATA_HINT);
    start = startOfNextLine(text, end);
  }
  if (!shared && text.length <= LIMITS.commas) return;
  while (separators.test(text)) {
    if (++usage.commas > LIMITS.commas)
      throw refusal(separators.lastIndex - 1, `${usage.exceeds(LIMITS.commas, 'comma')}.`, BULK_DATA_HINT);
  }
}
