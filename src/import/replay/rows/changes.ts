import type { DeleteStmt, Node, RangeVar, TruncateStmt, UpdateStmt } from 'libpg-query';
import { ctsTypeOf, readSqlType } from '../../../schema/types/sql-type';
import { allOf, as, relationPath, strings } from '../../../sql/nodes';
import type { Statement } from '../../../sql/statement';
import type { RawCell, Row } from '../../rows';
import { valueOf } from '../../values';
import type { Database } from '../database-state';
import { sequencesOwnedBy } from '../sequences';
import { columnNamed, familyOf, type ColumnState, type TableState } from '../state';
import { cellOf } from './cells';
import { refuseChange, valueCell } from './insert';

// Migrations fill in and tidy their rows with simple statements. Those that need no computing are followed.

const NOT_CONSTANT = 'it is not a constant';

function columnIn(table: TableState, node: Node | undefined): ColumnState | undefined {
  return columnNamed(table, strings(as('ColumnRef', node)?.fields).at(-1));
}

/** Which rows a condition of `IS NULL`, `=` and `AND` takes. */
function rowsWhere(database: Database, table: TableState, condition: Node | undefined): Row[] | undefined {
  if (!condition) return table.records;
  const [all, test, comparison] = [as('BoolExpr', condition), as('NullTest', condition), as('A_Expr', condition)];
  if (all?.boolop === 'AND_EXPR') {
    const parts = (all.args ?? []).map((part) => rowsWhere(database, table, part));
    const sets = parts.flatMap((rows) => (rows ? new Set(rows) : []));
    return sets.length === parts.length ? table.records.filter((row) => sets.every((set) => set.has(row))) : undefined;
  }
  const column = columnIn(table, test?.arg ?? comparison?.lexpr);
  const cellIn = ({ cells }: Row): RawCell => cells[column?.slot ?? 0] ?? null;
  if (!column || table.records.some((row) => cellIn(row) instanceof Object)) return undefined;
  if (test) return table.records.filter((row) => (cellIn(row) === null) === (test.nulltesttype === 'IS_NULL'));
  const { name, array } = readSqlType(column.type);
  const type = ctsTypeOf(readSqlType(column.type));
  const isPlain =
    type && !array && (/^(integer|boolean|uuid)$/.test(type.kind) || name === 'text' || name === 'varchar');
  const isEquality = comparison?.kind === 'AEXPR_OP' && strings(comparison.name).join() === '=';
  const wanted = isEquality && comparison.rexpr && cellOf(database, column, comparison.rexpr, () => undefined);
  if (!isPlain || typeof wanted !== 'string' || (type.kind === 'integer' && wanted.includes('.'))) return undefined;
  const read = (cell: RawCell): unknown => typeof cell === 'string' && valueOf(cell, { type, array });
  return table.records.filter((row) => cellIn(row) !== null && read(cellIn(row)) === read(wanted));
}

function referrersOf(database: Database, table: TableState, column?: string): TableState[] {
  return database
    .tables()
    .filter(
      ({ parts, records }) =>
        records.length > 0 &&
        parts.some(
          (key) =>
            key.kind === 'foreign key' &&
            key.target === table &&
            (column === undefined || key.targetColumns.includes(column)),
        ),
    );
}

/** Gives nothing if there are no rows to change. */
function tableToChange(database: Database, relation: RangeVar | undefined): TableState | undefined {
  const table = database.tableFor(relationPath(relation));
  const filled = familyOf(table).filter(({ records }) => records.length > 0);
  if (filled.some((member) => member !== table)) refuseChange(database, table, NOT_CONSTANT);
  return filled[0];
}

export function update(node: UpdateStmt, database: Database, statement: Statement): void {
  const table = tableToChange(database, node.relation);
  if (!table) return;
  const rows = node.fromClause ? undefined : rowsWhere(database, table, node.whereClause);
  const assignments = allOf('ResTarget', node.targetList).map(({ name, val, indirection }) => {
    const column = columnNamed(table, name);
    const source = columnIn(table, val);
    const isText = (other: ColumnState): boolean => /^(text|varchar)$/.test(readSqlType(other.type).name);
    if (!rows || !column || indirection || referrersOf(database, table, name).length > 0)
      refuseChange(database, table, NOT_CONSTANT);
    if (source && (source.type === column.type || (isText(source) && isText(column)))) return { column, source };
    const isKnown =
      val &&
      !source &&
      ('A_Const' in val || 'SetToDefault' in val || ('TypeCast' in val && as('A_Const', val.TypeCast.arg)));
    return isKnown ? { column, val } : refuseChange(database, table, NOT_CONSTANT);
  });
  for (const { cells } of rows ?? []) {
    const before = [...cells];
    for (const { column, source, val } of assignments)
      cells[column.slot] = source ? (before[source.slot] ?? null) : valueCell(database, statement, table, column, val);
  }
}

export function remove(node: DeleteStmt, database: Database): void {
  const table = tableToChange(database, node.relation);
  if (!table) return;
  const rows =
    node.usingClause || referrersOf(database, table).length > 0
      ? undefined
      : rowsWhere(database, table, node.whereClause);
  const removed = new Set(rows ?? refuseChange(database, table, NOT_CONSTANT));
  table.records = table.records.filter((row) => !removed.has(row));
}

export function truncate({ relations, behavior, restart_seqs: restarts }: TruncateStmt, database: Database): void {
  const emptied = new Set(
    allOf('RangeVar', relations).flatMap((relation) => {
      const table = database.findTable(relationPath(relation));
      return table && relation.inh ? familyOf(table) : (table ?? []);
    }),
  );
  for (const table of emptied) {
    table.records = [];
    table.unappliedAt = undefined;
    for (const sequence of restarts ? sequencesOwnedBy(database, table) : []) sequence.next = sequence.start;
    for (const other of behavior === 'DROP_CASCADE' ? referrersOf(database, table) : []) emptied.add(other);
  }
}
