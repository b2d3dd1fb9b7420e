import type { Field, Table } from '../../schema/model';

export function keyLabels(table: Table, field: Field): string[] {
  return [
    ...(table.key.includes(field.name) ? ['PK'] : []),
    ...(field.reference ? ['FK'] : []),
    ...(field.unique ? ['UK'] : []),
  ];
}

/** Whether at most one record can refer to each target. */
export function isOneToOne(table: Table, field: Field): boolean {
  return field.unique || (table.key.length === 1 && table.key[0] === field.name);
}
