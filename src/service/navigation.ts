import { DocumentHighlightKind, type DocumentHighlight, type Location, type Position } from 'vscode-languageserver';
import { namesFiles, pathsOf } from '../schema/files/includes';
import { resolvePath } from '../schema/files/paths';
import { writtenType } from '../schema/fields/written-type';
import { readSqlType } from '../schema/types/sql-type';
import { PUBLIC } from '../sql/names';
import { isVersion2 } from '../schema/version';
import { FILE_START, type Span } from '../syntax/problem';
import type { OpenDocument } from './document';
import { allOccurrences, occurrenceAt, schemasSharing, type Occurrence } from './occurrences';
import type { OpenSchema } from './open-schema';
import { touches } from './spans';
import { declaringSpan } from './symbols';

export function definition(document: OpenDocument, position: Position): Location | undefined {
  const { schema } = document;
  const offset = document.offsetAt(position);
  const occurrence = occurrenceAt(schema, offset);
  const span = occurrence ? declaringSpan(occurrence.entity) : providerAt(schema, offset);
  return span ? schema.locationOf(span) : includedAt(document, offset);
}

/** The SQL line that creates the type at the cursor. */
function providerAt(schema: OpenSchema, offset: number): Span | undefined {
  const { scope } = schema;
  const declaration = schema.declarationAt(offset);
  const members = declaration?.kind === 'table' || declaration?.kind === 'group' ? declaration.members : [];
  const node = members.find((member) => touches(member, offset));
  const written = node?.kind === 'field' && touches(node.type, offset) ? node.type : undefined;
  const type = written && writtenType({ ...scope, problems: [] }, written);
  if (type?.kind !== 'native') return undefined;
  const { schema: namespace = PUBLIC, name } = readSqlType(type.name);
  return scope.statements.find(
    ({ action, address }) =>
      action === 'create' &&
      /^(TYPE|DOMAIN)$/.test(address?.kind ?? '') &&
      address?.schema === namespace &&
      address.name === name,
  )?.span;
}

function includedAt({ schema, syntax, file, workspace }: OpenDocument, offset: number): Location | undefined {
  const declaration = schema.declarationAt(offset);
  if (!declaration || !namesFiles(declaration) || !isVersion2(schema.scope)) return undefined;
  const paths = pathsOf(declaration, syntax).flatMap((path) => ('code' in path ? [] : path));
  const written = paths.find((path) => touches(path, offset));
  const included = written && workspace.fileAt(resolvePath(file.path, written.text));
  return included && { uri: included.uri, range: included.rangeOf(FILE_START) };
}

export function references(document: OpenDocument, position: Position, includeDeclaration: boolean): Location[] {
  const wanted = occurrenceAt(document.schema, document.offsetAt(position));
  if (!wanted) return [];
  const locations = schemasSharing(document, wanted.entity).flatMap((schema) =>
    occurrencesLike(schema, wanted)
      .filter(({ declares }) => includeDeclaration || !declares)
      .map(({ span }) => schema.locationOf(span)),
  );
  return [...new Map(locations.map((location) => [JSON.stringify(location), location])).values()];
}

export function highlights(document: OpenDocument, position: Position): DocumentHighlight[] {
  const { schema, span: whole } = document;
  const wanted = occurrenceAt(schema, document.offsetAt(position));
  return (wanted ? occurrencesLike(schema, wanted) : [])
    .filter(({ span }) => touches(whole, span.start))
    .map(({ span, declares }) => ({
      range: document.rangeOf(span),
      kind: declares ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
    }));
}

function occurrencesLike(schema: OpenSchema, { entity }: Occurrence): Occurrence[] {
  const identity = declaringSpan(entity);
  const found: Occurrence[] = [];
  for (const occurrence of allOccurrences(schema))
    if (declaringSpan(occurrence.entity) === identity && occurrence.span.start !== found.at(-1)?.span.start)
      found.push(occurrence);
  return found;
}
