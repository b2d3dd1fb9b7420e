// All that the editor features know of the SQL emitter.
import { POSTGRES } from '../emit/postgres/dialect';
import { inserts } from '../emit/sql/inserts';
import { planTables, type Constraint, type TablePlan } from '../emit/sql/plan';
import { addConstraint, columnDefinition, createIndex, createTable } from '../emit/sql/tables';
import type { Enum, Field, Schema, Table } from '../schema/model';

/** An enum or a table of a schema, or one field of that table. */
export type SchemaPart = { readonly enumeration: Enum } | { readonly table: Table; readonly field?: Field };

/**
 * The pieces of the schema's Postgres script that define the part, in the script's order. It takes the whole
 * schema, since the name of a constraint depends on every name before it.
 */
export function compiledSql(schema: Schema, part: SchemaPart): string[] {
  if ('enumeration' in part) return [POSTGRES.createEnum(part.enumeration)];
  const earlier = new Set<string>();
  for (const plan of planTables(schema, POSTGRES)) {
    if (plan.table === part.table) return piecesOf(plan, part.field, earlier);
    earlier.add(plan.table.name);
  }
  return [];
}

function piecesOf(plan: TablePlan, field: Field | undefined, earlier: ReadonlySet<string>): string[] {
  const { table } = plan;
  const concerns = ({ fields }: Pick<Constraint, 'fields'>): boolean => !field || fields.includes(field);
  const constraints = plan.constraints.filter(concerns);
  const inline = constraints.filter((constraint) => standsInTable(constraint, table, earlier));
  const later = constraints
    .filter((constraint) => !inline.includes(constraint))
    .map((constraint) => addConstraint(plan, constraint, POSTGRES));
  if (!field) return [createTable(plan, inline, POSTGRES), ...later];
  return [
    columnDefinition(field, plan, POSTGRES, field === table.fields[0] && table.key.length === 1),
    ...inline.map(({ name, definition }) => `CONSTRAINT ${POSTGRES.quoteName(name)} ${definition}`),
    ...plan.indexes.filter(concerns).map((index) => createIndex(plan, index, POSTGRES)),
    ...later,
  ];
}

/** The script adds a foreign key after the records if they could not load with it. */
function standsInTable({ kind, fields }: Constraint, table: Table, earlier: ReadonlySet<string>): boolean {
  const target = kind === 'foreign key' ? fields[0]?.reference?.table : undefined;
  return target === undefined || earlier.has(target) || (target === table.name && inserts(table, POSTGRES).length <= 1);
}
