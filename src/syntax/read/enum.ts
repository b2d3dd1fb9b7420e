import type { EnumDeclaration, Scalar } from '../declarations';
import type { SyntaxNode } from '../parser';
import type { Reader } from './reader';
import { readScalar, refusePipe } from './values';

export function readEnum(reader: Reader, node: SyntaxNode): EnumDeclaration {
  const name = reader.leadingName(node);
  const values: Scalar[] = [];
  const swallowed: string[] = [];
  const { failures } = reader;
  for (let child = reader.next(node); child; child = reader.next(node)) {
    if (child.type === 'misplaced_declaration') {
      swallowed.push(reader.textOf(child).split(/[>?=]/, 1).join('').trim());
      reader.fail(
        'misplaced-declaration',
        child,
        'This looks like a declaration or a comment, but it continues the enum above, which ends in a comma.',
        {
          hint: 'Remove that comma, or put this in quotes if it is a value.',
        },
      );
    } else if (child.type === 'invalid' && reader.text[child.start] === ',') {
      reader.unexpected(child, 'There is no value between these commas.');
    } else if (child.type !== 'comment') {
      values.push(checkValue(reader, readScalar(reader, child)));
    }
  }
  if (values.length === 0 && reader.failures === failures) {
    reader.fail('empty-enum', name, 'This enum has no values.', {
      hint: 'List them after the ?. If this is a boolean field, end the line above with a comma.',
    });
  }
  return { kind: 'enum', start: node.start, end: node.end, name, values, swallowed, problems: reader.flush() };
}

function checkValue(reader: Reader, value: Scalar): Scalar {
  if (value.kind !== 'bare') return value;
  refusePipe(reader, value);
  if (value.text.startsWith('=')) {
    reader.fail('missing-comma', value, 'A bare enum value cannot start with "=".', {
      hint: 'If this is a boolean field with a default, end the line above with a comma. Otherwise put the value in quotes.',
    });
  } else if (value.text.startsWith('[') && !value.text.includes(']')) {
    reader.fail('unclosed-bracket', value, 'This [ never closes within its value.', {
      hint: "An enum's values need no brackets around them. Quote a value that starts with one.",
    });
  }
  return value;
}
