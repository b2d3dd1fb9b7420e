import { isWholeKey } from '../../schema/inspect';
import type { Abilities } from '../sql/adapt';
import { literal, NEW_UUID } from './dialect';
import { foldCase, quoteText } from './quote';

/** SQLite's LIKE ignores letter case, and its GLOB does not. */
function globOf(like: string): string {
  return like.replace(/\\?[^]/gu, (part) => {
    if (part === '%' || part === '_') return part === '%' ? '*' : '?';
    return part.replace(/^\\/, '').replace(/[*?[]/, '[$&]');
  });
}

export const SQLITE: Abilities = {
  database: 'SQLite',
  // The names from which it infers how to store a value.
  nativeTypes:
    /^((big|small|tiny|medium)?int|integer|n?(var)?char|character|clob|text|blob|real|float|double|numeric|decimal|boolean|date|datetime)\b/i,
  mayRead: () => true,
  numbers: isWholeKey,
  hasPartialIndexes: true,
  hasExpressionIndexes: true,
  hasNamedKeys: true,
  hasDeferredReferences: true,
  hasReferencesToSameFields: true,
  hasSetDefault: true,
  hasRequiredComputed: true,
  canRefer: () => true,
  canUse: () => true,
  spacesOf(name, kind) {
    if (kind !== 'table' && !kind.endsWith('index')) return [];
    return /^sqlite_/i.test(name) ? undefined : [foldCase(name)];
  },
  words: {
    hasExactDecimals: false,
    changesOnlyAsciiCase: true,
    literal,
    newUuid: NEW_UUID,
    functions: { length: 'length', itemCount: 'json_array_length', greatest: 'max', least: 'min' },
    integerDivision: '/',
    isSame: 'IS',
    concat: (parts) => parts.join(' || '),
    exactText: (sql) => sql,
    dividend: (sql) => `CAST(${sql} AS REAL)`,
    toText: (sql) => `CAST(${sql} AS TEXT)`,
    byteLength: (sql) => `length(CAST(${sql} AS BLOB))`,
    like: (sql, pattern) => `${sql} GLOB ${quoteText(globOf(pattern))}`,
  },
};
