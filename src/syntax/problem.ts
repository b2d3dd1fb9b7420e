import type { DiagnosticCode } from './codes';

/** A stretch of the source, in UTF-16 offsets. */
export interface Span {
  start: number;
  end: number;
}

/** The place of what concerns the whole file. */
export const FILE_START: Span = { start: 0, end: 0 };

export type Severity = 'error' | 'warning';

/** An edit that fixes a problem. */
export interface Fix {
  readonly title: string;
  readonly span: Span;
  readonly text: string;
}

export interface ProblemDetails {
  readonly hint?: string;
  /** The other place, such as the first of two duplicates. */
  readonly related?: { readonly span: Span; readonly message: string };
  readonly fix?: Fix;
  /** An edit that ends a warning and keeps the meaning. */
  readonly silence?: Fix;
  /** A misspelt word. The search among the candidates is costly, so it waits until the problem is known to be shown. */
  readonly misspelt?: {
    readonly word: string;
    readonly candidates: () => Iterable<string>;
    /** How a candidate is typed in place of the problem's span. */
    readonly spell: (candidate: string) => string;
    /** Whether the hint is still worth reading after a suggestion. */
    readonly keepsHint?: boolean;
  };
}

/** A diagnostic before it gets its line and column. */
export interface Problem extends ProblemDetails {
  readonly severity: Severity;
  readonly code: DiagnosticCode;
  readonly span: Span;
  readonly message: string;
}

export function error(code: DiagnosticCode, span: Span, message: string, details?: ProblemDetails): Problem {
  return { severity: 'error', code, span, message, ...details };
}

export function warning(code: DiagnosticCode, span: Span, message: string, details?: ProblemDetails): Problem {
  return { severity: 'warning', code, span, message, ...details };
}

/** Points from a duplicate to what it repeats. */
export function firstOne(span: Span): NonNullable<ProblemDetails['related']> {
  return { span, message: 'The first one is here.' };
}

const LONGEST_SHOWN = 70;

/** A user's text, cut to fit in a message. */
export function clipped(text: string): string {
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

/** Quotes a user's text for a message. */
export function show(text: string): string {
  return JSON.stringify(clipped(text));
}

/** "1 field", "1,600 fields" */
export function count(amount: number, noun: string): string {
  return `${String(amount).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${amount === 1 ? '' : 's'}`;
}
