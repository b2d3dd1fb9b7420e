import { parseSql } from '../sql/parser';

const MOST_CACHED_CHARACTERS = 2_000_000;

const cache = new Map<string, ReturnType<typeof parseSql>>();
let characters = 0;

/** An editor analyses the file after each keystroke, and nearly all its SQL is as it was. */
export function parseCached(sql: string): ReturnType<typeof parseSql> {
  let parsed = cache.get(sql);
  if (!parsed) {
    if (characters > MOST_CACHED_CHARACTERS) {
      cache.clear();
      characters = 0;
    }
    characters += sql.length;
    cache.set(sql, (parsed = parseSql(sql)));
  }
  return parsed;
}
