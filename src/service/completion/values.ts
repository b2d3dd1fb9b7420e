import { CompletionItemKind } from 'vscode-languageserver';
import { writtenType } from '../../schema/fields/written-type';
import type { FieldType } from '../../schema/model';
import { takesLinks } from '../../schema/records/links';
import { capturedAt } from '../../schema/records/links';
import { tableNamed, type EnumSymbol, type FieldSymbol, type Scope } from '../../schema/symbols';
import { behaviourOf } from '../../schema/types/sql-type';
import { takesNow } from '../../schema/types/traits';
import type { FieldNode, RecordDeclaration } from '../../syntax/declarations';
import type { Span } from '../../syntax/problem';
import { spellName } from '../../syntax/quoting';
import { touches } from '../spans';
import { spellEnumValue } from '../enum-values';
import { fieldOfSlot, slotAt } from '../record-slots';
import { keywordChoices, nodeAt, wordOr, type Choice, type Cursor, type Offer } from './offer';

const SCALARS = ['text', 'number', 'string', 'unclosed_string', 'capture_name'];
const LONGEST_DETAIL = 60;

export function inRecord(cursor: Cursor, record: RecordDeclaration): Offer | undefined {
  const { scope, offset } = cursor;
  const table = tableNamed(scope, record.name);
  const slot = slotAt(scope.text, record, offset);
  const value = slot === undefined ? undefined : record.values[slot];
  const field = table && slot !== undefined ? fieldOfSlot(table, slot) : undefined;
  if (!field || !value) return undefined;
  const literals = literalChoices(field.enum, field.model?.type);
  if (field.node.array) return inList(cursor, literals);
  const isOpen = nodeAt(cursor, 'unclosed_list', 'unclosed_string') !== undefined;
  if (value.kind !== 'empty' && !touches(value, offset)) return undefined;
  // An open bracket or quote has swallowed the rest of the line, which must stay.
  const span =
    value.kind === 'empty' ? wordOr(undefined, offset) : isOpen ? { start: value.start, end: offset } : value;
  const isBracketed = span.end > span.start && scope.text[span.start] === '[';
  const links = takesLinks(field) ? linkChoices(scope, record, field, isBracketed) : [];
  return { span, choices: [...(isBracketed ? [] : literals), ...links] };
}

/** A field whose default is still missing is broken and has no model, so this goes by what is written. */
export function inDefault(cursor: Cursor, node: FieldNode, field: FieldSymbol | undefined): Offer | undefined {
  const { scope } = cursor;
  const target = node.reference?.target && scope.types.get(node.reference.target.text);
  const type = node.type && writtenType({ ...scope, problems: [] }, node.type);
  const choices = literalChoices(target?.kind === 'enum' ? target : field?.enum, type);
  if (node.array) return inList(cursor, choices);
  return { span: scalarAt(cursor), choices: type && takesNow(type) ? keywordChoices(['now']) : choices };
}

function inList(cursor: Cursor, choices: Choice[]): Offer | undefined {
  const { offset, nodes } = cursor;
  const list = nodes.findLast(({ type, start }) => /^(link|list|unclosed_list)$/.test(type) && start < offset);
  const isInside = list && (list.type === 'unclosed_list' || offset < list.end);
  if (!isInside && touches(list, offset)) return undefined;
  return {
    span: scalarAt(cursor),
    choices: isInside
      ? choices
      : choices.map((choice) => ({ ...choice, text: `[${choice.label}]`, filter: choice.label })),
  };
}

function scalarAt(cursor: Cursor): Span {
  const node = nodeAt(cursor, ...SCALARS);
  return node?.type === 'unclosed_string' ? { start: node.start, end: cursor.offset } : wordOr(node, cursor.offset);
}

function literalChoices(enumeration: EnumSymbol | undefined, type: FieldType | undefined): Choice[] {
  if (!enumeration) return type && behaviourOf(type).kind === 'boolean' ? keywordChoices(['true', 'false']) : [];
  const { name, values } = enumeration.model;
  return values.map((value) => ({ label: spellEnumValue(value), kind: CompletionItemKind.EnumMember, detail: name }));
}

/** The captures that mean, on this line, a record which the field can take. */
function linkChoices(scope: Scope, record: RecordDeclaration, field: FieldSymbol, isBracketed: boolean): Choice[] {
  // A plain integer takes a link too, but mostly takes a number.
  const targets = [field.target ?? [], field.foreignParts ?? []].flat();
  if (targets.length === 0 && !isBracketed) return [];
  return [...scope.captures.keys()].flatMap((name) => {
    const captured = capturedAt(scope, name, record.start);
    const table = captured?.table;
    const key = table?.key[0]?.model;
    const fits =
      targets.length > 0
        ? targets.some(({ owner }) => owner === table)
        : table?.key.length === 1 && key && behaviourOf(key.type).kind === 'integer';
    if (!captured || !fits) return [];
    const { start, end, capture } = captured.declaration;
    const label = `[${spellName(name)}]`;
    const detail = scope.text.slice(start, Math.min(capture?.start ?? end, start + LONGEST_DETAIL)).toWellFormed();
    return { label, kind: CompletionItemKind.Variable, filter: isBracketed ? label : name, detail };
  });
}
