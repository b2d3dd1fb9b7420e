import type {
  FieldNode,
  GroupUse,
  Member,
  MembersDeclaration,
  ReferenceNode,
  TypeNode,
  ValueNode,
} from '../declarations';
import type { SyntaxNode } from '../parser';
import type { Span } from '../problem';
import { habitDetails } from './habit-hints';
import type { Reader } from './reader';
import { readValue, refusePipe } from './values';

const FIELD_SHAPE =
  'A field is a name, a type or reference, [], the marks ! and ^, then =default, in that order. Commas separate fields.';

export function readMembers(reader: Reader, node: SyntaxNode, kind: MembersDeclaration['kind']): MembersDeclaration {
  const name = reader.leadingName(node);
  const members: Member[] = [];
  const noKey = readNoKey(reader, node, members);
  for (let child = reader.next(node); child; child = reader.next(node)) {
    if (child.type === 'compound_key') readCompoundKey(reader, child, members);
    else if (child.type === 'group_use') members.push(readGroupUse(reader, child));
    else if (child.type !== 'comment') members.push(readField(reader, child, false));
  }
  if (members.length === 0) {
    reader.fail(`empty-${kind}`, name, `This ${kind} has no fields.`, {
      hint: `List them after the ${kind === 'table' ? '>, the key first: Id%, Name' : '=.'}`,
    });
  }
  return { kind, start: node.start, end: node.end, name, noKey, members, problems: reader.flush() };
}

/** A dash with more text in its item, as in `-Id`, is a broken field. */
function readNoKey(reader: Reader, table: SyntaxNode, members: Member[]): Span | undefined {
  const dash = reader.take(table, 'no_key');
  if (!dash) return undefined;
  const comma = reader.textOf(table).indexOf(',', dash.end - table.start);
  const rest = reader.take({ start: dash.end, end: comma < 0 ? table.end : table.start + comma }, 'invalid');
  if (!rest) return { start: dash.start, end: dash.end };
  members.push(readField(reader, { ...rest, start: dash.start }, false));
  return undefined;
}

function readCompoundKey(reader: Reader, node: SyntaxNode, members: Member[]): void {
  const parts: FieldNode[] = [];
  let pluses = 0;
  let position = node.start;
  for (let child = reader.next(node); ; child = reader.next(node)) {
    pluses += reader.text.slice(position, child?.start ?? node.end).split('+').length - 1;
    if (!child) break;
    parts.push(readField(reader, child, parts.length > 0));
    position = child.end;
  }
  const isWhole = pluses < parts.length;
  if (!isWhole)
    reader.fail('syntax', node, 'A field must follow each + of a compound key.', {
      hint: 'For example: {User + {Course',
    });
  for (const part of parts) {
    part.broken ||= !isWhole;
    members.push(part);
  }
}

function readGroupUse(reader: Reader, node: SyntaxNode): GroupUse {
  const name = reader.takeName(node, 'group_name');
  const rest = reader.next(node);
  if (rest) reader.unexpected(rest, "A group's name stands alone after the dots: ...Audit");
  else if (!name)
    reader.fail('syntax', node, "A group's name must follow the dots.", { hint: 'For example: ...Audit' });
  return { kind: 'use', start: node.start, end: node.end, name: rest ? undefined : name };
}

function readField(reader: Reader, node: SyntaxNode, joined: boolean): FieldNode {
  const { failures } = reader;
  const field: FieldNode = {
    kind: 'field',
    start: node.start,
    end: node.end,
    name: undefined,
    type: undefined,
    reference: undefined,
    array: false,
    required: false,
    unique: false,
    default: undefined,
    joined,
    broken: false,
  };
  if (node.type === 'invalid') refuseText(reader, node, field);
  for (let part = reader.next(node); part; part = reader.next(node)) {
    switch (part.type) {
      case 'field_name':
        field.name = reader.name(part);
        break;
      case 'type_suffix':
        field.type = typeNode('suffix', part, reader.textOf(part), undefined);
        break;
      case 'named_type':
        field.type = readNamedType(reader, part, node);
        break;
      case 'parent_reference':
        field.reference = readReference(reader, part, 'parent');
        break;
      case 'lookup_reference':
        field.reference = readReference(reader, part, 'lookup');
        break;
      case 'array_suffix':
        field.array = true;
        break;
      case 'required_mark':
        field.required = true;
        break;
      case 'unique_mark':
        field.unique = true;
        break;
      case 'default_value':
        field.default = readDefault(reader, part);
        break;
      default:
        refuseText(reader, part, field);
    }
  }
  field.broken = reader.failures !== failures;
  return field;
}

function refuseText(reader: Reader, node: SyntaxNode, field: FieldNode): void {
  const text = reader.textOf(node);
  if (text.startsWith('"') && !text.includes('"', 1)) reader.unclosedQuote(node);
  else reader.unexpected(node, hintFor(reader, text, field), habitDetails(reader.text, node, field));
}

function hintFor(reader: Reader, text: string, field: FieldNode): string {
  if (/^[;；，\t]/.test(text)) return 'Separate fields with commas.';
  if (text.startsWith('}')) return 'A { is never closed in CTS: write {Author.Id';
  if (/^-\s*$/.test(text)) return 'A - says that a table has no key, and only as its first member: Log> -, Line';
  if (field.type?.kind === 'named' && field.type.text.includes(' ') && /^[:%$#@?*]/.test(text))
    return 'Separate fields with commas.';
  if (text.startsWith(',')) return 'There is no field between these commas.';
  const startsLine = /[\r\n]\s*$/.test(reader.text.slice(Math.max(0, field.start - 80), field.start));
  const marker = reader.text[field.name?.end ?? -1] ?? '';
  if (startsLine && (/[>&?@]/.test(marker) || reader.text[field.start] === '|')) {
    return 'The line above ends in a comma, so this indented line continues its fields. If it is a declaration, remove that comma.';
  }
  if (field.type?.text === '#' && /\s/.test(reader.text.charAt(field.type.start - 1)))
    return 'After fields, a comment starts with //.';
  if (field.name && !field.type && !field.reference && /^[\p{L}\p{Nd}'.-]/u.test(text)) {
    return 'Separate fields with commas. A name with spaces or punctuation needs quotes: "Unit Price"';
  }
  return FIELD_SHAPE;
}

function typeNode(
  kind: TypeNode['kind'],
  { start, end }: Span,
  text: string,
  typeArguments: string | undefined,
): TypeNode {
  return { kind, start, end, text, arguments: typeArguments };
}

function readNamedType(reader: Reader, node: SyntaxNode, field: Span): TypeNode {
  const name = reader.next(node);
  if (name?.type === 'native_type') return typeNode('native', node, reader.unquote(name), undefined);
  if (!name)
    reader.fail('syntax', { start: node.start, end: field.end }, "A type's name must follow the colon.", {
      hint: 'For example: Starts:date, or Address:"inet"',
    });
  let text = name ? reader.textOf(name) : '';
  let typeArguments: string | undefined;
  let position = name?.end ?? node.end;
  for (let part = reader.next(node); ; part = reader.next(node)) {
    const hasDot = reader.text.slice(position, part?.start ?? node.end).includes('.');
    if (hasDot && part?.type !== 'builtin_type')
      reader.fail('syntax', node, "A type's name must follow the dot.", { hint: 'For example: Address:auth.email' });
    if (!part) return typeNode('named', node, text, typeArguments);
    if (part.type === 'type_arguments') typeArguments = reader.textOf(part).slice(1, -1);
    else text += (hasDot ? '.' : ' ') + reader.textOf(part);
    position = part.end;
  }
}

function readReference(reader: Reader, node: SyntaxNode, kind: ReferenceNode['kind']): ReferenceNode {
  const target = reader.takeName(node, kind === 'parent' ? 'table_name' : 'type_name');
  const field = reader.takeName(node, 'field_name');
  if (!target) {
    const [expected, example] = kind === 'parent' ? ['A table', '{Author.Id'] : ['A table or an enum', '~Book.Id'];
    reader.fail('syntax', node, `${expected} must follow the ${reader.textOf(node)}.`, {
      hint: `For example: ${example}`,
    });
  } else if (!field && target.end < node.end) {
    reader.fail('syntax', node, "A field's name must follow the dot.", {
      hint: "Leave the dot out to refer to the table's key.",
    });
  }
  return { kind, start: node.start, end: node.end, target, field };
}

function readDefault(reader: Reader, node: SyntaxNode): ValueNode | undefined {
  const child = reader.next(node);
  if (!child) {
    reader.fail('syntax', node, 'A value must follow the =.', { hint: 'Write ="" for the empty string.' });
    return undefined;
  }
  const value = readValue(reader, child);
  const rest = reader.next(node);
  if (rest) reader.unexpected(rest, FIELD_SHAPE);
  refusePipe(reader, value);
  if (value.kind !== 'quoted' && /[!^]$/.test(value.text)) {
    reader.fail('mark-after-default', value, 'The marks ! and ^ go before the default.', {
      hint: 'Write Name!=value, or quote the value if it really ends so.',
    });
  }
  return value;
}
