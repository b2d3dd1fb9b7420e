import type { SqlDeclaration } from '../declarations';
import { endOfLine } from '../lines';
import type { SyntaxNode } from '../parser';
import type { Span } from '../problem';
import type { Reader } from './reader';

export function readSqlBlock(reader: Reader, node: SyntaxNode): SqlDeclaration {
  const lines: Span[] = [];
  for (let line = reader.next(node); line; line = reader.next(node)) {
    reader.skipChildren(line);
    const start = line.start + (reader.text[line.start + 1] === ' ' ? 2 : 1);
    lines.push({ start, end: endOfLine(reader.text, start) });
  }
  return { kind: 'sql', start: node.start, end: lines.at(-1)?.end ?? node.end, lines, problems: reader.flush() };
}
