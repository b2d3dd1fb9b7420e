import { firstIndex } from '../syntax/lines';
import type { Span } from '../syntax/problem';

/** Whether a cursor is in the span or at one of its ends. */
export function touches(span: Span | undefined, offset: number): span is Span {
  return span !== undefined && span.start <= offset && offset <= span.end;
}

/** Of items that are sorted by their places, those that start in a span. */
export function startingIn<Item extends { readonly span: Span }>(items: readonly Item[], { start, end }: Span): Item[] {
  return items.slice(
    firstIndex(items, ({ span }) => span.start >= start),
    firstIndex(items, ({ span }) => span.start > end),
  );
}
