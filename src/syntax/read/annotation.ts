import type { AnnotationDeclaration, AnnotationValue, Name } from '../declarations';
import type { SyntaxNode } from '../parser';
import { normalize, unescape } from '../quoting';
import type { Reader } from './reader';
import { readBareText } from './values';

export function readAnnotation(reader: Reader, node: SyntaxNode): AnnotationDeclaration {
  const target = reader.takeName(node, 'type_name');
  const field = reader.takeName(node, 'field_name');
  const name = reader.leadingName(node);
  const { failures } = reader;
  const valueNode = reader.next(node);
  const value = valueNode && readAnnotationValue(reader, valueNode);
  const hint = 'If this is a time field, end the line above with a comma.';
  if (!value) reader.fail('syntax', node, 'A value must follow the @.', { hint });
  else if (value.text.startsWith(','))
    reader.fail('missing-comma', value, "An annotation's value cannot start with a comma.", { hint });
  return {
    kind: 'annotation',
    start: node.start,
    end: node.end,
    target,
    field,
    name,
    value: reader.failures === failures ? value : undefined,
    problems: reader.flush(),
  };
}

function readAnnotationValue(reader: Reader, node: SyntaxNode): AnnotationValue {
  const pieces: SyntaxNode[] = [];
  for (let piece = reader.next(node); piece; piece = reader.next(node)) {
    pieces.push(piece);
    reader.skipChildren(piece);
  }
  const [first] = pieces;
  const isWhole = first?.start === node.start && first.end === node.end;
  if (isWhole && first.type === 'unclosed_string') {
    reader.warn(
      'unclosed-quote',
      node,
      'This quote never closes, so it is part of the text.',
      'End it with " on the same line.',
    );
  }
  const isProse = node.type !== 'json' && pieces.every((piece) => piece.type === 'text' || piece.type === 'number');
  return {
    start: node.start,
    end: node.end,
    text: isProse ? readBareText(reader, node) : reader.textOf(node),
    quoted: isWhole && first.type === 'string' ? reader.unquote(first) : undefined,
    names: readNames(reader, node, pieces),
  };
}

/** Reads `A, "B c"` or the JSON list `["A", "B c"]`. */
function readNames(reader: Reader, node: SyntaxNode, pieces: readonly SyntaxNode[]): Name[] | undefined {
  const between = [...pieces, { start: node.end }].map(({ start }, index) =>
    reader.text.slice(pieces[index - 1]?.end ?? node.start, start).trim(),
  );
  const [open, close] = [between.shift(), between.pop()];
  const isEnclosed = node.type === 'json' ? open === '[' && close === ']' : open === '' && close === '';
  if (!isEnclosed || between.some((gap) => gap !== ',') || pieces.some((piece) => piece.type === 'unclosed_string'))
    return undefined;
  return pieces.map(({ type, start, end }) => {
    // Most values are not lists of names, so a bad escape is no error here.
    const text = type === 'string' ? unescape(reader.text.slice(start + 1, end - 1)) : reader.text.slice(start, end);
    return { start, end, text: normalize(text) };
  });
}
