import { problemsFor } from '../emit/compile';
import { analyzeSource } from '../schema/source';
import { byteLength } from '../syntax/bytes';
import { applyEdits } from '../syntax/format';
import { LIMITS } from '../syntax/limits';
import { LineIndex } from '../syntax/lines';
import { error, FILE_START, warning, type Fix, type Problem } from '../syntax/problem';
import { decodeDump } from './decode-dump';
import { toProblem } from './notes';
import { readScript } from './read/read-script';
import type { Session } from './read/session';
import type { Refusals } from './translate/draft';
import { translate } from './translate/translate';
import { documentLines, type Line } from './write/document';

export interface Imported {
  /** The decoded SQL, which the problems' spans point into. */
  readonly text: string;
  /** Undefined if there are errors. */
  readonly output: string | undefined;
  readonly problems: Problem[];
}

const MOST_ATTEMPTS = 6;

/** `encoding` is a standard name. */
export async function importDump(
  source: string | Uint8Array,
  encoding: string | undefined,
  wantsRows: boolean,
): Promise<Imported> {
  const { text, problem } = decodeDump(source, encoding);
  if (problem?.severity === 'error') return { text, output: undefined, problems: [problem] };
  const { session, errors } = await readScript(text, wantsRows);
  const { output, problems } =
    errors.length > 0 ? { output: undefined, problems: errors } : await settle(session, text);
  return {
    text,
    output,
    problems: [...(problem ? [problem] : []), ...problems].sort((a, b) => a.span.start - b.span.start),
  };
}

/** Writes the CTS and compiles it. What the compiler refuses is said more plainly or left out, until it refuses nothing. */
async function settle(session: Session, text: string): Promise<Omit<Imported, 'text'>> {
  const dump = new LineIndex(text);
  const refusals: Refusals = { literalTables: new Set(), parts: new Map() };
  for (let attempt = 1; ; attempt++) {
    const { schema, translation } = translate(session, refusals);
    const notes = [...session.notes.all(), ...translation.notes.all()].sort((a, b) => a.span.start - b.span.start);
    const lines = documentLines(schema, translation, notes, dump);
    const output = lines.map((line) => `${line.text}\n`).join('');
    const { faults, silences } = await review(lines, output);
    if (faults.size === 0) {
      const problems = notes.map(toProblem);
      if (schema.tables.length === 0)
        problems.push(warning('no-tables', FILE_START, 'The script leaves no table to import.'));
      return { output: applyEdits(output, silences), problems };
    }
    const [firstFault] = faults.values();
    if (faults.has(undefined) || attempt >= MOST_ATTEMPTS) {
      const message = `The result would not compile: ${faults.get(undefined) ?? firstFault}.`;
      const hint = "Import less, and load bulk data with the database's own tools.";
      return { output: undefined, problems: [error('limit', FILE_START, message, { hint })] };
    }
    retreat(refusals, faults);
  }
}

type Faults = Map<Line['origin'], string>;

/**
 * The first error in each part of the output; one in no part is about all of it. Also the edits that end warnings about
 * what only looks like a slip, such as the text default `null`: the dump means what it says.
 */
async function review(lines: readonly Line[], output: string): Promise<{ faults: Faults; silences: Fix[] }> {
  const faults: Faults = new Map();
  for (const { text, origin } of lines)
    if (text.length >= LIMITS.lineLength) faults.set(origin, 'a line of CTS holds at most 1 MiB');
  if (faults.size === 0 && byteLength(output) > LIMITS.fileBytes) faults.set(undefined, 'it is larger than 64 MiB');
  if (faults.size > 0) return { faults, silences: [] };
  const problems = problemsFor(await analyzeSource(output), 'postgres');
  const index = new LineIndex(output);
  for (const { severity, code, span, message } of problems) {
    const origin = code === 'limit' ? undefined : lines[index.positionAt(span.start).line]?.origin;
    if (severity === 'error' && !faults.has(origin))
      faults.set(origin, message.replace(/^\p{Lu}(?=\p{Ll})/u, (letter) => letter.toLowerCase()).replace(/\.$/, ''));
  }
  const silences = new Map(problems.flatMap(({ silence }) => (silence ? [[silence.span.start, silence]] : [])));
  return { faults, silences: [...silences.values()] };
}

function retreat({ literalTables, parts }: Refusals, faults: Faults): void {
  // A fault in a declaration may be the cause of those in the records.
  const declarations = [...faults].filter(([origin]) => origin && 'kind' in origin);
  for (const [origin, reason] of declarations.length > 0 ? declarations : faults) {
    if (origin && 'columns' in origin && !literalTables.has(origin)) literalTables.add(origin);
    else if (origin) parts.set(origin, reason);
  }
}
