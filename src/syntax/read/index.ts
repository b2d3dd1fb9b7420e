import type { Declaration } from '../declarations';
import type { SyntaxNode } from '../parser';
import type { Span } from '../problem';
import { readAnnotation } from './annotation';
import { readDisplay } from './display';
import { readEnum } from './enum';
import { readInvalidLine } from './invalid-line';
import { readMembers } from './members';
import { Reader } from './reader';
import { readRecord } from './record';
import { readSqlBlock } from './sql';

/** Turns the named nodes of a run into declarations. */
export function readDeclarations(text: string, run: Span, nodes: readonly SyntaxNode[]): Declaration[] {
  const reader = new Reader(text, nodes);
  const declarations: Declaration[] = [];
  for (let node = reader.next(run); node; node = reader.next(run)) {
    if (node.type !== 'comment') declarations.push(readDeclaration(reader, node));
  }
  return declarations;
}

function readDeclaration(reader: Reader, node: SyntaxNode): Declaration {
  switch (node.type) {
    case 'table_declaration':
      return readMembers(reader, node, 'table');
    case 'group_declaration':
      return readMembers(reader, node, 'group');
    case 'enum_declaration':
      return readEnum(reader, node);
    case 'record':
      return readRecord(reader, node);
    case 'annotation':
      return readAnnotation(reader, node);
    case 'display_format':
      return readDisplay(reader, node);
    case 'sql_block':
      return readSqlBlock(reader, node);
    default:
      return readInvalidLine(reader, node);
  }
}
