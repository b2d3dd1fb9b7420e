import type { Field, Table } from '../../schema/model';
import { show } from '../../syntax/problem';

export function showField(table: Table, field: Field): string {
  return show(`${table.name}.${field.name}`);
}
