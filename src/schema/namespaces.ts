import { PUBLIC } from '../sql/names';
import type { Span } from '../syntax/problem';
import { fileOf } from '../syntax/source-file';
import { nameIn, refuseArgument } from './annotations/arguments';
import { knownAnnotation, type AnnotationSymbol, type Scope } from './symbols';
import { checkLabel } from './sql-names';

export function isInSameFile({ files }: Scope, a: Span, b: Span): boolean {
  return fileOf(files, a.start) === fileOf(files, b.start);
}

/** Gives each table and enum the namespace of its own `schema@`, or else of its file's. */
export function placeInNamespaces(scope: Scope): void {
  const ofFiles = (scope.schema.annotations ?? [])
    .filter(({ known }) => known === 'schema')
    .map((annotation) => ({ span: annotation.span, name: namespaceOf(scope, annotation) }));
  for (const symbol of scope.types.values()) {
    const own = knownAnnotation(symbol, 'schema');
    const name = own
      ? namespaceOf(scope, own)
      : ofFiles.find(({ span }) => isInSameFile(scope, span, symbol.declaration))?.name;
    if (name !== undefined && name !== PUBLIC) symbol.model.namespace = name;
  }
}

function namespaceOf(scope: Scope, annotation: AnnotationSymbol): string | undefined {
  const name = nameIn(scope, annotation);
  if (name === undefined) return undefined;
  checkLabel(scope, name, annotation.span, 'name');
  const isExternal = annotation.subject && knownAnnotation(annotation.subject, 'external');
  if (isExternal || !name.startsWith('pg_')) return name;
  const message = 'Postgres keeps the namespaces that start with pg_ for itself.';
  return refuseArgument(scope, annotation, message, 'Choose another name.');
}
