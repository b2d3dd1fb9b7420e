import type { SyntaxDocument } from './document';
import { endOfLine } from './lines';
import type { SyntaxNode } from './parser';
import type { Span } from './problem';

/** A piece of text that the formatter moves as a whole. Only white space lies between two of them. */
export interface Token extends Span {
  /** The node's type, or `marker` for the sign that says what a line declares. */
  readonly type: string;
  /** Whether it lies in a declaration, past the first token. */
  readonly continues: boolean;
}

/** Each declaration's node, and its marker. */
const MARKERS: ReadonlyMap<string, string> = new Map([
  ['table_declaration', '>'],
  ['group_declaration', '='],
  ['enum_declaration', '?'],
  ['record', '+'],
  ['annotation', '@'],
  ['display_format', '&'],
]);

/** The nodes whose children are spaced. Any other node is one token, so a new kind of node is safe by default. */
const SPACED: ReadonlySet<string> = new Set([
  'field',
  'compound_key',
  'group_use',
  'named_type',
  'parent_reference',
  'lookup_reference',
  'default_value',
  'link',
  'list',
  'capture',
  'sql_block',
]);

export function* tokensOf(document: SyntaxDocument): Generator<Token> {
  let declaration: Span = { start: 0, end: 0 };
  let marker: string | undefined;
  let position = 0;
  for (const node of document.nodes()) {
    const { type, start, end } = node;
    if (start < position || SPACED.has(type)) continue;
    if (MARKERS.has(type)) {
      declaration = node;
      marker = MARKERS.get(type);
      continue;
    }
    position = end;
    yield {
      type: type === marker ? 'marker' : type,
      start,
      end: endOfToken(document.text, node),
      continues: start > declaration.start && start < declaration.end,
    };
    if (type === marker) marker = undefined;
  }
}

/** Spaces at the end of an SQL line stay, since they may lie in a string. */
function endOfToken(text: string, { type, start, end }: SyntaxNode): number {
  if (type === 'sql_line') return endOfLine(text, start);
  return type === 'comment' ? start + text.slice(start, end).trimEnd().length : end;
}
