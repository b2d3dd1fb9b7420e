export const PUBLIC = 'public';

export interface QualifiedName {
  /** Its namespace. */
  readonly schema: string;
  readonly name: string;
}

/** A name from the parts of a dotted path. One without a namespace is in `public`. */
export function qualify(path: readonly string[]): QualifiedName {
  return { schema: path.at(-2) ?? PUBLIC, name: path.at(-1) ?? '' };
}

/** A key for maps. No name can hold a NUL. */
export function nameKey({ schema, name }: QualifiedName): string {
  return schema === PUBLIC ? name : `${schema}\0${name}`;
}

export function isSameName(a: QualifiedName, b: QualifiedName): boolean {
  return a.name === b.name && a.schema === b.schema;
}
