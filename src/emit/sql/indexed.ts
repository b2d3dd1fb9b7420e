import { fieldsNamed } from '../../schema/inspect';
import type { Field, Table } from '../../schema/model';

/** The fields of the key, then those of each unique constraint. */
export function uniqueFieldSets(table: Table): Field[][] {
  return [
    fieldsNamed(table, table.key),
    ...table.fields.filter((field) => field.unique).map((field) => [field]),
    ...table.uniques.map((names) => fieldsNamed(table, names)),
  ];
}

/** The same, and then those of each index. */
export function indexedFieldSets(table: Table): Field[][] {
  return [...uniqueFieldSets(table), ...table.indexes.map((names) => fieldsNamed(table, names))];
}
