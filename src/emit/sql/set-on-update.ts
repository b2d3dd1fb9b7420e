import type { SqlObject, Table } from '../../catalog/model';
import type { DerivedNames } from '../../catalog/names';

/** The trigger for a table's `onUpdate@ now` fields. `rest` is what follows its name. */
export function updateTrigger(
  table: Table,
  names: DerivedNames,
  quoteName: (name: string) => string,
  rest: string,
): SqlObject[] {
  const name = names.numbered(table, [], 'on_update');
  const address = { kind: 'TRIGGER', schema: table.schema, name, on: { schema: table.schema, name: table.name } };
  return [{ action: 'create', address, needs: [], mentions: [], sql: `CREATE TRIGGER ${quoteName(name)} ${rest}` }];
}
