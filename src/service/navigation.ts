import { DocumentHighlightKind, type DocumentHighlight, type Location, type Position } from 'vscode-languageserver';
import type { OpenDocument } from './document';
import { allOccurrences, occurrenceAt, type Occurrence } from './occurrences';
import { declaringSpan } from './symbols';

export function definition(document: OpenDocument, position: Position): Location | undefined {
  const occurrence = occurrenceAt(document, document.offsetAt(position));
  return occurrence && { uri: document.uri, range: document.rangeOf(declaringSpan(occurrence.entity)) };
}

export function references(document: OpenDocument, position: Position, includeDeclaration: boolean): Location[] {
  return occurrencesLike(document, position)
    .filter(({ declares }) => includeDeclaration || !declares)
    .map(({ span }) => ({ uri: document.uri, range: document.rangeOf(span) }));
}

export function highlights(document: OpenDocument, position: Position): DocumentHighlight[] {
  return occurrencesLike(document, position).map(({ span, declares }) => ({
    range: document.rangeOf(span),
    kind: declares ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
  }));
}

function occurrencesLike(document: OpenDocument, position: Position): Occurrence[] {
  const wanted = occurrenceAt(document, document.offsetAt(position));
  if (!wanted) return [];
  const identity = declaringSpan(wanted.entity);
  const found: Occurrence[] = [];
  for (const occurrence of allOccurrences(document))
    if (declaringSpan(occurrence.entity) === identity) found.push(occurrence);
  return found;
}
