import type { Declaration } from './declarations';
import type { Span } from './problem';

/** Finding a declaration's spans costs several times more than moving them, so it is done once. */
const spansOf = new WeakMap<Declaration, readonly Span[]>();

/** Moves a declaration and every span in it, after an edit above it. A span is any object with a `start` and an `end`. */
export function shiftDeclaration(declaration: Declaration, by: number): void {
  let spans = spansOf.get(declaration);
  if (!spans) spansOf.set(declaration, (spans = [...collectSpans(declaration, new Set())]));
  for (const span of spans) {
    span.start += by;
    span.end += by;
  }
}

function collectSpans(node: object, spans: Set<Span>): Set<Span> {
  if (isSpan(node)) spans.add(node);
  const children: unknown[] = Array.isArray(node) ? node : Object.values(node);
  for (const child of children) if (typeof child === 'object' && child !== null) collectSpans(child, spans);
  return spans;
}

function isSpan(node: object): node is Span {
  return 'start' in node && 'end' in node;
}
