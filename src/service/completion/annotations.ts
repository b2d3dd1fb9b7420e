import { CompletionItemKind } from 'vscode-languageserver';
import { hasEffect, KNOWN_ANNOTATIONS, knownAnnotationNamed, type SubjectKind } from '../../schema/annotations/known';
import { namesFiles } from '../../schema/files/includes';
import { ACTIONS } from '../../schema/fields/references';
import type { Field } from '../../schema/model';
import { tableNamed, type FieldSymbol, type Scope, type TableSymbol } from '../../schema/symbols';
import { isCollatable } from '../../schema/types/collation';
import { behaviourOf } from '../../schema/types/sql-type';
import { EXTENSION_TYPES } from '../../schema/types/table';
import { takesNow } from '../../schema/types/traits';
import { isVersion2 } from '../../schema/version';
import type { AnnotationDeclaration, Name } from '../../syntax/declarations';
import { spellName } from '../../syntax/quoting';
import type { OpenDocument } from '../document';
import { touches } from '../spans';
import { holdsClause, listsFields, subjectOf } from '../symbols';
import { COLLATIONS, inClause } from './clauses';
import {
  fieldChoices,
  keywordChoices,
  nodeAt,
  typeChoices,
  wordOr,
  type Choice,
  type Cursor,
  type Offer,
} from './offer';
import { inOutput } from './outputs';
import { inIncludePath } from './paths';

const FLAG = ['true', 'false'];
const VALUES: Readonly<Record<string, readonly string[]>> = {
  ctsVersion: ['2', '1.2', '1.3'],
  naming: ['snake_case'],
  required: FLAG,
  unique: FLAG,
  index: FLAG,
  generated: ['false', 'true'],
  onDelete: ACTIONS,
  onUpdate: ACTIONS,
  indexReferences: ['false', 'true'],
  external: FLAG,
  deferrable: ['deferred', 'immediate', 'false'],
  collate: COLLATIONS,
  extension: [
    ...new Set(['btree_gin', 'btree_gist', 'pg_trgm', 'pgcrypto', 'unaccent', ...EXTENSION_TYPES.keys()]),
  ].sort(),
};

const isReference = ({ reference }: Field): boolean => reference !== undefined;
const isInteger = ({ type }: Field): boolean => behaviourOf(type).kind === 'integer';

/** The annotations that only some fields can have. */
const SUITS: Readonly<Record<string, (field: Field) => boolean>> = {
  deferrable: isReference,
  foreignKeyName: isReference,
  identity: isInteger,
  sequenceName: isInteger,
  collate: ({ type }) => isCollatable(type),
};

export function annotationChoices(
  scope: Scope,
  subject: SubjectKind,
  hasMarker: boolean,
  field?: FieldSymbol,
): Choice[] {
  // A group's own symbols are not linked to their targets.
  const model = field?.owner.declaration.kind === 'group' && field.node.reference ? undefined : field?.model;
  return KNOWN_ANNOTATIONS.filter(
    (known) => hasEffect(known, subject, isVersion2(scope)) && (!model || (SUITS[known.name]?.(model) ?? true)),
  ).map(({ name, meaning }) => ({
    label: name,
    kind: CompletionItemKind.Property,
    text: hasMarker ? name : `${name}@ `,
    filter: name,
    detail: 'annotation',
    documentation: meaning,
  }));
}

export function inAnnotation(
  cursor: Cursor,
  declaration: AnnotationDeclaration,
  document: OpenDocument,
): Offer | undefined {
  const { scope, offset } = cursor;
  const { target, field, name } = declaration;
  if (offset <= name.end) return inPath(cursor, [target ?? [], field ?? [], name].flat(), true);
  const start = scope.text.indexOf('@', name.end) + 1;
  if (offset < start || nodeAt(cursor, 'json')) return undefined;
  const subject = subjectOf(scope, declaration);
  const known = knownAnnotationNamed(name.text);
  const kind = field ? 'field' : !target ? 'schema' : (subject.type?.kind ?? 'table');
  if (!known || !hasEffect(known, kind, isVersion2(scope))) return undefined;
  if (known.name === 'output') return inOutput(cursor, start, document);
  if (namesFiles(declaration)) return inIncludePath(cursor, document, target !== undefined);
  if (holdsClause(scope, declaration) || known.name === 'identity')
    return inClause(cursor, start, known.name, subject.type?.kind === 'table' ? subject.type : undefined);
  const span = wordOr(nodeAt(cursor, 'text', 'number', 'string', 'unclosed_string'), offset);
  const before = cursor.nodes.findLast(({ end }) => end <= span.start)?.type;
  const isList = listsFields(declaration) || known.name === 'extension';
  if (before !== '@' && !(isList && before === ',')) return undefined;
  const others = cursor.nodes.filter((node) => node.start >= start && (offset < node.start || offset > node.end));
  const listed = new Set(others.map((node) => scope.text.slice(node.start, node.end)));
  const choices = listsFields(declaration)
    ? fieldChoices(tableNamed(scope, target))
    : keywordChoices(valuesOf(scope, known.name, subject.field));
  if (known.name === 'sync' && before === '@') choices.unshift(...keywordChoices(FLAG));
  return { span, choices: choices.filter(({ label }) => !listed.has(label)) };
}

function valuesOf(scope: Scope, annotation: string, field: FieldSymbol | undefined): readonly string[] {
  if (annotation === 'schema')
    return [...new Set([...scope.types.values()].flatMap(({ model }) => model.namespace ?? []))].map(spellName);
  const isStamp = isVersion2(scope) && field?.model && !field.node.reference && takesNow(field.model.type);
  return annotation === 'onUpdate' && isStamp ? ['now'] : (VALUES[annotation] ?? []);
}

/** In `Table.Field.name`, whole or in part. With `hasMarker`, an `@` follows the last name. */
export function inPath(cursor: Cursor, path: readonly Name[], hasMarker: boolean): Offer | undefined {
  const { scope, offset, nodes } = cursor;
  if (nodes.some(({ type, start }) => type === 'invalid' && start < offset)) return undefined;
  const step = nodes.filter(({ type, end }) => type === '.' && end <= offset).length;
  const word = path[step];
  if (word ? !touches(word, offset) : step === 0) return undefined;
  const span = wordOr(word, offset);
  const isLast = !nodes.some(({ type, start }) => type === '.' && start >= offset);
  const annotations = (subject: SubjectKind, field?: FieldSymbol): Choice[] =>
    isLast ? annotationChoices(scope, subject, hasMarker, field) : [];
  if (step === 0) return { span, choices: isLast && hasMarker ? annotations('schema') : subjectChoices(scope) };
  const [target, field] = path;
  if (step > 1) {
    const subject = subjectOf(scope, { target, field });
    return subject.type?.kind === 'table' ? { span, choices: annotations('field', subject.field) } : undefined;
  }
  const symbol = target && scope.types.get(target.text);
  const group = target && isVersion2(scope) ? scope.groups.get(target.text) : undefined;
  const owners = isLast && hasMarker ? [] : [tableNamed(scope, target), group];
  const fields = owners.flatMap((owner: TableSymbol | undefined) => fieldChoices(owner));
  return { span, choices: [...fields, ...(symbol ? annotations(symbol.kind) : [])] };
}

/** What an annotation can start with. */
export function subjectChoices(scope: Scope): Choice[] {
  return [...typeChoices(scope.types.values()), ...typeChoices(isVersion2(scope) ? scope.groups.values() : [])];
}
