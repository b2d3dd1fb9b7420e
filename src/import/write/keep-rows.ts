import type { Catalog, Column, Constraint, ForeignKey, Index, Key, Part, Table } from '../../catalog/model';
import { behaviourOf } from '../../schema/types/sql-type';
import { nameKey } from '../../sql/names';
import { show, type Span } from '../../syntax/problem';
import { changed, leftOut, placeOf, type Notes } from '../notes';
import type { Data, Row, TableRows } from '../rows';
import { valueOf } from '../values';
import { withOwnColumns } from './inherited';
import { Lookup } from './lookup';
import { meaningOfDefault } from './meaning';

// A script may bring its rows into line with statements that are not followed. Then the row stays and the rule goes.

/** The catalog without the rules that the rows break. Cells that cannot be kept become NULL. */
export function fitToRows(catalog: Catalog, data: Data, notes: Notes): Catalog {
  if (data.tables.size === 0) return catalog;
  const given = new Lookup(catalog);
  const fit = (from: Lookup, change: (table: Table, rows: TableRows) => Table): Lookup => {
    const tables = from.catalog.tables.map((table) => {
      const rows = data.tables.get(nameKey(table));
      return rows ? change(table, rows) : table;
    });
    return new Lookup({ ...catalog, tables });
  };
  const own = fit(given, (table, rows) => withoutBrokenRules(given, withOwnColumns(given, table, notes), rows, notes));
  const tables = own.catalog.tables.map((table) => {
    const constraints = table.constraints.flatMap((part) =>
      part.kind === 'foreign key' ? (fittedKey(given, own, data, table, part, notes) ?? []) : part,
    );
    return { ...table, constraints };
  });
  return { ...catalog, tables };
}

function withoutBrokenRules(lookup: Lookup, table: Table, rows: TableRows, notes: Notes): Table {
  const columns = table.columns.map((column) => fittedColumn(lookup, table, column, rows, notes));
  const mayBreak = (part: Part, { span }: Row): boolean =>
    rows.unappliedAt !== undefined || placeOf(part).start > span.start;
  const holds = (index: Key | Index): boolean => {
    if (index.kind === 'exclusion' || (index.kind === 'index' && !index.unique) || index.where !== undefined)
      return true;
    const names = index.elements.map(({ column }) => column ?? '');
    const keyOf = keyReader(lookup, table, names, rows);
    const seen = new Set<string>();
    const isNullable =
      index.kind === 'primary key' && columns.some(({ name, notNull }) => names.includes(name) && !notNull);
    const breaking = rows.rows.find((row) => {
      const key = keyOf(row);
      return key === undefined ? isNullable : seen.size === seen.add(key).size && mayBreak(index, row);
    });
    if (breaking)
      notes.add(
        leftOut(
          breaking.span,
          `The ${index.kind === 'unique' ? 'unique constraint' : index.kind} ${show(index.name)}`,
          'this row violates it',
        ),
      );
    return !breaking;
  };
  const fitted = (part: Constraint): Constraint[] => {
    if (part.kind !== 'check') return part.kind === 'foreign key' || holds(part) ? [part] : [];
    if (part.notValid || part.notEnforced || placeOf(part).start < (rows.unappliedAt ?? Infinity)) return [part];
    notes.add(
      changed(
        placeOf(part),
        `The check ${show(part.name)} becomes NOT VALID: it came after a change to the rows that is left out.`,
      ),
    );
    return [{ ...part, notValid: true }];
  };
  return { ...table, columns, constraints: table.constraints.flatMap(fitted), indexes: table.indexes.filter(holds) };
}

function fittedColumn(lookup: Lookup, table: Table, column: Column, { rows, slots }: TableRows, notes: Notes): Column {
  if (column.computed) return column;
  const slot = slots.get(column.name) ?? -1;
  const path = show(`${table.name}.${column.name}`);
  const ofDomain = lookup.shapeOf(column.type).array
    ? undefined
    : lookup.domainsOf(column.type).find((domain) => domain.default !== undefined)?.default;
  const meanings = new Map<string | undefined, string | undefined>();
  const meaning = (sql: string | undefined): string | undefined =>
    (meanings.has(sql) ? meanings : meanings.set(sql, meaningOfDefault(sql, column, lookup))).get(sql);
  const nullRow = rows.find(({ cells }) => (cells[slot] ?? null) === null);
  let empty: Span | undefined = nullRow?.span;
  for (const { cells, span } of rows) {
    const cell = cells[slot];
    // An empty value in a record means the default.
    if (
      typeof cell !== 'object' ||
      !cell ||
      (!nullRow && cell.sql !== undefined && meaning(cell.sql) === meaning(column.default ?? ofDomain))
    )
      continue;
    notes.addOnce(leftOut(span, `This row's value of ${path}`, 'it is not a constant'));
    if (!nullRow && (column.default ?? ofDomain ?? column.sequence) !== undefined) continue;
    cells[slot] = null;
    empty ??= span;
  }
  if (!empty) return column;
  const losesDefault = column.sequence !== undefined || (ofDomain !== undefined && column.default === undefined);
  if (column.notNull) notes.add(changed(empty, `${path} is no longer required, so that this row can be kept.`));
  if (losesDefault) notes.add(leftOut(empty, `The default of ${path}`, 'it would replace the NULL in this row'));
  return {
    ...column,
    notNull: false,
    ...(losesDefault && { sequence: undefined, default: column.sequence ? undefined : 'NULL' }),
  };
}

/** Gives the values of a row in some columns as one text, or nothing if one of them is not known. */
function keyReader(
  lookup: Lookup,
  table: Table,
  names: readonly string[],
  rows: TableRows | undefined,
): (row: Row) => string | undefined {
  const columns = names.map((name) => ({
    slot: rows?.slots.get(name) ?? -1,
    shape: lookup.shapeOf(lookup.columnsOf(table).find((column) => column.name === name)?.type ?? 'text'),
  }));
  return ({ cells }) => {
    const values = columns.map(({ slot, shape }) => {
      const cell = cells[slot];
      const value = typeof cell === 'string' ? (valueOf(cell, shape) ?? cell) : undefined;
      return typeof value === 'string' && behaviourOf(shape.type).kind === 'decimal'
        ? value.replace(/(\.\d*[1-9])0+$|\.0+$/, '$1')
        : value;
    });
    return values.includes(undefined)
      ? undefined
      : values
          .map((value, index) =>
            typeof value === 'string' &&
            columns[index]?.shape.type.kind === 'native' &&
            /citext$/.test(columns[index].shape.type.name)
              ? value.toLowerCase()
              : String(value),
          )
          .join('\0');
  };
}

function fittedKey(
  given: Lookup,
  fitted: Lookup,
  data: Data,
  table: Table,
  key: ForeignKey,
  notes: Notes,
): ForeignKey | undefined {
  const [before, target] = [given.table(key.target), fitted.table(key.target)];
  const what = `The foreign key ${show(key.name)}`;
  const isKey = (part: Constraint | Index): boolean =>
    'elements' in part &&
    part.elements.length === key.targetColumns.length &&
    part.elements.every(({ column = '' }) => key.targetColumns.includes(column)) &&
    (part.kind !== 'index' || part.unique);
  const hasKey = (other: Table | undefined): boolean =>
    [...(other?.constraints ?? []), ...(other?.indexes ?? [])].some(isKey);
  if (hasKey(before) && !hasKey(target))
    return void notes.add(leftOut(placeOf(key), what, 'what it refers to is no longer unique'));
  const [own, theirs] = [data.tables.get(nameKey(table)), data.tables.get(nameKey(key.target))];
  if (!own || !target || target.partitionOf || key.notValid || key.notEnforced || key.hasPeriod) return key;
  const known = new Set(theirs?.rows.map(keyReader(fitted, target, key.targetColumns, theirs)));
  const keyOf = keyReader(fitted, table, key.columns, own);
  const stray = own.rows.find((row) => !known.has(keyOf(row) ?? '\0\0') && keyOf(row) !== undefined);
  if (!stray) return key;
  notes.add(changed(stray.span, `${what} becomes NOT VALID: this row matches no row of ${show(target.name)}.`));
  return { ...key, notValid: true };
}
