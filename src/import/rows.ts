import type { Span } from '../syntax/problem';

/** A value that only running SQL would give. `sql` is set if a column's default may be the same expression. */
export interface Unknown {
  readonly sql: string | undefined;
}

/** Text as Postgres would read it for the column's type. */
export type RawCell = string | null | Unknown;

export interface Row {
  readonly span: Span;
  /** A missing cell is NULL. */
  readonly cells: RawCell[];
}

export interface TableRows {
  /** For each column, its place in a row's cells. */
  readonly slots: ReadonlyMap<string, number>;
  readonly rows: readonly Row[];
  /** The offset of the last statement that changed them in a way that was not followed. Rules after it may not hold. */
  readonly unappliedAt?: number | undefined;
}

/** What a database holds besides its catalog. Both maps are by `nameKey`. */
export interface Data {
  /** A partition's rows are with the table at the top. */
  readonly tables: ReadonlyMap<string, TableRows>;
  /** The value that each sequence gives next. */
  readonly nextValues: ReadonlyMap<string, bigint>;
}

export const NO_DATA: Data = { tables: new Map(), nextValues: new Map() };
