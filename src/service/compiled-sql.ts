// All that the editor features know of the SQL emitter.
import { usesColumn } from '../catalog/columns-used';
import { addConstraint, constraintDefinition, createIndex } from '../catalog/ddl/constraints';
import { createObject } from '../catalog/ddl/objects';
import { columnDefinition, columnKey, createTable, tableConstraint } from '../catalog/ddl/tables';
import { lower, lowerEnum } from '../catalog/lower';
import type * as catalog from '../catalog/model';
import { POSTGRES } from '../catalog/postgres/dialect';
import { TableScripts } from '../emit/sql/table-scripts';
import type { Constraint, Enum, Field, Schema, Table } from '../schema/model';

/** An enum or a table of a schema, or one field of that table. */
export type SchemaPart = { readonly enumeration: Enum } | { readonly table: Table; readonly field?: Field };

/**
 * The pieces of the schema's Postgres script that define the part, in the script's order. It takes the whole
 * schema, since the name of a constraint depends on every name before it.
 */
export function compiledSql(schema: Schema, part: SchemaPart): string[] {
  if ('enumeration' in part) return [POSTGRES.createEnum(lowerEnum(part.enumeration))];
  const lowered = loweredTable(schema, part.table);
  if (!lowered) return [];
  const { whole, table, objects } = lowered;
  const column = table.columns.find(({ origin }) => origin === part.field);
  const concerns = (other: catalog.Constraint | catalog.Index): boolean => !column || usesColumn(other, column.name);
  const later = whole.constraints
    .filter((constraint) => concerns(constraint) && !table.constraints.includes(constraint))
    .map((constraint) => addConstraint(table, constraint, POSTGRES));
  // The trigger that sets fields at each update, and its function.
  const isSetOnUpdate = (part.field ? [part.field] : part.table.fields).some(({ setOnUpdate }) => setOnUpdate);
  const own = objects.filter(({ origin }) => isSetOnUpdate && part.table.fields.some((field) => field === origin));
  later.push(...own.map(createObject));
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

/** The same for one of version 2's keys, constraints and indexes. */
export function compiledConstraint(schema: Schema, owner: Table, constraint: Constraint): string[] {
  const lowered = loweredTable(schema, owner);
  if (!lowered) return [];
  const { whole, table } = lowered;
  const isIt = ({ origin }: catalog.Constraint | catalog.Index): boolean =>
    origin !== undefined && 'constraint' in origin && origin.constraint === constraint;
  const definitionOf = (found: catalog.Constraint): string => {
    if (!table.constraints.includes(found)) return addConstraint(table, found, POSTGRES);
    const key = columnKey(table);
    const column = found === key && table.columns.find(({ name }) => name === key.elements[0]?.column);
    return column ? columnDefinition(column, table, POSTGRES, key) : tableConstraint(found, table, POSTGRES);
  };
  return [
    ...whole.constraints.filter(isIt).map(definitionOf),
    ...whole.indexes.filter(isIt).map((index) => createIndex(table, index, POSTGRES)),
  ];
}

interface Lowered {
  readonly whole: catalog.Table;
  /** Without the constraints that are added after the rows. */
  readonly table: catalog.Table;
  readonly objects: readonly catalog.SqlObject[];
}

function loweredTable(schema: Schema, wanted: Table): Lowered | undefined {
  const { tables, objects } = lower(schema, POSTGRES);
  const place = tables.findIndex(({ origin }) => origin === wanted);
  const whole = tables[place];
  if (!whole) return undefined;
  // Only the table's own rows decide which of its constraints are added after the rows.
  const scripts = new TableScripts(POSTGRES);
  for (const earlier of tables.slice(0, place)) scripts.add({ ...earlier, rows: undefined });
  return { whole, table: scripts.add(whole), objects };
}
