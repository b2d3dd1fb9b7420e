import { expect } from 'vitest';
import { compile } from '../../src';
import { lines, outputOf } from './compile';
import { databaseWith, rowsOf } from './pglite';

/** A version 2 file. `;;` ends a line. */
export const v2 = (...parts: string[]) => lines('ctsVersion@ 2', ...parts.flatMap((part) => part.split(' ;; ')));

/** The source must get just one error, of this code, at the place between « and ». */
export async function expectRefusal(marked: string, code: string) {
  const source = marked.replace(/[«»]/g, '');
  const { diagnostics } = await compile(source);
  const found = diagnostics.map(({ severity, code, line, column, endColumn }) => {
    const text = source.split('\n')[line - 1];
    const place = `${text.slice(0, column - 1)}«${text.slice(column - 1, endColumn - 1)}»${text.slice(endColumn - 1)}`;
    return `${severity} ${code}: ${place}`;
  });
  expect(found).toEqual([`error ${code}: ${marked.split('\n').find((line) => line.includes('«'))}`]);
  return diagnostics[0];
}

/** Runs the source's script, and gives the first column of a query. */
export async function columnAfter(source: string, query: string) {
  return (await rowsOf(await databaseWith(await outputOf(source)), query)).map(([value]) => value);
}

/** Every constraint, and every index that is not one, as `name: definition`. */
export const CONSTRAINTS_AND_INDEXES = `
  SELECT fact FROM (
    SELECT conname || ': ' || pg_get_constraintdef(oid) AS fact FROM pg_constraint
      WHERE connamespace = 'public'::regnamespace AND contype <> 'n'
    UNION ALL SELECT indexname || ': ' || regexp_replace(indexdef, '^CREATE (UNIQUE )?.*? USING ', '\\1') FROM pg_indexes
      WHERE schemaname = 'public' AND indexname NOT IN (SELECT conname FROM pg_constraint WHERE contype IN ('p', 'u', 'x'))
  ) facts ORDER BY fact COLLATE "C"`;
