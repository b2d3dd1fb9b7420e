// All that the editor features know of the SQL emitter.
import { usesColumn } from '../catalog/columns-used';
import { addConstraint, constraintDefinition, createIndex } from '../catalog/ddl/constraints';
import { columnDefinition, columnKey, createTable } from '../catalog/ddl/tables';
import { lower, lowerEnum } from '../catalog/lower';
import type { Constraint, Index } from '../catalog/model';
import { POSTGRES } from '../catalog/postgres/dialect';
import { tableScripts } from '../emit/sql/table-scripts';
import type { Enum, Field, Schema, Table } from '../schema/model';

/** An enum or a table of a schema, or one field of that table. */
export type SchemaPart = { readonly enumeration: Enum } | { readonly table: Table; readonly field?: Field };

/**
 * The pieces of the schema's Postgres script that define the part, in the script's order. It takes the whole
 * schema, since the name of a constraint depends on every name before it.
 */
export function compiledSql(schema: Schema, part: SchemaPart): string[] {
  if ('enumeration' in part) return [POSTGRES.createEnum(lowerEnum(part.enumeration))];
  const { tables } = lower(schema, POSTGRES);
  const place = tables.findIndex(({ origin }) => origin === part.table);
  const whole = tables[place];
  if (!whole) return [];
  // Only the table's own rows have a say in which of its constraints must wait.
  const earlier = tables.slice(0, place).map((table) => ({ ...table, rows: undefined }));
  const table = tableScripts([...earlier, whole], POSTGRES).tables.at(-1) ?? whole;
  const column = table.columns.find(({ origin }) => origin === part.field);
  const concerns = (other: Constraint | Index): boolean => !column || usesColumn(other, column.name);
  const later = whole.constraints
    .filter((constraint) => concerns(constraint) && !table.constraints.includes(constraint))
    .map((constraint) => addConstraint(table, constraint, POSTGRES));
  if (!column) return [createTable(table, POSTGRES), ...later];
  const key = columnKey(table);
  return [
    columnDefinition(column, table, POSTGRES, key && concerns(key) ? key : undefined),
    ...table.constraints
      .filter((constraint) => constraint.kind !== 'primary key' && concerns(constraint))
      .map((constraint) => constraintDefinition(constraint, POSTGRES)),
    ...table.indexes.filter(concerns).map((index) => createIndex(table, index, POSTGRES)),
    ...later,
  ];
}
