import type { AnnotationSymbol, EnumSymbol, FieldSymbol, Scope, TypeSymbol } from '../../schema/symbols';
import { isVersion2 } from '../../schema/version';
import { lineEndOf, type Edit } from '../../syntax/format';
import { endOfLine } from '../../syntax/lines';
import { normalize, quote, spellName } from '../../syntax/quoting';
import type { OpenSchema } from '../open-schema';
import { declaringSpan, nameOf, type Entity, type EnumValue } from '../symbols';

/** What has a name in the database. A group's field is one for each table that uses it. */
export type Stored = TypeSymbol | FieldSymbol | EnumValue;

type Naming = (entity: Entity) => string;

/** The entity in each place where the database has it. External tables are never migrated. */
export function storedAs({ tables }: Scope, entity: Entity): Stored[] {
  if (entity.kind === 'capture') return [];
  if (entity.kind === 'enum' || entity.kind === 'value') return [entity];
  return tables
    .filter(({ model }) => !model.external)
    .flatMap((table) => (entity.kind === 'table' ? [table] : table.fields) as Stored[])
    .filter((each) => declaringSpan(each) === declaringSpan(entity));
}

/** The name that its `was@` gives. */
export function hintOf(item: Stored): string | undefined {
  if (item.kind !== 'value') return item.model?.was;
  return item.owner.model.renamedValues?.find(({ value }) => normalize(value) === normalize(nameOf(item)))?.was;
}

/** A line below a declaration. */
export function lineBelow(schema: OpenSchema, { declaration }: TypeSymbol, line: string): Edit {
  const at = endOfLine(schema.text, declaration.end);
  return { span: { start: at, end: at }, text: lineEndOf(schema.fileAt(at).text) + line };
}

/** The table or the group in which a field is written. */
export function declarerOf({ allGroups }: Scope, { node, owner }: FieldSymbol): TypeSymbol {
  return allGroups.find(({ declaration }) => declaration.members.includes(node)) ?? owner;
}

/** The edits that give each item this earlier name. One that is its name anyway needs no hint. */
export function hintEdits(schema: OpenSchema, earlier: ReadonlyMap<Stored, string>, naming: Naming = nameOf): Edit[] {
  const edits: Edit[] = [];
  const add = (type: TypeSymbol, item: Stored, was: string): number => {
    const path = (item.kind === 'field' ? [type, item] : [type]).map((part) => spellName(naming(part))).join('.');
    return edits.push(lineBelow(schema, type, `${path}.was@ ${spellHint(was)}`));
  };
  // The fields of a group share a line, unless their tables had different names for them.
  const shared = new Map<object, string | undefined>();
  const renamedFirst = [...earlier].sort(([a, x], [b, y]) => Number(x === naming(a)) - Number(y === naming(b)));
  for (const [item, was] of renamedFirst) {
    if (item.kind === 'value') {
      edits.push(...valueEdits(schema, item, naming(item), was));
      continue;
    }
    const wanted = was === naming(item) ? undefined : was;
    const line = hintLinesOf(item).find((each) => !entriesOf(each));
    const home = item.kind === 'field' ? homeOf(schema.scope, item) : item;
    const key = line?.declaration ?? (item.kind === 'field' && home !== item.owner ? item.node : item);
    if (shared.has(key)) {
      if (shared.get(key) !== wanted && item.kind === 'field') add(item.owner, item, was);
      continue;
    }
    shared.set(key, wanted);
    if (wanted === undefined) edits.push(...(line ? [removal(schema, line)] : []));
    else if (!line) add(home, item, wanted);
    else if (hintOf(item) !== wanted) edits.push({ span: line.span, text: spellHint(wanted) });
  }
  return edits;
}

/** Only version 2 annotates a group's field, and a table of the group's name would take the annotation. */
function homeOf(scope: Scope, field: FieldSymbol): TypeSymbol {
  const declarer = declarerOf(scope, field);
  return isVersion2(scope) && !scope.types.has(nameOf(declarer)) ? declarer : field.owner;
}

function valueEdits(schema: OpenSchema, item: EnumValue, name: string, was: string): Edit[] {
  const entry: [string, string][] = name === was ? [] : [[name, was]];
  const isOwn = ([value]: [string, unknown]): boolean => normalize(value) === normalize(nameOf(item));
  const lines = hintLinesOf(item.owner).filter(entriesOf);
  const home = lines.find((line) => entriesOf(line)?.some(isOwn)) ?? lines[0];
  if (!home) return entry.map((only) => newValueLine(schema, item.owner, only));
  return lines.flatMap((line) => {
    const before = entriesOf(line) ?? [];
    // Another value's hint with this old name is applied already, and two cannot stand together.
    const after = before.flatMap((each) => (isOwn(each) ? entry : each[1] === was ? [] : [each]));
    if (line === home && !before.some(isOwn)) after.push(...entry);
    if (spellEntries(after) === spellEntries(before)) return [];
    return after.length > 0 ? { span: line.span, text: spellEntries(after) } : removal(schema, line);
  });
}

function newValueLine(schema: OpenSchema, type: EnumSymbol, entry: [string, string]): Edit {
  return lineBelow(schema, type, `${spellName(nameOf(type))}.was@ ${spellEntries([entry])}`);
}

function hintLinesOf({ annotations = [] }: TypeSymbol | FieldSymbol): AnnotationSymbol[] {
  return annotations.filter(({ known }) => known === 'was');
}

function entriesOf({ model: { value } }: AnnotationSymbol): [string, unknown][] | undefined {
  return typeof value === 'object' && value !== null ? Object.entries(value) : undefined;
}

function spellEntries(entries: readonly [string, unknown][]): string {
  return `{${entries.map((entry) => entry.map((part) => JSON.stringify(part)).join(': ')).join(', ')}}`;
}

/** Bare, `null` would be read as JSON. */
function spellHint(name: string): string {
  return name === 'null' ? quote(name) : spellName(name);
}

/** With the line end before it, unless it is a file's first line. A comment on the line stays. */
function removal(schema: OpenSchema, { declaration }: AnnotationSymbol): Edit {
  const { start, end } = schema.linesOf(declaration);
  const rest = schema.text.slice(declaration.end, end);
  if (rest.trim() !== '') return { span: { start: declaration.start, end: end - rest.trimStart().length }, text: '' };
  const { file, span } = schema.inFile({ start, end });
  const lineEnd = /\r?\n$|\r$/.exec(file.text.slice(Math.max(0, span.start - 2), span.start))?.[0] ?? '';
  return { span: { start: start - lineEnd.length, end }, text: '' };
}
