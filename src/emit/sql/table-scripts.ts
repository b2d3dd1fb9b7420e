import { addConstraint } from '../../catalog/ddl/constraints';
import { advanceSequences, inserts } from '../../catalog/ddl/rows';
import type { Syntax } from '../../catalog/dialect';
import type { Constraint, ForeignKey, Table } from '../../catalog/model';
import { isSameName, nameKey } from '../../sql/names';

/** Postgres cannot alter or index a table whose checks are waiting. */
const RUN_DEFERRED_CHECKS = 'SET CONSTRAINTS ALL IMMEDIATE;';

const isDeferred = (constraint: Constraint): boolean =>
  'deferrable' in constraint && constraint.deferrable === 'deferred';

/**
 * Rows load in the order of the tables, and a foreign key that points forward is added after them. So each foreign key
 * that exists by then finds its target, and cycles need no special care.
 */
export class TableScripts {
  readonly rows: string[] = [];
  /** Adds the constraints that must wait, once the rows are in. */
  readonly afterRows: string[] = [];
  private readonly created = new Set<string>();

  constructor(
    private readonly syntax: Syntax,
    private readonly rowStatements = inserts,
  ) {}

  /** Takes the next table, and gives it back without the constraints that must wait. */
  add(table: Table): Table {
    const { syntax } = this;
    const statements = this.rowStatements(table, syntax);
    // A table's references to itself are checked at the end of each statement.
    const takesOwn = syntax.inlineReferences === 'earlier and own' && statements.length <= 1;
    const waiting = table.constraints.filter((constraint) => this.mustWait(table, constraint, takesOwn));
    if (table.rows) this.rows.push(...statements, ...advanceSequences(table, syntax));
    if (statements.length > 0 && syntax.inlineReferences !== 'all' && table.constraints.some(isDeferred))
      this.rows.push(RUN_DEFERRED_CHECKS);
    // A key to a partitioned table gets a name for each partition, which must not depend on the order of the SQL lines.
    if (table.partitionBy === undefined) this.created.add(nameKey(table));
    if (waiting.length === 0) return table;
    for (const constraint of waiting) this.afterRows.push(addConstraint(table, constraint, syntax));
    return { ...table, constraints: table.constraints.filter((constraint) => !waiting.includes(constraint)) };
  }

  private mustWait(table: Table, constraint: Constraint, takesOwn: boolean): boolean {
    if (this.syntax.inlineReferences === 'all') return false;
    // Inside CREATE TABLE, Postgres would ignore NOT VALID.
    if ('notValid' in constraint && constraint.notValid) return true;
    if (constraint.kind !== 'foreign key' || this.created.has(nameKey(constraint.target))) return false;
    return !(
      takesOwn &&
      table.partitionBy === undefined &&
      isSameName(constraint.target, table) &&
      hasKeyFor(table, constraint)
    );
  }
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
