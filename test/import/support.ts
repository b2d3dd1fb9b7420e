import { expect } from 'vitest';
import { CATALOG_QUERY } from '../support/catalog';
import { contentsOf, imported } from '../support/import';
import { databaseWith, rowsOf } from '../support/pglite';

const sameNow = (fact: string) => fact.replace('CURRENT_TIMESTAMP', 'now()');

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

/** The same, and the same catalog. */
export async function importedExactly(sql: string) {
  const result = await imported(sql);
  const [before, after] = [await stateAfter(sql), await stateAfter(result.script)];
  expect(after.catalog.map(sameNow)).toEqual(before.catalog.map(sameNow));
  expect(after.contents).toEqual(before.contents);
  return result;
}

/** Imports a script, and expects the result to run. */
export async function importedAndRun(sql: string, data = true) {
  const result = await imported(sql, { data });
  await databaseWith(result.script);
  return result;
}
