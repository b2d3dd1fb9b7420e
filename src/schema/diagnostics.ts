import type { DiagnosticCode } from '../syntax/codes';
import { show, type Problem, type Span } from '../syntax/problem';
import { Places, type SourceFile } from '../syntax/source-file';
import { closest } from './suggest';

/** Lines and columns count from 1, columns in UTF-16 units. The end is exclusive. */
export interface Place {
  /** The file's path. It is missing for a source that was given without one. */
  readonly file?: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Diagnostic extends Place {
  readonly severity: 'error' | 'warning';
  /** Stable across releases, unlike the message. Any string is allowed, since later releases add codes. */
  readonly code: DiagnosticCode | (string & {});
  readonly message: string;
  readonly hint?: string;
  /** Another place that matters, such as the first of two duplicates. */
  readonly related?: Place & { readonly message: string };
}

/** How many diagnostics the terminal shows, and how many get a "did you mean". */
export const MOST_SHOWN = 100;

export function hasErrors(problems: readonly { readonly severity: string }[]): boolean {
  return problems.some(({ severity }) => severity === 'error');
}

/** Sorts problems by place, drops the repeats that a field group causes in each table that uses it, and adds suggestions. */
export function finishProblems(problems: readonly Problem[]): Problem[] {
  const sorted = problems.toSorted((a, b) => a.span.start - b.span.start);
  const seenHere = new Set<string>();
  let suggestions = MOST_SHOWN;
  return sorted.flatMap((problem, index) => {
    if (problem.span.start !== sorted[index - 1]?.span.start) seenHere.clear();
    if (seenHere.has(problem.message)) return [];
    seenHere.add(problem.message);
    return problem.misspelt && suggestions-- > 0 ? withSuggestion(problem) : problem;
  });
}

function withSuggestion({ misspelt, ...problem }: Problem): Problem {
  const meant = misspelt && closest(misspelt.word, misspelt.candidates());
  if (!misspelt || meant === undefined) return problem;
  const question = `Did you mean ${show(meant)}?`;
  return {
    ...problem,
    hint: misspelt.keepsHint ? `${question} ${problem.hint}` : question,
    fix: { title: `Change to ${show(meant)}`, span: problem.span, text: misspelt.spell(meant) },
  };
}

/** Gives the lines and columns of spans. */
export function placeFinder(files: readonly SourceFile[]): (span: Span) => Place {
  const places = new Places(files);
  return (whole) => {
    const { file, lines, span } = places.find(whole);
    const [start, end] = [lines.positionAt(span.start), lines.positionAt(span.end)];
    return {
      ...(file.name !== undefined && { file: file.name }),
      line: start.line + 1,
      column: start.column + 1,
      endLine: end.line + 1,
      endColumn: end.column + 1,
    };
  };
}

export function toDiagnostics(files: readonly SourceFile[], problems: readonly Problem[]): Diagnostic[] {
  const placeOf = placeFinder(files);
  return problems.map(({ severity, code, message, span, hint, related }) => ({
    severity,
    code,
    message,
    ...placeOf(span),
    ...(hint !== undefined && { hint }),
    ...(related && { related: { message: related.message, ...placeOf(related.span) } }),
  }));
}
