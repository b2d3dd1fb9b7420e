import type { Declaration, SqlDeclaration } from './declarations';
import { BULK_DATA_HINT, LIMITS } from './limits';
import { firstIndex, startOfLine, startOfNextLine } from './lines';
import type { CtsParser, SyntaxNode } from './parser';
import { count, type Problem, type Span } from './problem';
import { readDeclarations } from './read';
import { checkTextLimits, Refusal, refusal } from './refusal';
import { runsOf, startsAfresh } from './runs';
import { shiftDeclaration } from './shift';

/** A text and its declarations, kept in step through edits. */
export class SyntaxDocument {
  /** In the order of the text. An edit moves their spans in place. */
  declarations: readonly Declaration[] = [];
  /** Set when the text is past a limit. There are then no declarations. */
  refusal: Problem | undefined;

  constructor(
    private readonly parser: CtsParser,
    public text: string,
  ) {
    this.guard(() => this.read({ start: 0, end: text.length }));
  }

  /** Replaces a span of the text, and parses again only the declarations that this can change. */
  edit(span: Span, replacement: string): void {
    const { text: before, declarations } = this;
    const growth = replacement.length - (span.end - span.start);
    this.text = before.slice(0, span.start) + replacement + before.slice(span.end);
    // The declaration above the edited line may come to continue into it.
    const lineStart = startOfLine(before, span.start);
    const first = firstIndex(declarations, ({ start }) => start >= lineStart) - 1;
    const firstAfresh = (from: number): number => {
      let index = from;
      while (index < declarations.length && !startsAfresh(before, declarations[index]?.start ?? 0)) index++;
      return index;
    };
    let next = firstAfresh(firstIndex(declarations, ({ start }) => start > span.end));
    // The edited lines may come to join the SQL lines below them.
    if (declarations[next]?.kind === 'sql') next = firstAfresh(next + 1);
    const region = {
      start: declarations[first]?.start ?? 0,
      end: (declarations[next]?.start ?? before.length) + growth,
    };
    const below = declarations.slice(next);
    this.guard(() => {
      if (growth !== 0) for (const declaration of below) shiftDeclaration(declaration, growth);
      // A copy, since V8's slices of a string would keep each version of the whole text alive.
      return declarations.slice(0, Math.max(0, first)).concat(structuredClone(this.read(region)), below);
    });
  }

  /** Every node of the tree, punctuation and comments too, in a region that starts and ends between declarations. */
  *nodes(region: Span = { start: 0, end: this.text.length }): Generator<SyntaxNode> {
    if (this.refusal) return;
    for (const run of runsOf(this.text, region, (span) => this.parser.allNodes(this.text, span))) yield* run.nodes;
  }

  private guard(readAll: () => Declaration[]): void {
    try {
      checkTextLimits(this.text);
      this.declarations = readAll();
      this.refusal = undefined;
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      this.declarations = [];
      this.refusal = thrown.problem;
    }
  }

  private read(region: Span): Declaration[] {
    const declarations: Declaration[] = [];
    let items = 0;
    let problems = 0;
    for (const run of runsOf(this.text, region, (span) => this.parser.namedNodes(this.text, span))) {
      items += run.nodes.length;
      for (const declaration of readDeclarations(this.text, run, run.nodes)) {
        const last = declarations.at(-1);
        if (declaration.kind === 'sql' && last?.kind === 'sql' && this.areAdjacent(last, declaration))
          declarations[declarations.length - 1] = {
            ...last,
            end: declaration.end,
            lines: last.lines.concat(declaration.lines),
          };
        else declarations.push(declaration);
        problems += declaration.problems.length;
      }
      if (items > LIMITS.nodes)
        throw refusal(run.start, `The file has more than ${count(LIMITS.nodes, 'name')} and values.`, BULK_DATA_HINT);
      if (problems > LIMITS.syntaxProblems) {
        const firstProblem = declarations.find((declaration) => declaration.problems.length > 0)?.start ?? 0;
        throw refusal(
          firstProblem,
          `The file has more than ${count(LIMITS.syntaxProblems, 'syntax problem')}, the first one here.`,
          'Check that this is a CTS file.',
        );
      }
    }
    return declarations;
  }

  /** Whether these are the halves of one block, which the end of a run has cut. */
  private areAdjacent(above: SqlDeclaration, below: SqlDeclaration): boolean {
    return startOfNextLine(this.text, above.end) === startOfLine(this.text, below.start);
  }
}
