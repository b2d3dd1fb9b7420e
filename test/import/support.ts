import { expect } from 'vitest';
import { CATALOG_QUERY } from '../support/catalog';
import { contentsOf, imported, withoutDerivedNames } from '../support/import';
import { databaseWith, rowsOf } from '../support/pglite';

/** What a script leaves in the public schema of an empty database. */
async function stateAfter(script: string, without?: string[]) {
  const database = await databaseWith(script);
  const ask = async (query: string) => (await rowsOf(database, query)).map(([value]) => value!);
  return { catalog: await ask(CATALOG_QUERY), contents: await contentsOf(ask, without) };
}

/** Imports a script, and expects the result to store the rows that the script itself stores. */
export async function importedWithSameRows(sql: string, without?: string[]) {
  const result = await imported(sql);
  expect((await stateAfter(result.script, without)).contents).toEqual((await stateAfter(sql, without)).contents);
  return result;
}

/** The same, and the same catalog but for derived names. */
export async function importedExactly(sql: string) {
  const result = await imported(sql);
  const [before, after] = [await stateAfter(sql), await stateAfter(result.script)];
  expect(withoutDerivedNames(after.catalog)).toEqual(withoutDerivedNames(before.catalog));
  expect(after.contents).toEqual(before.contents);
  return result;
}

/** Imports a script, and expects the result to run. */
export async function importedAndRun(sql: string, data = true) {
  const result = await imported(sql, { data });
  await databaseWith(result.script);
  return result;
}
