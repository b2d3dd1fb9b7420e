import { LIMITS } from './limits';
import { isLineBreak, startOfNextLine } from './lines';
import type { SyntaxNode } from './parser';
import type { Span } from './problem';
import { refusal } from './refusal';

/** A tree takes about 300 bytes a node, so a file is parsed in pieces of about this many characters. */
const RUN_LENGTH = 32 * 1024;
const CAN_CONTINUE: ReadonlySet<string> = new Set(['table_declaration', 'group_declaration', 'enum_declaration']);

export interface Run extends Span {
  readonly nodes: readonly SyntaxNode[];
}

/** Whether no list can go on here, whatever came before: only an indented line continues one. */
export function startsUnindented(text: string, offset: number): boolean {
  return isLineBreak(text[offset - 1]) && /^\S/.test(text.charAt(offset));
}

/**
 * Parses a region in runs of whole declarations. The region starts and ends between declarations.
 * A block of SQL lines has no bound on its length, so it alone may be cut between two lines.
 */
export function* runsOf(text: string, region: Span, parse: (run: Span) => SyntaxNode[]): Generator<Run> {
  let length = RUN_LENGTH;
  for (let start = region.start; start < region.end;) {
    const end = Math.min(region.end, startOfNextLine(text, start + length));
    const nodes = parse({ start, end });
    const open = end === region.end || startsUnindented(text, end) ? undefined : lastOpenDeclaration(text, nodes, end);
    const overlong = nodes.find(
      (node) => node.end - node.start > LIMITS.declarationLength && node.type !== 'sql_block',
    );
    if (overlong)
      throw refusal(
        overlong.start,
        'This declaration is longer than 2 MiB.',
        'Check that its list ends where you meant it to.',
      );
    if (open?.start === start) {
      length *= 2;
      continue;
    }
    yield open ? { start, end: open.start, nodes: nodes.slice(0, nodes.indexOf(open)) } : { start, end, nodes };
    start = open?.start ?? end;
    length = RUN_LENGTH;
  }
}

/** The declaration that reaches the run's last line, if the next line could continue it. */
function lastOpenDeclaration(text: string, nodes: readonly SyntaxNode[], end: number): SyntaxNode | undefined {
  const last = nodes.findLast((node) => CAN_CONTINUE.has(node.type));
  return last && startOfNextLine(text, last.end) === end ? last : undefined;
}
