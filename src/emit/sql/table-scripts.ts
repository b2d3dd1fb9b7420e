import { addConstraint } from '../../catalog/ddl/constraints';
import { advanceSequences, inserts } from '../../catalog/ddl/rows';
import type { Syntax } from '../../catalog/dialect';
import type { Constraint, ForeignKey, Table } from '../../catalog/model';
import { isSameName, nameKey } from '../../sql/names';

export interface TableScripts {
  /** Without the constraints that must wait. */
  readonly tables: Table[];
  readonly rows: string[];
  /** Adds those constraints, once the rows are in. */
  readonly afterRows: string[];
}

/**
 * Rows load in the order of the tables, and a foreign key that points forward is added after them. So each foreign key
 * that exists by then finds its target, and cycles need no special care.
 */
export function tableScripts(tables: readonly Table[], syntax: Syntax): TableScripts {
  const scripts: TableScripts = { tables: [], rows: [], afterRows: [] };
  const created = new Set<string>();
  for (const table of tables) {
    const statements = inserts(table, syntax);
    // A table's references to itself are checked at the end of each statement.
    const takesOwn = syntax.inlineReferences === 'earlier and own' && statements.length <= 1;
    const mustWait = (constraint: Constraint): boolean => {
      if (syntax.inlineReferences === 'all') return false;
      // Inside CREATE TABLE, Postgres would ignore NOT VALID.
      if ('notValid' in constraint && constraint.notValid) return true;
      if (constraint.kind !== 'foreign key' || created.has(nameKey(constraint.target))) return false;
      return !(
        takesOwn &&
        table.partitionBy === undefined &&
        isSameName(constraint.target, table) &&
        hasKeyFor(table, constraint)
      );
    };
    const waiting = table.constraints.filter(mustWait);
    for (const constraint of waiting) scripts.afterRows.push(addConstraint(table, constraint, syntax));
    const constraints = table.constraints.filter((constraint) => !waiting.includes(constraint));
    scripts.tables.push(waiting.length > 0 ? { ...table, constraints } : table);
    if (table.rows) scripts.rows.push(...statements, ...advanceSequences(table, syntax));
    // A key to a partitioned table gets a name for each partition, which must not depend on the order of the SQL lines.
    if (table.partitionBy === undefined) created.add(nameKey(table));
  }
  return scripts;
}

/** A foreign key may rest on a unique index instead, which comes after its table. */
function hasKeyFor({ constraints }: Table, { targetColumns }: ForeignKey): boolean {
  return constraints.some(
    (key) =>
      (key.kind === 'primary key' || key.kind === 'unique') &&
      !key.deferrable &&
      key.elements.length === targetColumns.length &&
      key.elements.every(({ column = '' }) => targetColumns.includes(column)),
  );
}
