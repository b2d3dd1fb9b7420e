import { capturedAt, takesLinks } from '../schema/records/links';
import {
  fieldAt,
  tableNamed,
  type EnumSymbol,
  type FieldSymbol,
  type Scope,
  type TableSymbol,
} from '../schema/symbols';
import { isVersion2 } from '../schema/version';
import type {
  AnnotationDeclaration,
  AnnotationValue,
  Declaration,
  DisplayDeclaration,
  EnumDeclaration,
  MembersDeclaration,
  Name,
  RecordDeclaration,
  ValueNode,
} from '../syntax/declarations';
import type { Span } from '../syntax/problem';
import type { OpenDocument } from './document';
import { enumValueNamed, renamedValuesIn } from './enum-values';
import { mentionsInSql, mentionsInValue } from './mentions';
import type { OpenSchema } from './open-schema';
import { touches } from './spans';
import type { SqlMention } from './sql-lines/names';
import {
  declaringSpan,
  enumOf,
  fieldForStep,
  listedFields,
  ownerOf,
  ownFields,
  subjectOf,
  type Entity,
} from './symbols';

/** A place that declares or names an entity. */
export interface Occurrence {
  readonly span: Span;
  readonly entity: Entity;
  /** How the name is written there. `derived` is the `{` or `~` of a field that has no name of its own. */
  readonly form: 'name' | 'quoted' | 'step' | 'value' | 'derived' | 'clause' | 'sql' | 'quoted sql' | 'sql string';
  readonly declares?: true;
  /** Set if it is the entity's name in SQL. */
  readonly isSqlName?: boolean | undefined;
  /** Set inside an annotation's value that is wholly in quotes. */
  readonly isInQuotes?: boolean;
  readonly output?: SqlMention['output'];
}

/** Of two that meet at the cursor, the later one. */
export function occurrenceAt(schema: OpenSchema, offset: number): Occurrence | undefined {
  const declaration = schema.declarationAt(offset);
  const touched = declaration ? [...occurrencesIn(schema, declaration)].filter((o) => touches(o.span, offset)) : [];
  return touched.find(({ span }) => offset < span.end) ?? touched[0];
}

export function* allOccurrences(schema: OpenSchema): Generator<Occurrence> {
  for (const declaration of schema.scope.declarations) yield* occurrencesIn(schema, declaration);
  // The headers of CSV files.
  for (const { span, symbol } of schema.scope.csvFiles.size > 0 ? schema.scope.mentions : [])
    if (schema.fileAt(span.start).isCsv) yield* use(span, symbol);
}

/** The document's schema, and the others that have the file which declares the entity. */
export function schemasSharing({ schema, workspace }: OpenDocument, entity: Entity): OpenSchema[] {
  return [...new Set([schema, ...workspace.schemasOf(schema.fileAt(declaringSpan(entity).start))])];
}

/** In the order of the text. A name in the annotation of a group's field comes once for each table that uses the group. */
export function occurrencesIn(schema: OpenSchema, declaration: Declaration): Iterable<Occurrence> {
  const { scope } = schema;
  switch (declaration.kind) {
    case 'table':
    case 'group':
      return inMembers(scope, declaration);
    case 'enum':
      return inEnum(scope, declaration);
    case 'record':
      return inRecord(scope, declaration);
    case 'annotation':
      return inAnnotation(schema, declaration);
    case 'display':
      return inDisplay(scope, declaration);
    case 'sql':
      return mentionsInSql(scope, declaration).flatMap((mention) => atMention(scope, mention));
    case 'invalid':
      return inSubject(scope, { target: declaration.path[0], field: declaration.path[1] });
  }
}

function use(span: Span | undefined, entity: Entity | undefined, form: Occurrence['form'] = 'name'): Occurrence[] {
  return span && entity ? [{ span, entity, form }] : [];
}

/** `Table` or `Table.Field` */
function inPath(scope: Scope, type: Name | undefined, field: Name | undefined): Occurrence[] {
  return [
    ...use(type, type && scope.types.get(type.text)),
    ...use(field, field && tableNamed(scope, type)?.fieldsByName.get(field.text)),
  ];
}

function* inMembers(scope: Scope, declaration: MembersDeclaration): Generator<Occurrence> {
  const owner = ownerOf(scope, declaration);
  if (!owner) return;
  yield { span: declaration.name, entity: owner, form: 'name', declares: true };
  const fields = ownFields(owner);
  for (const member of declaration.members) {
    if (member.kind === 'use') {
      yield* use(member.name, member.name && scope.groups.get(member.name.text));
      continue;
    }
    const field = fields.get(member);
    if (field?.name !== undefined) {
      const span = member.name ?? { start: member.start, end: member.start + 1 };
      yield { span, entity: field, form: member.name ? 'name' : 'derived', declares: true };
    }
    yield* inPath(scope, member.reference?.target, member.reference?.field);
    if (field?.enum && member.default) yield* inValue(field, field.enum, member.default);
  }
}

function* inEnum(scope: Scope, declaration: EnumDeclaration): Generator<Occurrence> {
  const owner = enumOf(scope, declaration);
  if (!owner) return;
  yield { span: declaration.name, entity: owner, form: 'name', declares: true };
  for (const node of declaration.values) {
    if (node.kind !== 'broken')
      yield { span: node, entity: { kind: 'value', owner, node }, form: 'value', declares: true };
  }
}

function* inRecord(scope: Scope, declaration: RecordDeclaration): Generator<Occurrence> {
  yield* inPath(scope, declaration.name, undefined);
  const table = tableNamed(scope, declaration.name);
  for (const [position, value] of declaration.values.entries()) {
    const field = table && fieldAt(table, position);
    // Where a mistake hides the field, `[name]` most likely is a link.
    if (value.kind === 'bracketed' && value.link && (!field?.model || takesLinks(field))) {
      const record = capturedAt(scope, value.link.text, declaration.start)?.declaration;
      yield* use(value.link, record?.capture?.name && { kind: 'capture', record, name: record.capture.name });
    } else if (field?.enum) {
      yield* inValue(field, field.enum, value);
    }
  }
  const name = declaration.capture?.name;
  if (name) yield { span: name, entity: { kind: 'capture', record: declaration, name }, form: 'name', declares: true };
}

function inValue(field: FieldSymbol, owner: EnumSymbol, value: ValueNode): Occurrence[] {
  return (value.kind === 'bracketed' && field.node.array ? value.items : [value]).flatMap((item) =>
    item.kind === 'empty' || item.kind === 'broken' ? [] : use(item, enumValueNamed(owner, item.text), 'value'),
  );
}

function inSubject(scope: Scope, path: Pick<AnnotationDeclaration, 'target' | 'field'>): Occurrence[] {
  const { type, field } = subjectOf(scope, path);
  return [...use(path.target, type), ...use(path.field, field)];
}

/** `value` is the annotation's value that holds the mention. Without it, the mention is in an SQL line. */
function atMention(scope: Scope, mention: SqlMention, value?: AnnotationValue): Occurrence[] {
  const { span, symbol, isSqlName, output } = mention;
  const isInQuotes = value?.quoted !== undefined && span.start > value.start;
  const isQuoted = /["\\]/.test(scope.text[span.start] ?? '');
  if (mention.value !== undefined) {
    const entity = symbol.kind === 'enum' ? enumValueNamed(symbol, mention.value) : undefined;
    return entity?.node.text === mention.value ? [{ span, entity, form: 'sql string', isInQuotes }] : [];
  }
  const form = value && isVersion2(scope) ? (isQuoted ? 'quoted' : 'clause') : isQuoted ? 'quoted sql' : 'sql';
  return [{ span, entity: symbol, form, isSqlName, isInQuotes, output }];
}

function* inAnnotation(schema: OpenSchema, declaration: AnnotationDeclaration): Generator<Occurrence> {
  const { scope, text } = schema;
  yield* inSubject(scope, declaration);
  for (const mention of mentionsInValue(scope, declaration)) yield* atMention(scope, mention, declaration.value);
  const table = tableNamed(scope, declaration.target);
  for (const name of isVersion2(scope) ? [] : listedFields(declaration))
    yield* use(name, table?.fieldsByName.get(name.text), text[name.start] === '"' ? 'quoted' : 'name');
  const owner = declaration.target && scope.types.get(declaration.target.text);
  if (owner?.kind !== 'enum') return;
  for (const key of renamedValuesIn(schema, declaration)) yield* use(key, enumValueNamed(owner, key.text), 'quoted');
}

function* inDisplay(scope: Scope, declaration: DisplayDeclaration): Generator<Occurrence> {
  yield* inPath(scope, declaration.name, undefined);
  for (const { steps } of declaration.format?.placeholders ?? []) {
    let table: TableSymbol | undefined = tableNamed(scope, declaration.name);
    for (const step of steps) {
      const field: FieldSymbol | undefined = table && fieldForStep(table, step.text);
      if (!field) break;
      yield* use(step, field.name === step.text ? field : scope.types.get(step.text), 'step');
      table = field.target?.owner;
    }
  }
}
