import { INDENT } from '../../catalog/ddl/tables';
import { SyncedTables } from '../../catalog/synced';
import { inDependencyOrder } from '../../sql/order';
import { quoteName, quoteQualified } from '../../sql/quote';
import type { Changes } from '../changes/model';
import { columnNamed } from '../changes/references';
import type { Hazard } from '../step';
import { address, lock, step, type Draft } from '../steps/task';
import { DEFAULT, type Values } from './cells';
import { locate, queryFor, type Row, type TableRows } from './compare';

/** A row that must be written before a column can refer to it. */
interface Need {
  readonly column: string;
  readonly row: Row;
  /** Whether the column can be NULL until then. */
  readonly canWait: boolean;
}

const ROWS_AT_ONCE = 1000;

export const isWritten = ({ old, changed }: Row): boolean => !old || changed.length > 0;

export function fill({ table, change }: TableRows, sql: string, hazards: readonly Hazard[] = []): Draft {
  return step(
    'fill',
    address('TABLE', table),
    sql,
    [table],
    change ? [lock(table, 'ROW EXCLUSIVE'), ...hazards] : hazards,
  );
}

export function update(owner: TableRows, values: Values, columns: readonly string[], where: string): Draft {
  const assignments = columns.map((name) => `${quoteName(name)} = ${values.get(name)}`);
  return fill(owner, `UPDATE ${quoteQualified(owner.table)} SET ${assignments.join(', ')} WHERE ${where};`);
}

/** The inserts and updates, each after those of the rows that it refers to. */
export function writeRows(tables: readonly TableRows[], changes: Changes): Draft[] {
  const needs = needsOf(tables, changes);
  const rowsFor = (row: Row, canWait: boolean): Row[] =>
    (needs.get(row) ?? []).filter((need) => need.canWait === canWait).map((need) => need.row);
  // Whole tables go first where they can, so that generated keys follow the order of the records.
  const owners = inDependencyOrder(tables, {
    needs: ({ rows }) => new Set(rows.flatMap((row) => needs.get(row)?.map((need) => need.row.owner) ?? [])),
  });
  const ordered = inDependencyOrder(
    owners.flatMap(({ rows }) => rows.filter(isWritten)),
    { needs: (row) => rowsFor(row, false), prefers: (row) => rowsFor(row, true) },
  );
  const [steps, late]: [Draft[], Draft[]] = [[], []];
  const done = new Set<Row>();
  let batch = new Map<Row, Values>();
  const flush = (): void => {
    const [first] = batch.keys();
    if (first) steps.push(insert(first.owner, [...batch.values()]));
    batch = new Map();
  };
  for (const row of ordered) {
    const { owner, old } = row;
    const own = needs.get(row) ?? [];
    // In a loop of references, one is filled last.
    const waiting = own.filter((need) => need.canWait && !done.has(need.row)).map(({ column }) => column);
    const values = waiting.length > 0 ? row.values.withNulls(waiting) : row.values;
    if (waiting.length > 0) late.push(update(owner, row.values, waiting, locate(row.values, owner.synced.by)));
    // A query does not see the rows of its own statement.
    const [first] = batch.keys();
    const isApart =
      old !== undefined ||
      owner.isFirst ||
      own.some((need) => batch.has(need.row) && row.values.get(need.column)?.startsWith('('));
    if (isApart || first?.owner !== owner || batch.size === ROWS_AT_ONCE) flush();
    const where = locate(values, owner.matchBy ?? []);
    if (row.changed.length > 0) steps.push(update(owner, values, row.changed, where));
    if (owner.isFirst) steps.push(insertIfMissing(owner, values, where));
    else if (!old) batch.set(row, values);
    done.add(row);
  }
  flush();
  return [...steps, ...late];
}

function needsOf(tables: readonly TableRows[], { catalogs }: Changes): Map<Row, Need[]> {
  const synced = new SyncedTables(catalogs.new);
  const needs = new Map<Row, Need[]>();
  for (const owner of tables)
    for (const column of owner.synced.columns) {
      const reference = synced.referenceOf(owner.synced, column);
      const target = reference && tables.find((each) => each.synced === reference.target);
      if (!target) continue;
      const { by } = target.synced;
      const { columns, targetColumns } = reference.key;
      const keyOf = (values: Values, names: readonly string[]): string =>
        JSON.stringify(names.map((name) => values.get(name)));
      const isNeeded = ({ old, changed }: Row): boolean =>
        !old || [...by, ...targetColumns].some((name) => changed.includes(name));
      const index = new Map(
        target.rows
          .filter(isNeeded)
          .map((row) => [
            reference.isLink ? queryFor(reference, locate(row.values, by)) : keyOf(row.values, targetColumns),
            row,
          ]),
      );
      const canWait = !columnNamed(owner.table, column)?.notNull && !owner.synced.by.includes(column);
      for (const row of owner.rows.filter(isWritten)) {
        const found = index.get(reference.isLink ? (row.values.get(column) ?? '') : keyOf(row.values, columns));
        if (found && (found !== row || reference.isLink))
          needs.set(row, [...(needs.get(row) ?? []), { column, row: found, canWait }]);
      }
    }
  return needs;
}

function insertInto({ table }: TableRows, columns: readonly string[]): string {
  const overrides = columns.some((name) => columnNamed(table, name)?.sequence?.identity === 'always');
  return `INSERT INTO ${quoteQualified(table)} (${columns.map(quoteName).join(', ')})${overrides ? ' OVERRIDING SYSTEM VALUE' : ''}`;
}

function insert(owner: TableRows, rows: readonly Values[]): Draft {
  const lines = rows.map((values) => `${INDENT}(${values.list.join(', ')})`);
  return fill(owner, `${insertInto(owner, owner.synced.columns)} VALUES\n${lines.join(',\n')};`);
}

/** ON CONFLICT would need the unique constraint, which may come later, and would use up generated keys. */
function insertIfMissing(owner: TableRows, values: Values, where: string): Draft {
  const columns = owner.synced.columns.filter((name) => values.get(name) !== DEFAULT);
  const list = columns.map((name) => values.get(name)).join(', ');
  const isMissing = `NOT EXISTS (SELECT FROM ${quoteQualified(owner.table)} WHERE ${where})`;
  return fill(owner, `${insertInto(owner, columns)}\n${INDENT}SELECT ${list} WHERE ${isMissing};`);
}
