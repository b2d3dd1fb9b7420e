import { attempt, ClauseError } from '../../schema/clauses/cursor';
import { readForeignKey } from '../../schema/clauses/foreign-key-clause';
import { sourceOf } from '../../schema/clauses/source';
import { fieldCalled } from '../../schema/mentions';
import { fieldAt, positionOf, tableNamed, type EnumSymbol, type FieldSymbol, type Scope } from '../../schema/symbols';
import { isBroken, type Declaration, type FieldNode, type Name, type ValueNode } from '../../syntax/declarations';
import { lineEndOf } from '../../syntax/format';
import { endOfLine, startOfLine } from '../../syntax/lines';
import { show, type Fix, type Span } from '../../syntax/problem';
import { normalize, spellName } from '../../syntax/quoting';
import { spellEnumValue } from '../enum-values';
import { mentionsInValue } from '../mentions';
import type { OpenSchema } from '../open-schema';
import { touches } from '../spans';
import { ownerOf, ownFields } from '../symbols';

// The fixes that declare what a line names but the schema lacks.

function fieldNodesOf(declaration: Declaration): FieldNode[] {
  const members = declaration.kind === 'table' || declaration.kind === 'group' ? declaration.members : [];
  return members.filter((member) => member.kind === 'field');
}

/** With the values that the schema already gives the field. */
export function createEnum(schema: OpenSchema, declaration: Declaration, span: Span): Fix[] {
  const node = fieldNodesOf(declaration).find(({ reference }) => reference?.target?.start === span.start);
  const name = node?.reference?.target?.text;
  if (name === undefined) return [];
  const values = [...new Set(valuesGivenFor(schema.scope, name))].map(spellEnumValue).join(', ') || 'value';
  return [newLine(schema, declaration, 'enum', name, `${spellName(name)}? ${values}`)];
}

function* valuesGivenFor(scope: Scope, enumName: string): Generator<string> {
  for (const owner of scope.tables.concat(scope.allGroups)) {
    for (const field of owner.fields) {
      const { node } = field;
      if (node.reference?.target?.text !== enumName) continue;
      const position = positionOf(field);
      for (const value of [node.default, ...owner.records.map(({ declaration }) => declaration.values[position])]) {
        for (const item of itemsOf(value, node))
          if (item.kind === 'bare' || item.kind === 'quoted') yield normalize(item.text);
      }
    }
  }
}

function itemsOf(value: ValueNode | undefined, { array }: FieldNode): readonly ValueNode[] {
  return value?.kind === 'bracketed' && array ? value.items : value ? [value] : [];
}

/** With the fields that the schema already names, and enough of them for its records. */
export function createTable(schema: OpenSchema, declaration: Declaration, span: Span): Fix[] {
  const { scope } = schema;
  const name = tableNamesIn(scope, declaration).find(({ start }) => start === span.start)?.text;
  if (name === undefined || scope.groups.has(name)) return [];
  const fields = new Map([['Id', '%']]);
  let mostValues = 1;
  for (const other of scope.declarations) {
    if (other.kind === 'record' && other.name.text === name) mostValues = Math.max(mostValues, other.values.length);
    for (const [field, marks] of fieldsNamedIn(scope, other, name))
      if (field !== 'Id' || marks.startsWith(':')) fields.set(field, marks || (fields.get(field) ?? ''));
  }
  if (fields.size <= mostValues && !fields.has('Name')) fields.set('Name', '');
  for (let number = fields.size; fields.size <= mostValues; number++)
    if (!fields.has(`Field${number}`)) fields.set(`Field${number}`, '');
  const members = Array.from(fields, ([field, marks]) => spellName(field) + marks);
  return [newLine(schema, declaration, 'table', name, `${spellName(name)}> ${members.join(', ')}`)];
}

function tableNamesIn(scope: Scope, declaration: Declaration): Name[] {
  if (declaration.kind === 'record' || declaration.kind === 'display') return [declaration.name];
  if (declaration.kind !== 'annotation')
    return fieldNodesOf(declaration).flatMap(({ reference }) => reference?.target ?? []);
  const clause = foreignKeyIn(scope, declaration);
  return clause ? [clause.table] : declaration.field && declaration.target ? [declaration.target] : [];
}

/** Each with its type and marks. */
function fieldsNamedIn(scope: Scope, declaration: Declaration, table: string): (readonly [string, string])[] {
  if (declaration.kind !== 'annotation')
    return fieldNodesOf(declaration).flatMap(({ reference }) =>
      reference?.target?.text === table && reference.field ? [[reference.field.text, '^'] as const] : [],
    );
  if (declaration.target?.text === table && declaration.field) return [[declaration.field.text, '']];
  const clause = foreignKeyIn(scope, declaration);
  const owner = tableNamed(scope, declaration.target);
  if (clause?.table.text !== table || !owner) return [];
  return (clause.targetFields ?? [{ text: 'Id' }]).map(({ text }, index) => {
    const word = clause.fields[index];
    return [text, typeTextOf(scope, word && fieldCalled(owner, word))];
  });
}

function foreignKeyIn(scope: Scope, declaration: Declaration): ReturnType<typeof readForeignKey> | undefined {
  if (declaration.kind !== 'annotation' || declaration.name.text !== 'foreignKey' || !declaration.value)
    return undefined;
  const clause = tableNamed(scope, declaration.target) && attempt(readForeignKey, sourceOf(declaration.value));
  return clause instanceof ClauseError ? undefined : clause;
}

function typeTextOf({ text }: Scope, field: FieldSymbol | undefined): string {
  const type = (field?.target ?? field)?.node.type;
  return type ? text.slice(type.start, type.end) : '';
}

/** Goes after the last one of its kind above, in the same file. */
function newLine(schema: OpenSchema, use: Declaration, kind: 'enum' | 'table', name: string, line: string): Fix {
  const { text } = schema;
  const file = schema.fileAt(use.start);
  const above = file.document.declarations.findLast((other) => other.kind === kind && other.start < use.start);
  const at = above && !isBroken(above) ? endOfLine(text, above.end) : startOfLine(text, use.start);
  const lineEnd = lineEndOf(file.text);
  return {
    title: `Create the ${kind} ${show(name)}`,
    span: { start: at, end: at },
    text: above && !isBroken(above) ? lineEnd + line : line + lineEnd,
  };
}

export function addEnumValue(scope: Scope, declaration: Declaration, span: Span): Fix[] {
  const { owner, value } = missingValueAt(scope, declaration, span) ?? {};
  const last = owner?.declaration.values.at(-1);
  if (!owner || !last || value === undefined || isBroken(owner.declaration)) return [];
  const title = `Add ${show(value)} to the enum ${show(owner.model.name)}`;
  return [{ title, span: { start: last.end, end: last.end }, text: `, ${spellEnumValue(value)}` }];
}

function missingValueAt(
  scope: Scope,
  declaration: Declaration,
  { start }: Span,
): { owner: EnumSymbol; value: string } | undefined {
  if (declaration.kind === 'annotation') {
    const { symbol, value } = mentionsInValue(scope, declaration).find(({ span }) => span.start === start) ?? {};
    return symbol?.kind === 'enum' && value !== undefined ? { owner: symbol, value } : undefined;
  }
  for (const [field, value] of valuesIn(scope, declaration)) {
    const item = field && itemsOf(value, field.node).findLast((candidate) => touches(candidate, start));
    if (field?.enum && (item?.kind === 'bare' || item?.kind === 'quoted'))
      return { owner: field.enum, value: item.text };
  }
  return undefined;
}

function valuesIn(scope: Scope, declaration: Declaration): [FieldSymbol | undefined, ValueNode | undefined][] {
  if (declaration.kind === 'record') {
    const table = tableNamed(scope, declaration.name);
    return declaration.values.map((value, position) => [table && fieldAt(table, position), value]);
  }
  const owner = declaration.kind === 'table' || declaration.kind === 'group' ? ownerOf(scope, declaration) : undefined;
  return owner ? [...ownFields(owner).values()].map((field) => [field, field.node.default]) : [];
}
