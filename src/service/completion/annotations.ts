import { CompletionItemKind } from 'vscode-languageserver';
import { hasEffect, KNOWN_ANNOTATIONS, knownAnnotationNamed, type SubjectKind } from '../../schema/annotations/known';
import { ACTIONS } from '../../schema/fields/references';
import { tableNamed, type Scope } from '../../schema/symbols';
import { isVersion2 } from '../../schema/version';
import type { AnnotationDeclaration, Name } from '../../syntax/declarations';
import { spellName } from '../../syntax/quoting';
import { touches } from '../document';
import { listsFields } from '../symbols';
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
};

export function annotationChoices(scope: Scope, subject: SubjectKind, hasMarker: boolean): Choice[] {
  return KNOWN_ANNOTATIONS.filter((known) => hasEffect(known, subject, isVersion2(scope))).map(({ name, meaning }) => ({
    label: name,
    kind: CompletionItemKind.Property,
    text: hasMarker ? name : `${name}@ `,
    filter: name,
    detail: 'annotation',
    documentation: meaning,
  }));
}

export function inAnnotation(cursor: Cursor, declaration: AnnotationDeclaration): Offer | undefined {
  const { scope, offset } = cursor;
  const { target, field, name } = declaration;
  if (offset <= name.end) return inPath(cursor, [target ?? [], field ?? [], name].flat(), true);
  if (offset <= scope.text.indexOf('@', name.end) || nodeAt(cursor, 'json')) return undefined;
  const span = wordOr(nodeAt(cursor, 'text', 'number', 'string', 'unclosed_string'), offset);
  const before = cursor.nodes.findLast(({ end }) => end <= span.start)?.type;
  if (listsFields(declaration) && (before === '@' || before === ',')) {
    const others = cursor.nodes.filter((node) => node.start > name.end && !touches(node, offset));
    const listed = new Set(others.map(({ start, end }) => scope.text.slice(start, end)));
    return {
      span,
      choices: fieldChoices(tableNamed(scope, target), spellName).filter(({ label }) => !listed.has(label)),
    };
  }
  const known = knownAnnotationNamed(name.text);
  return known && before === '@' ? { span, choices: keywordChoices(VALUES[known.name] ?? []) } : undefined;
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
  const annotations = (subject: SubjectKind): Choice[] =>
    isLast ? annotationChoices(cursor.scope, subject, hasMarker) : [];
  if (step === 0)
    return { span, choices: isLast && hasMarker ? annotations('schema') : typeChoices(scope.types.values()) };
  const symbol = path[0] && scope.types.get(path[0].text);
  if (symbol?.kind !== 'table') return symbol && step === 1 ? { span, choices: annotations('enum') } : undefined;
  if (step > 1) return { span, choices: annotations('field') };
  return { span, choices: [...(isLast && hasMarker ? [] : fieldChoices(symbol)), ...annotations('table')] };
}
