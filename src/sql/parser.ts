import type { Node } from 'libpg-query';

export interface SqlSyntaxError {
  /** Postgres's own words, without a full stop. */
  readonly reason: string;
  readonly offset: number;
}

const LONGEST_REASON = 120;
/** In objects and lists. Code that recurses into a tree overflows the stack at about twice this. */
const DEEPEST = 2500;

let parser: typeof import('libpg-query') | undefined;

/** Postgres's parser takes longer to load than a schema to compile, so only those who have SQL to read call this. */
export async function loadSqlParser(): Promise<void> {
  if (parser) return;
  // In the bundle, a static import would move to the top.
  const library = await import('libpg-query');
  await library.loadModule();
  parser = library;
}

export function isSqlParserLoaded(): boolean {
  return parser !== undefined;
}

/** A node for each statement. Their locations count bytes. `loadSqlParser` must have finished. */
export function parseSql(sql: string): { readonly nodes: Node[] } | SqlSyntaxError {
  if (!parser) throw new Error("Postgres's parser is not loaded.");
  try {
    const { stmts = [] } = parser.parseSync(sql);
    const nodes = stmts.flatMap(({ stmt }) => stmt ?? []);
    // A character adds at most two levels, and nothing recurses into an INSERT.
    const isTooDeep = sql.length > DEEPEST / 2 && nestsTooDeep(nodes.filter((node) => !('InsertStmt' in node)));
    return isTooDeep ? { reason: 'it is nested too deeply', offset: 0 } : { nodes };
  } catch (failure) {
    const details = parser.hasSqlDetails(failure) ? failure.sqlDetails : undefined;
    const message = details?.message ?? (sql.includes('\0') ? 'it holds a NUL' : 'it is too large or too deep');
    // This position counts characters.
    let offset = 0;
    for (let left = details?.cursorPosition ?? 0; left > 0; left--)
      offset += (sql.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
    return { reason: message.replace(/[\r\n][^]*/, '').slice(0, LONGEST_REASON), offset };
  }
}

function nestsTooDeep(roots: readonly object[]): boolean {
  let level = roots;
  for (let depth = 0; depth < DEEPEST && level.length > 0; depth++) {
    const below: object[] = [];
    for (const part of level)
      for (const child of Object.values(part) as unknown[]) if (typeof child === 'object' && child) below.push(child);
    level = below;
  }
  return level.length > 0;
}
