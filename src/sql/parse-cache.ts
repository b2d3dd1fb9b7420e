import type { Node } from 'libpg-query';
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
    // A copy, since V8's slice of a file's text would keep that whole version of the text alive.
    cache.set(structuredClone(sql), (parsed = parseSql(sql)));
  }
  return parsed;
}

/** Remembers a function's result for each statement. An unchanged statement has the same node after an edit. */
export function oncePerNode<Result>(compute: (node: Node) => Result): (node: Node) => Result {
  const results = new WeakMap<Node, Result>();
  return (node) => {
    if (!results.has(node)) results.set(node, compute(node));
    return results.get(node) as Result;
  };
}
