import type { DisplayDeclaration, FormatNode, Name, Placeholder } from '../declarations';
import type { SyntaxNode } from '../parser';
import { normalize, unescape } from '../quoting';
import type { Reader } from './reader';

const HINT = 'A display format is one quoted text: Book& "{Title} by {Author.Name}"';

export function readDisplay(reader: Reader, node: SyntaxNode): DisplayDeclaration {
  const name = reader.leadingName(node);
  const formatNode = reader.take(node, 'format_string');
  const format = formatNode && readFormat(reader, formatNode);
  const rest = reader.next(node);
  reader.skipChildren(node);
  if (rest?.type === 'unclosed_string') reader.unclosedQuote(rest);
  else if (rest) reader.unexpected(rest, HINT);
  else if (!format) reader.fail('syntax', node, 'A format must follow the &.', { hint: HINT });
  return { kind: 'display', start: node.start, end: node.end, name, format, problems: reader.flush() };
}

function readFormat(reader: Reader, node: SyntaxNode): FormatNode {
  const placeholders: Placeholder[] = [];
  for (let child = reader.next(node); child; child = reader.next(node)) {
    if (child.type === 'placeholder') placeholders.push(readPlaceholder(reader, child));
  }
  return { start: node.start, end: node.end, text: reader.unquote(node), placeholders };
}

function readPlaceholder(reader: Reader, node: SyntaxNode): Placeholder {
  const steps: Name[] = [];
  let expectedStart = node.start + 1;
  let whole = reader.text[node.end - 1] === '}';
  for (let step = reader.next(node); step; step = reader.next(node)) {
    whole &&= step.start === expectedStart;
    expectedStart = step.end + 1;
    steps.push(readStep(reader, step));
  }
  return { start: node.start, end: node.end, steps, whole: whole && steps.length > 0 && expectedStart === node.end };
}

/** A step needs no quotes of its own, even with spaces in it, but may have them. */
function readStep(reader: Reader, node: SyntaxNode): Name {
  const typed = reader.textOf(node);
  const start = node.end - typed.trimStart().length;
  const text = unescape(typed.trim());
  const isQuoted = text.length > 1 && text.startsWith('"') && text.endsWith('"');
  return { start, end: start + typed.trim().length, text: normalize(isQuoted ? text.slice(1, -1) : text) };
}
