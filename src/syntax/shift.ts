import type { Declaration, RecordDeclaration } from './declarations';
import type { Span } from './problem';

/** Finding an object's spans costs several times more than moving them, so it is done once. */
const spansOf = new WeakMap<object, readonly Span[]>();

/** Moves a declaration and every span in it, after an edit above it. */
export function shiftDeclaration(declaration: Declaration, by: number): void {
  if (declaration.kind === 'record' && declaration.problems.length === 0) shiftRecord(declaration, by);
  else shiftSpans(declaration, by);
}

/** Moves every span in an object whose parts never change. A span is any object with a `start` and an `end`. */
export function shiftSpans(node: object, by: number): void {
  let spans = spansOf.get(node);
  if (!spans) spansOf.set(node, (spans = [...collectSpans(node, new Set())]));
  for (const span of spans) shift(span, by);
}

/** There can be so many records that listing their spans would hold up the first keystroke. */
function shiftRecord(record: RecordDeclaration, by: number): void {
  const { name, values, capture } = record;
  shift(record, by);
  shift(name, by);
  for (const value of values) {
    value.start += by;
    value.end += by;
    if (value.kind !== 'bracketed') continue;
    for (const item of value.items) shift(item, by);
    if (value.link) shift(value.link, by);
  }
  if (!capture) return;
  shift(capture, by);
  if (capture.name) shift(capture.name, by);
  if (capture.key) shift(capture.key, by);
}

function shift(span: Span, by: number): void {
  span.start += by;
  span.end += by;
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
