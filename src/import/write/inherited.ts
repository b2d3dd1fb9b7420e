import { nextValue, sequenceName } from '../../catalog/ddl/sequences';
import type { Catalog, Check, Column, Table } from '../../catalog/model';
import { show } from '../../syntax/problem';
import { changed, placeOf, type Notes } from '../notes';
import { Lookup } from './lookup';

/** Only a table line can have records, and that declares all its columns. */
export function withOwnColumns(lookup: Lookup, table: Table, notes: Notes): Table {
  const columns = lookup.columnsOf(table);
  if (columns.length === table.columns.length) return table;
  notes.add(
    changed(placeOf(table), `${show(table.name)} declares the columns that it inherits, so that it can have records.`),
  );
  const parents = lookup.parentsOf(table);
  const inherited = (column: Column): Column => {
    const owner =
      column.sequence && !column.sequence.identity
        ? [table, ...ancestorsOf(lookup, table)].find((other) => other.columns.includes(column))
        : undefined;
    const setting = (key: string): string | undefined =>
      table.settings?.find((other) => other.key === `column ${column.name} ${key}`)?.set;
    const usual = owner && column.sequence ? nextValue(sequenceName(column.sequence, owner)) : column.default;
    const notNull =
      setting('not null')?.endsWith('SET NOT NULL') ??
      parents.some((parent) => lookup.columnsOf(parent).some((other) => other.name === column.name && other.notNull));
    const stated = setting('default');
    return {
      ...column,
      notNull,
      default: stated === undefined ? usual : / SET DEFAULT ([^]*)/.exec(stated)?.[1],
      sequence: undefined,
      settings: undefined,
      comment: undefined,
    };
  };
  return {
    ...table,
    columns: columns.map((column) => (table.columns.includes(column) ? column : inherited(column))),
    settings: table.settings?.filter(({ key }) => !/^column .* (default|not null)$/.test(key)),
  };
}

/** Whether it inherits no column that it does not declare, as a table line must. */
export function declaresAllColumns(lookup: Lookup, table: Table): boolean {
  return !table.partitionOf && lookup.columnsOf(table).length === table.columns.length;
}

/** A table that `ALTER TABLE … INHERIT` gives a parent must have the parent's checks by then. */
export function withInheritedChecks(catalog: Catalog): Catalog {
  const lookup = new Lookup(catalog);
  const tables = catalog.tables.map((table) => {
    if (!table.inherits || !declaresAllColumns(lookup, table)) return table;
    const lacking = inheritedChecks(lookup, table).filter(
      ({ name }) => !table.constraints.some((own) => own.name === name),
    );
    return {
      ...table,
      constraints: [...table.constraints, ...lacking.map((check) => ({ ...check, comment: undefined }))],
    };
  });
  return { ...catalog, tables };
}

function ancestorsOf(lookup: Lookup, table: Table): Table[] {
  return lookup.parentsOf(table).flatMap((parent) => [parent, ...ancestorsOf(lookup, parent)]);
}

export function inheritedChecks(lookup: Lookup, table: Table): Check[] {
  const checks = ancestorsOf(lookup, table).flatMap(({ constraints }) =>
    constraints.filter((part): part is Check => part.kind === 'check' && !part.noInherit),
  );
  return [...new Map(checks.map((check) => [check.name, check])).values()];
}
