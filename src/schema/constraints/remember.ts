import type { Span } from '../../syntax/problem';
import type { AnnotationSymbol, ConstraintSymbol, Mention, Scope } from '../symbols';

interface Remembered {
  readonly constraint: ConstraintSymbol;
  readonly mentions: readonly Mention[];
  /** Where its annotation's value started then. */
  readonly start: number;
}

/** Only the annotations of a kept table are the same objects in the next analysis. */
const remembered = new WeakMap<AnnotationSymbol, Remembered>();

/** A cast may name any enum, table or view. */
export const CAST = /::|\bcast\b/i;

/** Resolves a constraint just once for a table that edits do not reach, if it names nothing outside that table. */
export function once(
  scope: Scope,
  annotation: AnnotationSymbol,
  resolve: () => ConstraintSymbol | undefined,
): ConstraintSymbol | undefined {
  const earlier = recall(scope, annotation);
  if (earlier) return earlier;
  const { start } = annotation.span;
  const before = scope.mentions.length;
  const constraint = resolve();
  const mentions = scope.mentions.slice(before);
  const staysInTable = mentions.every(({ symbol }) => symbol.kind === 'field') && !CAST.test(annotation.model.text);
  if (constraint && staysInTable) remembered.set(annotation, { constraint, mentions, start });
  return constraint;
}

export function isRemembered(annotation: AnnotationSymbol): boolean {
  return remembered.has(annotation);
}

/** The remembered constraint, at the place that its annotation has now. The scope gets its mentions. */
export function recall(scope: Scope, annotation: AnnotationSymbol): ConstraintSymbol | undefined {
  const earlier = remembered.get(annotation);
  if (!earlier) return undefined;
  const by = annotation.span.start - earlier.start;
  const moved = (span: Span): Span => ({ start: span.start + by, end: span.end + by });
  for (const mention of earlier.mentions) scope.mentions.push({ ...mention, span: moved(mention.span) });
  const { constraint } = earlier;
  return constraint.nameSpan ? { ...constraint, nameSpan: moved(constraint.nameSpan) } : constraint;
}
