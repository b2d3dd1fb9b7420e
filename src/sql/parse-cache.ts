import { parseSql } from './parser';

const MOST_CACHED_CHARACTERS = 2_000_000;

const cache = new Map<string, ReturnType<typeof parseSql>>();
let characters = 0;

/** Checking, lowering and comparing all read the same statements, and so does an editor after each keystroke. */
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
