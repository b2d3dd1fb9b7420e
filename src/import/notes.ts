import type { Part } from '../catalog/model';
import { count, FILE_START, warning, type Problem, type Span } from '../syntax/problem';

/** A difference between the database and the result. */
export interface Note {
  readonly code: 'left-out' | 'changed' | 'prerequisite';
  readonly span: Span;
  readonly message: string;
}

export function leftOut(span: Span, what: string, why?: string): Note {
  return { code: 'left-out', span, message: `${what} is left out${why ? `: ${why}` : ''}.` };
}

export function changed(span: Span, message: string): Note {
  return { code: 'changed', span, message };
}

export function prerequisite(span: Span, what: string): Note {
  return { code: 'prerequisite', span, message: `${what} must exist before the compiled script runs.` };
}

export function notePrivileges(notes: Notes, span: Span): void {
  notes.addOnce({ code: 'left-out', span, message: 'Roles, owners and privileges are left out.' });
}

/** Where a part stands in the script that it comes from. */
export function placeOf({ origin }: Part): Span {
  return origin && 'start' in origin ? origin : FILE_START;
}

export function toProblem({ code, span, message }: Note): Problem {
  return warning(code, span, message);
}

export class Notes {
  private readonly single: Note[] = [];
  private readonly repeated = new Map<string, { first: Note; others: number }>();

  add(note: Note): void {
    this.single.push(note);
  }

  /** For what holds all over a dump: said once, at its first place. */
  addOnce(note: Note): void {
    const known = this.repeated.get(note.message);
    if (!known) return void this.repeated.set(note.message, { first: note, others: 0 });
    known.others++;
    if (note.span.start < known.first.span.start) known.first = note;
  }

  all(): Note[] {
    const summaries = [...this.repeated.values()].map(({ first, others }) =>
      others === 0
        ? first
        : { ...first, message: `${first.message} The same applies in ${count(others, 'more place')}.` },
    );
    return [...this.single, ...summaries];
  }
}
