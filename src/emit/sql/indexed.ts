import { fieldsNamed } from '../../schema/inspect';
import type { Field, IndexConstraint, Table } from '../../schema/model';

function bTrees({ constraints = [] }: Table, isPartial: boolean): IndexConstraint[] {
  return constraints.flatMap((part) => ('items' in part && !part.method && isPartial === !!part.where ? part : []));
}

const namesIn = ({ items }: IndexConstraint): string[] => items.flatMap(({ field }) => field ?? []);

const storedIn = (index: IndexConstraint, table: Table): Field[] =>
  fieldsNamed(table, [...namesIn(index), ...(index.include ?? [])]);

/** The fields of the key, then each other set of fields that is unique in all rows. */
export function uniqueFieldSets(table: Table): Field[][] {
  if (table.constraints)
    return bTrees(table, false)
      .filter(({ kind, items }) => kind !== 'index' && items.every(({ field }) => field !== undefined))
      .map((index) => fieldsNamed(table, namesIn(index)));
  return [
    fieldsNamed(table, table.key),
    ...table.fields.filter((field) => field.unique).map((field) => [field]),
    ...table.uniques.map((names) => fieldsNamed(table, names)),
  ];
}

/** The fields that each key, unique constraint and index stores for every row. */
export function indexedFieldSets(table: Table): Field[][] {
  if (table.constraints) return bTrees(table, false).map((index) => storedIn(index, table));
  return [...uniqueFieldSets(table), ...table.indexes.map((names) => fieldsNamed(table, names))];
}

/** The fields that each partial index stores for some rows. */
export function partlyIndexedFieldSets(table: Table): Field[][] {
  return bTrees(table, true).map((index) => storedIn(index, table));
}

/** The fields of each reference and foreign key. */
export function referringFieldSets(table: Table): Field[][] {
  return [
    ...table.fields.filter((field) => field.reference).map((field) => [field]),
    ...(table.constraints ?? []).flatMap((part) =>
      part.kind === 'foreign key' ? [fieldsNamed(table, part.fields)] : [],
    ),
  ];
}
