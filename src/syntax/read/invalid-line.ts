import type { InvalidLine, Name } from '../declarations';
import type { SyntaxNode } from '../parser';
import type { Reader } from './reader';

const MARKERS =
  'Start with a name and a marker: > for a table, ? an enum, + a record, = a field group, @ an annotation, & a display format. An SQL line starts with |, and a comment with // or #.';

export function readInvalidLine(reader: Reader, node: SyntaxNode): InvalidLine {
  const path: Name[] = [];
  let rest = '';
  for (let child = reader.next(node); child; child = reader.next(node)) {
    if (child.type === 'invalid') rest = reader.textOf(child);
    else path.push(reader.name(child));
  }
  const span = { start: node.start, end: node.start + reader.textOf(node).trimEnd().length };
  reader.fail('syntax', span, 'This line is not a declaration.', { hint: hintFor(path, rest) });
  return { kind: 'invalid', start: node.start, end: node.end, path, problems: reader.flush() };
}

function hintFor(path: readonly Name[], rest: string): string {
  if (/^(--|\/\*)/.test(rest)) return 'A comment starts with // or #.';
  if (/^[＞？＋＠＆＝]/.test(rest)) return 'The marker is a full-width character. Type the ASCII one.';
  if (/^[“‘„]/.test(rest)) return 'Quote a name with straight double quotes: "Order Details"';
  if (path.length === 1 && /^[\p{L}\p{Nd} -]+[>?+]/u.test(rest))
    return 'A name with spaces or punctuation needs quotes: "Order Details"';
  if (path.length < 2 && /^[,{~%$#*!^:[]|^\.\.\./.test(rest))
    return 'To continue a table or an enum, end the line above with a comma and indent this one.';
  return MARKERS;
}
