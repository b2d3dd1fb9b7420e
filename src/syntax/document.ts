import type { Declaration, SqlDeclaration } from './declarations';
import { BULK_DATA_HINT, LIMITS } from './limits';
import { firstIndex, startOfLine, startOfNextLine } from './lines';
import { ParsedText } from './parsed-text';
import type { CtsParser, SyntaxNode } from './parser';
import type { Span } from './problem';
import { readDeclarations } from './read';
import { checkTextLimits, refusal, Usage } from './refusal';
import { runsOf, startsUnindented } from './runs';
import { shiftDeclaration } from './shift';

/** A CTS text and its declarations, kept in step through edits. `edit` and `nodes` count from the start of this text. */
export class SyntaxDocument extends ParsedText {
  /** So many characters can be typed before the text may have too many lines or commas. */
  private room = 0;

  constructor(
    private readonly parser: CtsParser,
    text: string,
    usage?: Usage,
  ) {
    super(text);
    this.guard(() => {
      checkTextLimits(text, usage);
      return this.read({ start: 0, end: text.length }, usage);
    });
  }

  /** Replaces a span of the text, and parses again only the declarations that this can change. */
  edit(span: Span, replacement: string): void {
    const { text: before, declarations, start: base } = this;
    const growth = replacement.length - (span.end - span.start);
    this.text = before.slice(0, span.start) + replacement + before.slice(span.end);
    const startOf = (index: number): number => (declarations[index]?.start ?? base + before.length) - base;
    const firstUnindented = (from: number): number => {
      let index = from;
      while (index < declarations.length && !startsUnindented(before, startOf(index))) index++;
      return index;
    };
    // The declaration above the edited line may come to continue into it.
    const lineStart = startOfLine(before, span.start);
    const first = firstIndex(declarations, ({ start }) => start - base >= lineStart) - 1;
    let next = firstUnindented(firstIndex(declarations, ({ start }) => start - base > span.end));
    // The edited lines may come to join the SQL lines below them.
    if (declarations[next]?.kind === 'sql') next = firstUnindented(next + 1);
    const region = { start: first < 0 ? 0 : startOf(first), end: startOf(next) + growth };
    const below = declarations.slice(next);
    this.guard(() => {
      this.checkLimits(region, replacement);
      // A copy, since V8's slices of a string would keep each version of the whole text alive.
      const edited = structuredClone(this.read(region));
      if (base !== 0) for (const declaration of edited) shiftDeclaration(declaration, base);
      if (growth !== 0) for (const declaration of below) shiftDeclaration(declaration, growth);
      // A new object for an unchanged declaration would make the analysis do again all that depends on it.
      const keep = (old: Declaration | undefined, index: number, by: number): boolean => {
        if (!old || !isReadAlike(old, edited[index], by)) return false;
        if (by !== 0) shiftDeclaration(old, by);
        edited[index] = old;
        return true;
      };
      const above = declarations[first];
      if (above && above.end - base < lineStart) keep(above, 0, 0);
      for (let back = 1; next - back >= 0 && startOf(next - back) > span.end; back++)
        if (!keep(declarations[next - back], edited.length - back, growth)) break;
      return declarations.slice(0, Math.max(0, first)).concat(edited, below);
    });
  }

  /** Every node of the tree, punctuation and comments too, in a region that starts and ends between declarations. */
  *nodes(region: Span = { start: 0, end: this.text.length }): Generator<SyntaxNode> {
    if (this.refusal) return;
    for (const run of runsOf(this.text, region, (span) => this.parser.allNodes(this.text, span))) yield* run.nodes;
  }

  /** It goes over the whole text only if the edit may have brought that past a limit. */
  private checkLimits(region: Span, replacement: string): void {
    this.room -= replacement.length;
    if (this.room > 0 && region.end - region.start <= LIMITS.lineLength) return;
    const usage = new Usage();
    this.room = 0;
    checkTextLimits(this.text, usage);
    this.room = Math.min(LIMITS.lines - usage.lines, LIMITS.commas - usage.commas);
  }

  private read(region: Span, usage = new Usage()): Declaration[] {
    const declarations: Declaration[] = [];
    for (const run of runsOf(this.text, region, (span) => this.parser.namedNodes(this.text, span))) {
      usage.nodes += run.nodes.length;
      for (const declaration of readDeclarations(this.text, run, run.nodes)) {
        this.append(declarations, declaration);
        usage.syntaxProblems += declaration.problems.length;
      }
      if (usage.nodes > LIMITS.nodes)
        throw refusal(run.start, `${usage.exceeds(LIMITS.nodes, 'name')} and values.`, BULK_DATA_HINT);
      if (usage.syntaxProblems > LIMITS.syntaxProblems) {
        const firstProblem = declarations.find((declaration) => declaration.problems.length > 0)?.start ?? 0;
        throw refusal(
          firstProblem,
          `${usage.exceeds(LIMITS.syntaxProblems, 'syntax problem')}, the first one here.`,
          'Check that this is a CTS file.',
        );
      }
    }
    return declarations;
  }

  /** Puts a block of SQL lines together again where the end of a run has cut it. */
  private append(declarations: Declaration[], next: Declaration): void {
    const last = declarations.at(-1);
    if (next.kind === 'sql' && last?.kind === 'sql' && this.areAdjacent(last, next))
      declarations[declarations.length - 1] = { ...last, end: next.end, lines: last.lines.concat(next.lines) };
    else declarations.push(next);
  }

  private areAdjacent(above: SqlDeclaration, below: SqlDeclaration): boolean {
    return startOfNextLine(this.text, above.end) === startOfLine(this.text, below.start);
  }
}

/** For a declaration whose own text is unchanged. Only the wording of a problem can depend on the text around it. */
function isReadAlike(old: Declaration, fresh: Declaration | undefined, by: number): boolean {
  const isAtSamePlace = fresh?.kind === old.kind && fresh.start === old.start + by && fresh.end === old.end + by;
  return isAtSamePlace && old.problems.length === 0 && fresh.problems.length === 0;
}
