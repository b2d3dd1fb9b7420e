import { nextValue, sequenceName } from '../../catalog/ddl/sequences';
import type { Check, Column, Table } from '../../catalog/model';
import { show } from '../../syntax/problem';
import { changed, placeOf, type Notes } from '../notes';
import type { Lookup } from './lookup';

/** Only a table line can have records, and that declares all its columns and checks. */
export function withOwnColumns(lookup: Lookup, table: Table, notes: Notes): Table {
  const columns = lookup.columnsOf(table);
  const checks = inheritedChecks(lookup, table).filter(
    ({ name }) => !table.constraints.some((own) => own.name === name),
  );
  if (columns.length === table.columns.length && checks.length === 0) return table;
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
    constraints: [...table.constraints, ...checks.map((check) => ({ ...check, comment: undefined }))],
    settings: table.settings?.filter(({ key }) => !/^column .* (default|not null)$/.test(key)),
  };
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
