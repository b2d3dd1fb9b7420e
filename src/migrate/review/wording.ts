import { describeType } from '../../schema/inspect';
import type { Field, Table } from '../../schema/model';
import { show } from '../../syntax/problem';

export function showField(table: Table, field: Field): string {
  return show(`${table.name}.${field.name}`);
}

export function showType({ type, array }: Field): string {
  return describeType(type) + (array ? '[]' : '');
}
