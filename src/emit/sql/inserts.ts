import { isValue } from '../../schema/inspect';
import type { Cell, Field, Table } from '../../schema/model';
import { INDENT } from '../blocks';
import type { Dialect } from './dialect';
import { columnList } from './plan';
import { defaultExpression } from './tables';

/** Keeps a statement far below what servers take in one packet. */
const BATCH_CHARACTERS = 256 * 1024;

/** A table's records as multi-row INSERTs. */
export function inserts(table: Table, dialect: Dialect): string[] {
  const statements: string[] = [];
  let rows: string[] = [];
  let characters = 0;
  table.records.forEach((record, number) => {
    const row = table.fields.map((field, index) => cellSql(record[index] ?? null, field, dialect)).join(', ');
    rows.push(row);
    characters += row.length;
    if (characters < BATCH_CHARACTERS && number < table.records.length - 1) return;
    statements.push(
      `INSERT INTO ${dialect.quoteTable(table.sqlName)} ${columnList(table.fields, dialect)} VALUES\n${INDENT}(${rows.join(`),\n${INDENT}(`)});`,
    );
    rows = [];
    characters = 0;
  });
  return statements;
}

function cellSql(cell: Cell, field: Field, dialect: Dialect): string {
  if (cell === null) return 'NULL';
  if (isValue(cell)) return dialect.literal(cell, field);
  return (dialect.supportsDefaultInValues ? undefined : defaultExpression(field, dialect)) ?? 'DEFAULT';
}
