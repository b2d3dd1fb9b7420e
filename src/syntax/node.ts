import type { Span } from './problem';

/** A node of the tree. A list of them is in document order, each parent before its children. */
export interface SyntaxNode extends Span {
  readonly type: string;
}
