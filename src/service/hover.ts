import { MarkupKind, type Hover, type Position } from 'vscode-languageserver';
import { knownAnnotationNamed } from '../schema/annotations/known';
import { tableNamed, type FieldSymbol, type Scope } from '../schema/symbols';
import type { Declaration } from '../syntax/declarations';
import { count, type Span } from '../syntax/problem';
import { spellName } from '../syntax/quoting';
import { fieldNames, meaningOf, pathOf } from './describe';
import { touches, type OpenDocument } from './document';
import { enumCode, fieldCode, tableCode } from './hover-code';
import { markup, type Paragraph } from './markup';
import { occurrenceAt } from './occurrences';
import { receiverOfSlot } from './record-slots';
import { ownerOf, ownFields, type Entity } from './symbols';

type Paragraphs = readonly (Paragraph | undefined)[];

const LONGEST_RECORD = 500;

export function hover(
  document: OpenDocument,
  position: Position,
  format: MarkupKind = MarkupKind.Markdown,
): Hover | undefined {
  const { scope } = document;
  const offset = document.offsetAt(position);
  const shown = (span: Span, paragraphs: Paragraphs): Hover => ({
    range: document.rangeOf(span),
    contents: markup(
      paragraphs.filter((paragraph) => paragraph !== undefined),
      format,
    ),
  });

  const occurrence = occurrenceAt(document, offset);
  if (occurrence) return shown(occurrence.span, aboutEntity(scope, occurrence.entity));
  const declaration = document.declarationAt(offset);
  if (declaration?.kind === 'annotation' && touches(declaration.name, offset)) {
    const known = knownAnnotationNamed(declaration.name.text);
    const meaning = known?.meaning ?? 'It has no effect of its own, and is kept in the model for other tools.';
    return shown(declaration.name, [title('annotation', `${known?.name ?? declaration.name.text}@`), prose(meaning)]);
  }
  const found = declaration && fieldUnder(scope, declaration, offset);
  return found && shown(found.span, aboutEntity(scope, found.field));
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
    const field = span && table && receiverOfSlot(table, position);
    return span && field && { span, field };
  }
  const owner = declaration.kind === 'table' || declaration.kind === 'group' ? ownerOf(scope, declaration) : undefined;
  const field = owner && [...ownFields(owner).values()].find(({ node }) => touches(node, offset));
  return field?.model && { span: field.node, field };
}

function aboutEntity(scope: Scope, entity: Entity): Paragraphs {
  switch (entity.kind) {
    case 'table': {
      const name = spellName(entity.model.name);
      if (entity.declaration.kind === 'group') {
        const { start, end } = entity.declaration;
        return [title('field group', name), source(scope.text.slice(start, end))];
      }
      const size = `${count(entity.fields.length, 'field')}, ${count(entity.records.length, 'record')}.`;
      return [title('table', name), prose(entity.model.description), prose(size), ...tableCode(scope, entity)];
    }
    case 'enum':
      return [title('enum', spellName(entity.model.name)), prose(entity.model.description), ...enumCode(scope, entity)];
    case 'field': {
      const meaning = prose(meaningOf(scope, entity));
      return [title('field', pathOf(entity)), prose(entity.model?.description), meaning, ...fieldCode(scope, entity)];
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
