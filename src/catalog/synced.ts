import { readSqlType } from '../schema/types/sql-type';
import { nameKey, type QualifiedName } from '../sql/names';
import type { Catalog, Column, ForeignKey, SyncedCell, SyncedTable, Table } from './model';

/** What a column of a synced table refers to in another, or in the same. */
export interface SyncedReference {
  readonly key: ForeignKey;
  readonly target: SyncedTable;
  readonly column: string;
  /** Whether its cells are links: only the row tells which value the target's column has. */
  readonly isLink: boolean;
}

export const isLink = (cell: SyncedCell | undefined): cell is readonly SyncedCell[] => Array.isArray(cell);

/** The same text for a citext in any letter case. */
export function foldCase(text: string, column: Column | undefined): string {
  return column && /citext/i.test(column.type) && readSqlType(column.type).name === 'citext'
    ? text.toLowerCase()
    : text;
}

/** A catalog's synced tables, and how they refer to each other. */
export class SyncedTables {
  private readonly synced: ReadonlyMap<string, SyncedTable>;
  private readonly tables: ReadonlyMap<string, Table>;
  private readonly references = new Map<Column | undefined, SyncedReference | undefined>();

  constructor({ synced = [], tables }: Pick<Catalog, 'synced' | 'tables'>) {
    this.synced = new Map(synced.map((each) => [nameKey(each), each]));
    this.tables = new Map(tables.map((each) => [nameKey(each), each]));
  }

  named(name: QualifiedName | undefined): SyncedTable | undefined {
    return name && this.synced.get(nameKey(name));
  }

  referenceOf(owner: QualifiedName, name: string): SyncedReference | undefined {
    const column = this.columnOf(owner, name);
    if (this.references.has(column)) return this.references.get(column);
    // This ends a loop of references.
    this.references.set(column, undefined);
    const all = (this.tables.get(nameKey(owner))?.constraints ?? []).flatMap((key): SyncedReference | [] => {
      if (key.kind !== 'foreign key') return [];
      const [target, referred] = [this.named(key.target), key.targetColumns[key.columns.indexOf(name)]];
      if (!target || referred === undefined) return [];
      const isByLink = !target.by.includes(referred) || this.referenceOf(target, referred)?.isLink === true;
      return { key, target, column: referred, isLink: isByLink };
    });
    // A key of this column alone finds its row whatever the others hold.
    all.sort((a, b) => Number(b.isLink) - Number(a.isLink) || a.key.columns.length - b.key.columns.length);
    this.references.set(column, all[0]);
    return all[0];
  }

  columnOf(owner: QualifiedName, name: string): Column | undefined {
    return this.tables.get(nameKey(owner))?.columns.find((column) => column.name === name);
  }
}

/** Rows with plain values, also in the columns that are left to the database. */
export interface PlainRows extends SyncedTable {
  /** One for each cell of a row. */
  readonly given: readonly string[];
}

/** Turns the values that name other synced rows into links, and drops the columns that are left to the database. */
export function withLinks(tables: readonly Table[], plain: readonly PlainRows[]): SyncedTable[] {
  const catalog = new SyncedTables({ tables, synced: plain });
  const sources = new Map<SyncedTable, PlainRows>(plain.map((each) => [each, each]));
  const indexes = new Map<ForeignKey, Map<string, readonly SyncedCell[]>>();
  const valueIn = ({ given }: PlainRows, row: readonly SyncedCell[], name: string): SyncedCell =>
    row[given.indexOf(name)] ?? null;
  const identity = (source: PlainRows, row: readonly SyncedCell[], names: readonly string[]): string =>
    JSON.stringify(
      names.map((name) => foldCase(JSON.stringify(valueIn(source, row, name)), catalog.columnOf(source, name))),
    );
  const cellOf = (source: PlainRows, row: readonly SyncedCell[], name: string): SyncedCell => {
    const value = valueIn(source, row, name);
    const reference = typeof value === 'string' ? catalog.referenceOf(source, name) : undefined;
    const target = reference?.isLink && sources.get(reference.target);
    if (!target) return value;
    const { key } = reference;
    const index =
      indexes.get(key) ?? new Map(target.rows.map((each) => [identity(target, each, key.targetColumns), each]));
    indexes.set(key, index);
    const found = index.get(identity(source, row, key.columns));
    // A row cannot be found by a link to itself.
    const link =
      found && !(found === row && source.by.includes(name)) ? target.by.map((by) => cellOf(target, found, by)) : [];
    return link.length > 0 && !link.includes(null) ? link : value;
  };
  return plain.map((source) => {
    const { schema, name, by, columns, source: from } = source;
    const readers = columns.map((column): ((row: readonly SyncedCell[]) => SyncedCell) =>
      catalog.referenceOf(source, column)?.isLink
        ? (row) => cellOf(source, row, column)
        : (row) => valueIn(source, row, column),
    );
    const rows = source.rows.map((row) => readers.map((read) => read(row)));
    return { schema, name, by, columns, rows, source: from };
  });
}
