import { MarkupKind, type Hover, type Position } from 'vscode-languageserver';
import { hasEffect, knownAnnotationNamed } from '../schema/annotations/known';
import type { Analysis } from '../schema/resolve';
import { tableNamed, type FieldSymbol, type Scope } from '../schema/symbols';
import { isVersion2 } from '../schema/version';
import type { AnnotationDeclaration, Declaration } from '../syntax/declarations';
import { count, type Span } from '../syntax/problem';
import { spellName } from '../syntax/quoting';
import { fieldNames, meaningOf, pathOf } from './describe';
import type { OpenDocument } from './document';
import { touches } from './spans';
import { constraintCode, enumCode, fieldCode, tableCode } from './hover-code';
import { markup, type Paragraph } from './markup';
import { occurrenceAt } from './occurrences';
import { receiverOfSlot } from './record-slots';
import { ownerOf, ownFields, statesConstraint, subjectOf, type Entity } from './symbols';

type Paragraphs = readonly (Paragraph | undefined)[];

const LONGEST_RECORD = 500;

export function hover(
  document: OpenDocument,
  position: Position,
  format: MarkupKind = MarkupKind.Markdown,
): Hover | undefined {
  const { scope, analysis } = document.schema;
  const offset = document.offsetAt(position);
  const shown = (span: Span, paragraphs: Paragraphs): Hover => ({
    range: document.rangeOf(span),
    contents: markup(
      paragraphs.filter((paragraph) => paragraph !== undefined),
      format,
    ),
  });

  const occurrence = occurrenceAt(document.schema, offset);
  if (occurrence) return shown(occurrence.span, aboutEntity(analysis, occurrence.entity));
  const declaration = document.schema.declarationAt(offset);
  if (declaration?.kind === 'annotation') {
    const { name, value } = declaration;
    const span = touches(name, offset) ? name : statesConstraint(scope, declaration) && touches(value, offset) && value;
    return span ? shown(span, aboutAnnotation(analysis, declaration)) : undefined;
  }
  const found = declaration && fieldUnder(scope, declaration, offset);
  return found && shown(found.span, aboutEntity(analysis, found.field));
}

function aboutAnnotation(analysis: Analysis, declaration: AnnotationDeclaration): Paragraphs {
  const { scope } = analysis;
  const { name, target, field } = declaration;
  const { type } = subjectOf(scope, declaration);
  const kind = field ? 'field' : target ? (type?.kind ?? 'table') : 'schema';
  const named = knownAnnotationNamed(name.text);
  // In version 2, a name with a capital is the user's own.
  const isOwn = isVersion2(scope) && named?.name !== name.text && named?.name !== 'ctsVersion';
  const known = isOwn ? undefined : named;
  const heading = title('annotation', `${known?.name ?? name.text}@`);
  if (!known) return [heading, prose('It has no effect of its own, and is kept in the model for other tools.')];
  const isTooNew = !isVersion2(scope) && hasEffect(known, kind, true) && !hasEffect(known, kind, false);
  const code = type?.kind === 'table' ? constraintCode(analysis, type, declaration) : [];
  return [heading, prose(known.meaning), isTooNew ? prose('It needs the line ctsVersion@ 2') : undefined, ...code];
}

/** The field whose suffix, marks or default the cursor is on, or which the value there fills. */
function fieldUnder(
  scope: Scope,
  declaration: Declaration,
  offset: number,
): { span: Span; field: FieldSymbol } | undefined {
  if (declaration.kind === 'record') {
    const position = declaration.values.findIndex((value) => touches(value, offset));
    const [span, table] = [declaration.values[position], tableNamed(scope, declaration.name)];
    const field = span && table && receiverOfSlot(scope, table, position);
    return span && field && { span, field };
  }
  const owner = declaration.kind === 'table' || declaration.kind === 'group' ? ownerOf(scope, declaration) : undefined;
  const field = owner && [...ownFields(owner).values()].find(({ node }) => touches(node, offset));
  return field?.model && { span: field.node, field };
}

function aboutEntity(analysis: Analysis, entity: Entity): Paragraphs {
  const { scope } = analysis;
  switch (entity.kind) {
    case 'table': {
      const name = spellName(entity.model.name);
      if (entity.declaration.kind === 'group') {
        const { start, end } = entity.declaration;
        return [title('field group', name), source(scope.text.slice(start, end))];
      }
      const size = `${count(entity.fields.length, 'field')}, ${count(entity.records.length, 'record')}.`;
      return [
        title(entity.model.external ? 'external table' : 'table', name),
        prose(entity.model.description),
        prose(size),
        ...tableCode(analysis, entity),
      ];
    }
    case 'enum':
      return [
        title('enum', spellName(entity.model.name)),
        prose(entity.model.description),
        ...enumCode(analysis, entity),
      ];
    case 'field': {
      const meaning = prose(meaningOf(scope, entity));
      return [
        title('field', pathOf(entity)),
        prose(entity.model?.description),
        meaning,
        ...fieldCode(analysis, entity),
      ];
    }
    case 'value':
      return [title('value', entity.node.text), prose(`Of the enum ${spellName(entity.owner.model.name)}.`)];
    case 'capture': {
      const { start, end, name } = entity.record;
      const table = tableNamed(scope, name);
      const line = scope.text.slice(start, Math.min(end, start + LONGEST_RECORD));
      return [
        title('record', spellName(entity.name.text)),
        source(end - start > LONGEST_RECORD ? `${line.toWellFormed()}…` : line),
        table && prose(`The fields of ${spellName(name.text)}: ${fieldNames(table)}`),
      ];
    }
  }
}

function title(noun: string, name: string): Paragraph {
  return { kind: 'title', noun, name };
}

function prose(text: string | undefined): Paragraph | undefined {
  return text?.trim() ? { kind: 'prose', text: text.trim() } : undefined;
}

function source(code: string): Paragraph {
  return { kind: 'code', language: 'cts', code };
}
