/** Strings and comments, which hold no names; then a quoted name; then a bare one. */
const TOKEN =
  /\be'(?:[^'\\]+|\\[^]|'')*'?|'[^']*'?|(\$\w*\$)[^]*?(?:\1|$)|--.*|\/\*[^]*?(?:\*\/|$)|"((?:[^"]+|"")*)"?|([\w\P{ASCII}][\w$\P{ASCII}]*)/giu;

/** Every name in a piece of raw SQL as Postgres reads it, keywords and functions among them. */
export function namesIn(sql: string): Set<string> {
  const names = new Set<string>();
  for (const [, , quoted, bare] of sql.matchAll(TOKEN)) {
    const name = quoted?.replaceAll('""', '"') ?? bare?.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
    if (name) names.add(name);
  }
  return names;
}

export function mentionsAny(sql: string, names: ReadonlySet<string>): boolean {
  return names.size > 0 && [...namesIn(sql)].some((name) => names.has(name));
}

/** Whether the SQL could give this value of an enum, however it escapes it. It errs towards yes. */
export function mayYield(sql: string, value: string): boolean {
  return /enum_|\\|\|\|/i.test(sql) || value.split(/['"]/).every((piece) => sql.includes(piece));
}
