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

/** Checks the limits that need no parse, so that such a text is refused quickly. */
export function checkTextLimits(text: string): void {
  if (text.length <= LIMITS.lineLength) return;
  for (let start = 0, lines = 1; start < text.length; lines++) {
    const end = endOfLine(text, start);
    if (end - start > LIMITS.lineLength) throw refusal(start, 'This line is longer than 1 MiB.', BULK_DATA_HINT);
    if (lines > LIMITS.lines)
      throw refusal(start, `The file has more than ${count(LIMITS.lines, 'line')}.`, BULK_DATA_HINT);
    start = startOfNextLine(text, end);
  }
  if (text.length <= LIMITS.commas) return;
  for (let offset = 0, commas = 0; offset < text.length; offset++) {
    if (text[offset] === ',' && ++commas > LIMITS.commas)
      throw refusal(offset, `The file has more than ${count(LIMITS.commas, 'comma')}.`, BULK_DATA_HINT);
  }
}
