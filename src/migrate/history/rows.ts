import type { Catalog, SyncedCell, SyncedTable } from '../../catalog/model';
import type { Database } from '../../import/replay/database-state';
import { columnNamed, type TableState } from '../../import/replay/state';
import { nameKey, type QualifiedName } from '../../sql/names';
import { indexBy } from '../pairs';
import type { RowsNote } from './notes';

type ColumnState = TableState['columns'][number];
type Cells = ReadonlyMap<ColumnState | undefined, SyncedCell | undefined>;

interface Remembered {
  readonly by: readonly (ColumnState | undefined)[];
  readonly columns: readonly (ColumnState | undefined)[];
  readonly rows: Map<string, Cells>;
}

const UNKNOWN: SyncedCell = { default: true };

/** The synced records, as the notes so far have left them. A note holds only what changes, so those of two branches add up. */
export class RowMemory {
  private readonly tables = new Map<TableState, Remembered>();

  constructor(private readonly database: Database) {}

  take(note: RowsNote): void {
    const table = this.database.find([note.schema, note.name]);
    if (table?.kind !== 'table') return;
    const [by = [], columns = []] = [note.by, note.columns].map((names) =>
      names?.map((name) => columnNamed(table, name)),
    );
    const known = this.tables.get(table);
    const isSameKey = known?.by.length === by.length && known.by.every((column, index) => column === by[index]);
    const rows = isSameKey ? known.rows : new Map<string, Cells>();
    for (const key of note.deleted ?? []) rows.delete(JSON.stringify(key));
    for (const row of note.rows ?? []) {
      const cells: Cells = new Map(columns.map((column, index) => [column, row[index]]));
      rows.set(JSON.stringify(by.map((column) => cells.get(column))), cells);
    }
    this.tables.set(table, { by, columns, rows });
  }

  /** Under today's names. A table that has lost a column by which its rows were matched is no longer synced. */
  synced(): SyncedTable[] {
    return (this.tables.size > 0 ? this.database.tables() : []).flatMap((table): SyncedTable | [] => {
      const known = this.tables.get(table);
      const isThere = (column: ColumnState | undefined): column is ColumnState =>
        column !== undefined && table.columns.includes(column);
      if (!known?.by.length || !known.by.every(isThere)) return [];
      const columns = known.columns.filter(isThere);
      return {
        schema: table.schema,
        name: table.name,
        by: known.by.map(({ name }) => name),
        columns: columns.map(({ name }) => name),
        rows: [...known.rows.values()].map((cells) =>
          columns.map((column) => (cells.has(column) ? (cells.get(column) ?? null) : UNKNOWN)),
        ),
        source: 'records',
      };
    });
  }

  /** The notes that bring this up to date with a catalog, after the statements that lead there. */
  notesFor({ synced = [] }: Catalog): RowsNote[] {
    const [known, wanted] = [indexBy(this.synced(), nameKey), indexBy(synced, nameKey)];
    const ended = [...known.values()].filter((table) => !wanted.has(nameKey(table)));
    return [
      ...ended.map(({ schema, name }: QualifiedName) => ({ schema, name, by: [] })),
      ...synced.flatMap((table) => difference(known.get(nameKey(table)), table)),
    ];
  }
}

function difference(before: SyncedTable | undefined, table: SyncedTable): RowsNote[] {
  const { schema, name, by, columns } = table;
  const old = JSON.stringify(before?.by) === JSON.stringify(by) ? before : undefined;
  const keyOf = (owner: SyncedTable, cells: readonly SyncedCell[]): SyncedCell[] =>
    by.map((column) => cells[owner.columns.indexOf(column)] ?? null);
  const hasSameColumns = JSON.stringify(old?.columns) === JSON.stringify(columns);
  const unchanged = new Set(hasSameColumns ? old?.rows.map((cells) => JSON.stringify(cells)) : []);
  const kept = new Set(table.rows.map((cells) => JSON.stringify(keyOf(table, cells))));
  const rows = table.rows.filter((cells) => !unchanged.has(JSON.stringify(cells)));
  const deleted = old?.rows.map((cells) => keyOf(old, cells)).filter((key) => !kept.has(JSON.stringify(key))) ?? [];
  if (hasSameColumns && rows.length + deleted.length === 0) return [];
  return [{ schema, name, by, columns, ...(rows.length > 0 && { rows }), ...(deleted.length > 0 && { deleted }) }];
}
