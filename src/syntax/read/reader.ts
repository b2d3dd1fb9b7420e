import type { DiagnosticCode } from '../codes';
import type { Name } from '../declarations';
import { endOfLine } from '../lines';
import type { SyntaxNode } from '../parser';
import { error, show, warning, type Problem, type ProblemDetails, type Span } from '../problem';
import { normalize, unescape } from '../quoting';

const NO_PROBLEMS: readonly Problem[] = [];

/** Steps through the nodes of a run, and collects the problems of the declaration at hand. */
export class Reader {
  /** How many errors were found, those that were not worth reporting too. */
  failures = 0;
  private index = 0;
  private problems: Problem[] = [];
  private reportedUpTo = -1;

  constructor(
    readonly text: string,
    private readonly nodes: readonly SyntaxNode[],
  ) {}

  /** Takes the next node if it lies inside the parent. */
  next(parent: Span): SyntaxNode | undefined {
    const node = this.nodes[this.index];
    if (!node || node.start >= parent.end) return undefined;
    this.index++;
    return node;
  }

  /** Takes the next node if it lies inside the parent and has the type. */
  take(parent: Span, type: string): SyntaxNode | undefined {
    return this.nodes[this.index]?.type === type ? this.next(parent) : undefined;
  }

  /** Looks ahead for a node of the type inside the parent. */
  peek(parent: Span, type: string): SyntaxNode | undefined {
    for (let index = this.index; ; index++) {
      const node = this.nodes[index];
      if (!node || node.start >= parent.end) return undefined;
      if (node.type === type) return node;
    }
  }

  skipChildren(parent: Span): void {
    while (this.next(parent));
  }

  textOf(span: Span): string {
    return this.text.slice(span.start, span.end);
  }

  name(node: Span): Name {
    const text = this.text[node.start] === '"' ? this.unquote(node) : this.textOf(node);
    return { start: node.start, end: node.end, text: normalize(text) };
  }

  takeName(parent: Span, type: string): Name | undefined {
    const node = this.take(parent, type);
    return node && this.name(node);
  }

  /** The name that the grammar puts first in a declaration. */
  leadingName(declaration: Span): Name {
    return this.name(this.next(declaration) ?? declaration);
  }

  unquote(node: Span): string {
    return unescape(this.text.slice(node.start + 1, node.end - 1), (escape, offset) => {
      const start = node.start + 1 + offset;
      this.fail('unknown-escape', { start, end: start + escape.length }, `${escape} is not an escape.`, {
        hint: 'Write \\\\ for a backslash. The other escapes are \\" \\/ \\b \\f \\n \\r \\t and \\u with four hex digits.',
      });
    });
  }

  /** Reports only a line's first error: the rest tend to follow from it. */
  fail(code: DiagnosticCode, span: Span, message: string, details?: ProblemDetails): void {
    this.failures++;
    if (span.start <= this.reportedUpTo) return;
    this.reportedUpTo = endOfLine(this.text, span.start);
    this.problems.push(error(code, { start: span.start, end: span.end }, message, details));
  }

  unexpected(node: Span, hint: string, details?: ProblemDetails): void {
    const text = this.textOf(node).trimEnd();
    this.fail('syntax', { start: node.start, end: node.start + text.length }, `${show(text)} does not belong here.`, {
      hint,
      ...details,
    });
  }

  unclosedQuote(node: Span): void {
    this.fail('unclosed-quote', node, 'This quote never closes.', {
      hint: 'End it with " on the same line. Write \\n for a line break, and "" for a quote inside quotes.',
    });
  }

  warn(code: DiagnosticCode, span: Span, message: string, hint: string): void {
    this.problems.push(warning(code, { start: span.start, end: span.end }, message, { hint }));
  }

  /** Hands over the problems found since the last call. */
  flush(): readonly Problem[] {
    const { problems } = this;
    if (problems.length === 0) return NO_PROBLEMS;
    this.problems = [];
    return problems;
  }
}
