import type { Schema } from '../../schema/model';
import { joinBlocks } from '../blocks';
import type { Dialect } from './dialect';
import { inserts } from './inserts';
import { planTables, type Constraint } from './plan';
import { addConstraint, createTable } from './tables';

/**
 * Types, tables, records, and last the foreign keys that point forward. Records load in the order of the
 * tables, so each foreign key that exists by then finds its target, and cycles need no special care.
 */
export function emitSql(schema: Schema, dialect: Dialect): string {
  const tables: string[] = [];
  const records: string[] = [];
  const laterKeys: string[] = [];
  const created = new Set<string>();
  for (const plan of planTables(schema, dialect)) {
    const { table } = plan;
    const statements = inserts(table, dialect);
    // A table's references to itself are checked at the end of each statement.
    const takesOwn = dialect.inlineReferences === 'earlier and own' && statements.length <= 1;
    const inline: Constraint[] = [];
    for (const constraint of plan.constraints) {
      const target = constraint.kind === 'foreign key' ? constraint.fields[0]?.reference?.table : undefined;
      if (
        target === undefined ||
        dialect.inlineReferences === 'all' ||
        created.has(target) ||
        (takesOwn && target === table.name)
      )
        inline.push(constraint);
      else laterKeys.push(addConstraint(plan, constraint, dialect));
    }
    created.add(table.name);
    tables.push(createTable(plan, inline, dialect));
    if (statements.length > 0) records.push(...statements, dialect.afterInserts?.(table) ?? '');
  }
  return joinBlocks([
    dialect.opening ?? '',
    ...schema.enums.map(dialect.createEnum),
    ...tables,
    ...(records.length > 0 ? [dialect.beforeRecords ?? '', ...records, dialect.afterRecords ?? ''] : []),
    ...laterKeys,
    dialect.closing ?? '',
  ]);
}
