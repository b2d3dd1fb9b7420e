/** The id of an entry in the dictionary, or of a field's row there. It can stand in an address as it is. */
export function anchorOf(name: string, member?: string): string {
  const parts = member === undefined ? [name] : [name, member];
  return parts.map((part) => encodeURIComponent(part.toWellFormed()).replaceAll("'", '%27')).join('/');
}
