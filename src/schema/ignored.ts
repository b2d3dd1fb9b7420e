import type { QualifiedName } from '../sql/names';

/** Whether a pattern of `ignore@` covers an object: by its name, by its namespace, or by both. */
export function matchesAny(patterns: Iterable<string>, { schema, name }: QualifiedName): boolean {
  return [...patterns].some((pattern) => [name, schema, `${schema}.${name}`].some((text) => matches(pattern, text)));
}

/** A `*` stands for any characters. */
export function matches(pattern: string, text: string): boolean {
  const [first = '', ...pieces] = pattern.split('*');
  const last = pieces.pop();
  if (last === undefined || !text.startsWith(first)) return text === pattern;
  let end = first.length;
  for (const piece of pieces) {
    const start = text.indexOf(piece, end);
    if (start < 0) return false;
    end = start + piece.length;
  }
  return text.slice(end).endsWith(last);
}
