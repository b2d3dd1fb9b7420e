import type { Syntax } from '../dialect';
import type { Table } from '../model';
import { columnList } from './constraints';
import { INDENT } from './tables';

/** Keeps a statement far below what servers take in one packet. */
const BATCH_CHARACTERS = 256 * 1024;

/** A table's rows as multi-row INSERTs. */
export function inserts(table: Table, syntax: Syntax): string[] {
  const { rows } = table;
  if (!rows) return [];
  const columns = columnList(
    rows.columns.map(({ name }) => name),
    syntax,
  );
  const overrides = syntax.advanceSequence && rows.columns.some(({ sequence }) => sequence?.identity === 'always');
  const head = `INSERT INTO ${syntax.quoteTable(table)} ${columns}${overrides ? ' OVERRIDING SYSTEM VALUE' : ''} VALUES`;
  const statements: string[] = [];
  let batch: string[] = [];
  let characters = 0;
  for (let index = 0; index < rows.count; index++) {
    const row = rows.at(index).join(', ');
    batch.push(row);
    characters += row.length;
    if (characters < BATCH_CHARACTERS && index < rows.count - 1) continue;
    statements.push(`${head}\n${INDENT}(${batch.join(`),\n${INDENT}(`)});`);
    batch = [];
    characters = 0;
  }
  return statements;
}

/** After the rows, the next generated values must be free ones. */
export function advanceSequences(table: Table, { advanceSequence }: Syntax): string[] {
  if (!advanceSequence || !table.rows) return [];
  return Array.from(table.rows.lastValues, ([column, last]) => advanceSequence(table, column, last));
}
