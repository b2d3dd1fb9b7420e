import type { Column, SyncedCell, SyncedTable, Table } from '../../catalog/model';
import { foldCase, isLink, SyncedTables, type SyncedReference } from '../../catalog/synced';
import { arrayLiteral, readArrayLiteral } from '../../schema/values/array-literal';
import { quoteName, quoteQualified } from '../../sql/quote';
import { isConverted } from '../changes/columns';
import type { Changes, ColumnChange, TableChange } from '../changes/model';
import { columnNamed } from '../changes/references';
import { partsOf, uniqueColumns } from '../changes/table-parts';
import { mapBoth, type Both } from '../pairs';
import { condition, DEFAULT, literalsOf, NULL, Values } from './cells';

/** A row that the new side has. */
export interface Row {
  readonly owner: TableRows;
  readonly values: Values;
  /** Missing if the row is new, or if nothing is known of the table's rows. */
  old?: Values;
  /** The columns to update. */
  changed: readonly string[];
}

export interface TableRows {
  readonly table: Table;
  /** Missing for a new table. */
  readonly change: TableChange | undefined;
  readonly synced: SyncedTable;
  /** Whether the table was not synced before, so that it may hold any rows. */
  readonly isFirst: boolean;
  /** The columns that find an old row. Missing if the two sides share none that do. */
  readonly matchBy: readonly string[] | undefined;
  readonly rows: Row[];
  readonly deleted: Values[];
}

type Cells = readonly SyncedCell[];

const pick = (values: Values, columns: readonly string[]): (string | undefined)[] =>
  columns.map((name) => values.get(name));

export const locate = (values: Values, columns: readonly string[]): string => condition(columns, pick(values, columns));

export function identityOf(table: Table, values: Values, columns: readonly string[]): string {
  return JSON.stringify(columns.map((name) => foldCase(values.get(name) ?? '', columnNamed(table, name))));
}

/** How the rows of each synced table of the new side differ from the old ones. */
export function compareRows(changes: Changes): TableRows[] {
  const comparer = new RowComparer(changes);
  return (changes.catalogs.new.synced ?? []).flatMap((synced) => comparer.compare(synced) ?? []);
}

class RowComparer {
  private readonly catalogs: Both<SyncedTables>;
  private readonly compared = new Map<SyncedTable, TableRows>();
  private readonly partners = new Map<SyncedTable, (cells: Cells) => Row | undefined>();
  private readonly oldIndexes = new Map<SyncedTable, Map<string, Cells>>();

  constructor(private readonly changes: Changes) {
    this.catalogs = mapBoth(changes.catalogs, (catalog) => new SyncedTables(catalog));
  }

  compare(synced: SyncedTable): TableRows | undefined {
    const owner = this.open(synced);
    const old = this.catalogs.old.named(owner?.change?.old);
    if (!owner?.change || !owner.matchBy) return owner;
    const { change, matchBy } = owner;
    const readOld = old && this.oldReader(owner, old, synced.columns);
    for (const cells of old?.rows ?? []) {
      const [row, values] = [this.partners.get(synced)?.(cells), readOld?.(cells) ?? new Values([], [])];
      // Most rows stay as they are, and then need their values only once.
      if (row && !owner.isFirst)
        row.old = synced.columns.every((name) => values.get(name) === row.values.get(name)) ? row.values : values;
      else if (!row && !pick(values, matchBy).includes(DEFAULT)) owner.deleted.push(values);
    }
    // A database does not tell which of its values are defaults.
    const knowsDefaults = [old, synced].every((each) => each?.source !== 'database');
    const converted = new Set(change.columns.kept.filter(isConverted).map((column) => column.new.name));
    for (const row of owner.rows)
      row.changed = synced.columns.filter((name) => {
        const [before, value] = [row.old?.get(name), row.values.get(name)];
        if (!row.old) return owner.isFirst && value !== DEFAULT && !matchBy.includes(name);
        if (value === DEFAULT) return knowsDefaults && before !== undefined && before !== DEFAULT;
        if (before === DEFAULT && !knowsDefaults) return false;
        if (before === undefined && change.columns.added.some((column) => column.name === name))
          return value !== initialValue(columnNamed(owner.table, name));
        return before !== value || (converted.has(name) && !matchBy.includes(name));
      });
    return owner;
  }

  /** Its new rows, and a way to find the one that an old row becomes. */
  private open(synced: SyncedTable): TableRows | undefined {
    const table = this.changes.match.tableNamed.new(synced);
    if (this.compared.has(synced) || !table) return this.compared.get(synced);
    const change = this.changes.tables.kept.find((each) => each.new === table);
    const old = this.catalogs.old.named(change?.old);
    const isFirst = change !== undefined && (!old || old.source === 'seeds');
    const matchBy = change && old && !isFirst && old.rows.length > 0 ? sharedKey(change, old, synced) : synced.by;
    const owner: TableRows = { table, change, synced, isFirst, matchBy, rows: [], deleted: [] };
    this.compared.set(synced, owner);
    const writers = synced.columns.map((name) => this.writer(synced, name));
    for (const cells of synced.rows)
      owner.rows.push({
        owner,
        values: new Values(
          synced.columns,
          writers.map((write, index) => write(cells[index])),
        ),
        changed: [],
      });
    if (!old || !matchBy) return owner;
    const index = new Map(owner.rows.map((row) => [identityOf(table, row.values, matchBy), row]));
    const readKey = this.oldReader(owner, old, matchBy);
    this.partners.set(synced, (cells) => index.get(identityOf(table, readKey(cells), matchBy)));
    return owner;
  }

  private writer(synced: SyncedTable, name: string): (cell: SyncedCell | undefined) => string {
    const literal = literalsOf(this.catalogs.new.columnOf(synced, name));
    const reference = this.catalogs.new.referenceOf(synced, name);
    if (!reference?.isLink) return literal;
    const { target } = reference;
    let writers: ((cell: SyncedCell | undefined) => string)[] | undefined;
    return (cell) => {
      if (!isLink(cell)) return literal(cell);
      writers ??= target.by.map((by) => this.writer(target, by));
      return queryFor(
        reference,
        condition(
          target.by,
          writers.map((write, index) => write(cell[index])),
        ),
      );
    };
  }

  /** Gives a function that says what an old row has in these columns, once the tables have their new shape. */
  private oldReader(owner: TableRows, old: SyncedTable, names: readonly string[]): (cells: Cells) => Values {
    const readers = (owner.change?.columns.kept ?? []).flatMap((column) => {
      const position = old.columns.indexOf(column.old.name);
      if (position < 0 || !names.includes(column.new.name)) return [];
      return { name: column.new.name, position, read: this.oldCellReader(owner, old, column) };
    });
    const columns = readers.map(({ name }) => name);
    return (cells) =>
      new Values(
        columns,
        readers.map(({ position, read }) => read(cells[position] ?? null)),
      );
  }

  private oldCellReader({ synced }: TableRows, old: SyncedTable, column: ColumnChange): (cell: SyncedCell) => string {
    const literal = literalsOf(column.new);
    const before = this.catalogs.old.referenceOf(old, column.old.name);
    const after = this.catalogs.new.referenceOf(synced, column.new.name);
    const isArray = this.changes.types.old.resolve(column.old.type).array;
    const { match } = this.changes;
    const isSameTarget =
      before && after && match.tables.newOf(match.tableNamed.old(before.target)) === match.tableNamed.new(after.target);
    return (cell) => {
      const referred = isSameTarget ? this.oldTarget(before, cell) : undefined;
      const followed = before && after && referred && this.follow({ old: before, new: after }, referred);
      return followed ?? literal(renamed(cell, column.renamedValues, isArray));
    };
  }

  private oldTarget({ target, column }: SyncedReference, cell: SyncedCell): Cells | undefined {
    const isWholeKey = typeof cell === 'string' && target.by.length === 1 && target.by[0] === column;
    if (!isLink(cell) && !isWholeKey) return undefined;
    const keyOf = (cells: Cells): string =>
      JSON.stringify(target.by.map((name) => cells[target.columns.indexOf(name)]));
    const index = this.oldIndexes.get(target) ?? new Map(target.rows.map((cells) => [keyOf(cells), cells]));
    this.oldIndexes.set(target, index);
    return index.get(JSON.stringify(isLink(cell) ? cell : [cell]));
  }

  /** What a reference to this old row holds after the migration. */
  private follow(references: Both<SyncedReference>, cells: Cells): string | undefined {
    const { target, column, isLink: isByLink } = references.new;
    const owner = this.open(target);
    if (!owner?.matchBy) return undefined;
    const row = this.partners.get(target)?.(cells);
    if (row) return isByLink ? queryFor(references.new, locate(row.values, target.by)) : row.values.get(column);
    const values = this.oldReader(owner, references.old.target, owner.matchBy)(cells);
    return (isByLink ? undefined : values.get(column)) ?? queryFor(references.new, locate(values, owner.matchBy));
  }
}

export function queryFor({ target, column }: SyncedReference, where: string): string {
  return `(SELECT ${quoteName(column)} FROM ${quoteQualified(target)} WHERE ${where})`;
}

/** The new side's own columns if the old rows have them, or else others that were unique and that the records give. */
function sharedKey({ old: table, columns }: TableChange, old: SyncedTable, synced: SyncedTable): string[] | undefined {
  const shared = columns.kept.filter(
    (each) => old.columns.includes(each.old.name) && synced.columns.includes(each.new.name),
  );
  const names = new Map(shared.map((each) => [each.old.name, each.new.name]));
  const oldKeys = [old.by, ...partsOf(table).map((part) => uniqueColumns(part) ?? [])];
  const isGiven = (name: string): boolean => {
    const position = synced.columns.indexOf(name);
    return (
      shared.some((each) => each.new.name === name) &&
      synced.rows.every((cells) => typeof cells[position] === 'string' || isLink(cells[position]))
    );
  };
  return [[...synced.by], ...oldKeys.map((key) => key.map((name) => names.get(name) ?? ''))].find(
    (key) => key.length > 0 && key.every(isGiven),
  );
}

/** What the rows have in a column that was just added, if that is known. */
function initialValue(column: Column | undefined): string | undefined {
  return column?.sequence ? undefined : (column?.default ?? NULL);
}

function renamed(cell: SyncedCell, values: ReadonlyMap<string, string> | undefined, isArray: boolean): SyncedCell {
  if (!values || typeof cell !== 'string') return cell;
  const items = isArray ? readArrayLiteral(cell) : undefined;
  return items ? arrayLiteral(items.map((item) => values.get(item) ?? item)) : (values.get(cell) ?? cell);
}
