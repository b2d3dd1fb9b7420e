import { expect } from 'vitest';
import { analyze, importSql, type Diagnostic, type ImportOptions } from '../../src';
import { resolve } from '../../src/schema/resolve';
import { formattingEdits } from '../../src/service/format';
import { SyntaxDocument } from '../../src/syntax/document';
import { loadParser } from '../../src/syntax/parser';
import { outputOf } from './compile';

/** Imports SQL, and expects what holds for every import: CTS that is formatted, draws no warning, and has a comment for each note. */
export async function imported(sql: string | Uint8Array, options: ImportOptions = { data: true }) {
  const { output, diagnostics } = await importSql(sql, options);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  // A value that is passed on in a quoted type is as doubtful as it was in the SQL.
  const isPassedOn = ({ severity, code }: Diagnostic) =>
    severity === 'warning' && /^(ambiguous|changed)-value$/.test(code);
  expect((await analyze(output!)).diagnostics.filter((diagnostic) => !isPassedOn(diagnostic))).toEqual([]);
  const document = new SyntaxDocument(await loadParser(), output!);
  expect(formattingEdits(document, resolve(document).scope, [])).toEqual([]);
  const all = output!.split('\n');
  const notes = diagnostics.filter(({ code }) => code !== 'encoding' && code !== 'no-tables');
  expect(all.filter((line) => line.startsWith('// Line '))).toHaveLength(notes.length);
  return {
    output: output!,
    /** The output without its version line, comments and blank lines. */
    cts: all.slice(1).filter((line) => line !== '' && !line.startsWith('//')),
    /** Each as `line: message`. */
    notes: diagnostics.map(({ line, message }) => `${line}: ${message}`),
    script: await outputOf(output!),
  };
}

/** Runs a query, and gives its one column as text. */
export type Ask = (query: string) => string[] | Promise<string[]>;

/** The rows of each table in public, sorted, with the columns in the order of their names. `without` lists `table.column`s to ignore. */
export async function contentsOf(ask: Ask, without: string[] = []) {
  const tables = await ask(`
    SELECT json_build_array(pg_class.oid::regclass::text, relkind = 'p', json_agg(quote_ident(attname) ORDER BY attname))::text
    FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped
    WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'p') AND NOT relispartition GROUP BY pg_class.oid, relkind`);
  const contents: Record<string, string[]> = {};
  for (const [table, isPartitioned, columns] of tables.map((row) => JSON.parse(row) as [string, boolean, string[]])) {
    const values = columns.filter((name) => !without.includes(`${table}.${name}`)).map((name) => `${name}::text`);
    const query = `SELECT to_json(ARRAY[${values.join(', ')}])::text FROM ${isPartitioned ? '' : 'ONLY'} ${table}`;
    contents[table] = (await ask(query)).sort();
  }
  return contents;
}
