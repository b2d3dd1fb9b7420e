import type { Declaration } from './declarations';
import type { Problem, Span } from './problem';
import { Refusal } from './refusal';
import { shiftDeclaration } from './shift';

/** A file's text and its declarations. Their spans count from `start`, the file's place among those of its schema. */
export abstract class ParsedText {
  /** In the order of the text. An edit or a move changes their spans in place. */
  declarations: readonly Declaration[] = [];
  /** Set when the text is past a limit. There are then no declarations. */
  refusal: Problem | undefined;
  start = 0;

  constructor(public text: string) {}

  moveTo(start: number): void {
    const by = start - this.start;
    if (by === 0) return;
    this.start = start;
    for (const declaration of this.declarations) shiftDeclaration(declaration, by);
    this.refusal &&= shifted(this.refusal, by);
  }

  /** Takes the declarations, or the refusal that is thrown with a place in this text. */
  protected guard(readAll: () => readonly Declaration[]): void {
    try {
      this.declarations = readAll();
      this.refusal = undefined;
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      this.declarations = [];
      this.refusal = shifted(thrown.problem, this.start);
    }
  }
}

/** A copy of the problem, with all its spans moved. */
export function shifted(problem: Problem, by: number): Problem {
  const moved = <Part extends { readonly span: Span }>(part: Part): Part => ({
    ...part,
    span: { start: part.span.start + by, end: part.span.end + by },
  });
  const { related, fix, silence } = problem;
  return {
    ...moved(problem),
    ...(related && { related: moved(related) }),
    ...(fix && { fix: moved(fix) }),
    ...(silence && { silence: moved(silence) }),
  };
}
