import type { Bracketed, Name, Scalar, ValueNode } from '../declarations';
import type { SyntaxNode } from '../parser';
import { show, type Span } from '../problem';
import { normalize } from '../quoting';
import type { Reader } from './reader';

const GLUED_COMMENT = /\s\/\//;

export function readValue(reader: Reader, node: SyntaxNode): ValueNode {
  const isBracketed = node.type === 'link' || node.type === 'list' || node.type === 'bracketed_text';
  return isBracketed ? readBracketed(reader, node) : readScalar(reader, node);
}

export function readScalar(reader: Reader, node: SyntaxNode): Scalar {
  const { type, start, end } = node;
  if (type === 'number') return { kind: 'bare', start, end, text: reader.textOf(node) };
  if (type === 'text' || (type === 'enum_value' && reader.text[start] !== '"'))
    return { kind: 'bare', start, end, text: readBareText(reader, node) };
  const { failures } = reader;
  reader.skipChildren(node);
  if (type === 'unclosed_string') reader.unclosedQuote(node);
  if (type === 'unclosed_list')
    reader.fail('unclosed-bracket', node, 'This [ never closes.', {
      hint: 'End it with ], or put the value in quotes if the bracket is text.',
    });
  if (type === 'invalid')
    reader.unexpected(
      node,
      'A comma must follow a quoted value. If the quotes are part of the text, quote all of it and double them: "a ""b"" c".',
    );
  const text = reader.failures === failures ? reader.unquote(node) : reader.textOf(node);
  return { kind: reader.failures === failures ? 'quoted' : 'broken', start, end, text };
}

export function readBareText(reader: Reader, node: Span): string {
  const text = reader.textOf(node);
  const glued = text.includes('//') ? text.search(GLUED_COMMENT) : -1;
  if (glued >= 0) {
    const span = { start: node.start + glued + 1, end: node.end };
    reader.warn(
      'not-a-comment',
      span,
      `${show(reader.textOf(span))} is part of the value, not a comment.`,
      'Put a space after // for a comment, or quote the value to keep it.',
    );
  }
  return text;
}

/** The grammar lets a bare default or enum value hold a pipe, so that the error can name it. */
export function refusePipe(reader: Reader, value: ValueNode): void {
  if (value.kind !== 'bare' || !value.text.includes('|')) return;
  reader.fail('syntax', value, 'A bare value cannot hold "|".', {
    hint: 'Separate values with commas, or put this one in quotes.',
  });
}

function emptyValue(start: number, end: number): Scalar {
  return { kind: 'empty', start, end, text: '' };
}

/**
 * Reads the values in a region, with an empty one wherever commas have nothing between them.
 * Only spaces and commas lie between the nodes.
 */
export function readSeparated<Value extends Span>(
  reader: Reader,
  region: Span,
  read: (reader: Reader, node: SyntaxNode) => Value,
): (Value | Scalar)[] {
  const values: (Value | Scalar)[] = [];
  let slotStart = region.start;
  let slotIsFilled = false;
  let position = region.start;
  for (;;) {
    const node = reader.next(region);
    for (const gapEnd = node?.start ?? region.end; position < gapEnd; position++) {
      if (reader.text[position] !== ',') continue;
      if (!slotIsFilled) values.push(emptyValue(slotStart, position));
      slotStart = position + 1;
      slotIsFilled = false;
    }
    if (!node) break;
    const value = read(reader, node);
    // A second node in a slot is invalid text after a quoted value.
    if (slotIsFilled) values[values.length - 1] = { kind: 'broken', start: slotStart, end: node.end, text: '' };
    else values.push(value);
    slotIsFilled = true;
    position = node.end;
  }
  if (!slotIsFilled) values.push(emptyValue(slotStart, region.end));
  return values;
}

function readBracketed(reader: Reader, node: SyntaxNode): Bracketed | Scalar {
  const { start, end } = node;
  const { failures } = reader;
  const hasTail = node.type === 'bracketed_text';
  const brackets = (hasTail ? reader.next(node) : undefined) ?? node;
  const items = readSeparated(reader, { start: brackets.start + 1, end: brackets.end - 1 }, readListItem);
  const tail = reader.next(node);
  if (tail) readBareText(reader, { start: brackets.end, end: tail.end });
  const text = reader.textOf(node);
  if (reader.failures !== failures) return { kind: 'broken', start, end, text };
  const [only] = items;
  const isLink = !hasTail && items.length === 1 && (brackets.type === 'link' || only?.kind === 'quoted');
  const link: Name | undefined =
    only && isLink ? { start: only.start, end: only.end, text: normalize(only.text) } : undefined;
  return { kind: 'bracketed', start, end, text, items, hasTail, link };
}

function readListItem(reader: Reader, node: SyntaxNode): Scalar {
  return node.type === 'capture_name'
    ? { kind: 'bare', start: node.start, end: node.end, text: reader.textOf(node) }
    : readScalar(reader, node);
}
