import type { CaptureNode, RecordDeclaration } from '../declarations';
import type { SyntaxNode } from '../parser';
import type { Reader } from './reader';
import { readSeparated, readValue } from './values';

export function readRecord(reader: Reader, node: SyntaxNode): RecordDeclaration {
  const name = reader.leadingName(node);
  const start = reader.text.indexOf('+', name.end) + 1;
  const captureNode = reader.peek(node, 'capture');
  const values = readSeparated(reader, { start, end: captureNode?.start ?? node.end }, readValue);
  const capture = reader.next(node);
  return {
    kind: 'record',
    start: node.start,
    end: node.end,
    name,
    values,
    capture: capture && readCapture(reader, capture),
    problems: reader.flush(),
  };
}

function readCapture(reader: Reader, node: SyntaxNode): CaptureNode {
  const name = reader.takeName(node, 'capture_name');
  const key = reader.take(node, 'key_value');
  const rest = reader.next(node);
  if (rest) reader.unexpected(rest, 'After | comes only a name, =key, or both. Put a value that holds a | in quotes.');
  else if (!key && node.end > (name?.end ?? node.start + 1))
    reader.fail('syntax', node, 'A key must follow the =.', { hint: 'For example: |=42' });
  return {
    start: node.start,
    end: node.end,
    name,
    key: key && { kind: 'bare', start: key.start, end: key.end, text: reader.textOf(key) },
  };
}
