import type { FileSet } from './set';

/**
 * Of several schemas, those that a file is a part of. A schema that is only a part of another is left out.
 * Of those whose first files include each other, the earliest in the list counts.
 */
export function schemasHolding(path: string, schemas: readonly FileSet[]): FileSet[] {
  const holding = schemas.filter((schema) => holds(schema, path));
  return holding.filter((schema, index) =>
    holding.every((other, otherIndex) => !isPartOf(schema, other) || (isPartOf(other, schema) && index <= otherIndex)),
  );
}

function isPartOf(part: FileSet, whole: FileSet): boolean {
  return holds(whole, part.files[0]?.path);
}

function holds({ files }: FileSet, path: string | undefined): boolean {
  return files.some((file) => file.path === path);
}
