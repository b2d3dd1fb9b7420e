import type { ColumnRef, Node, SelectStmt } from 'libpg-query';
import { allOf, as } from '../../sql/nodes';

/** How the columns that a statement's queries give out get their names. */
export class Outputs {
  /** The columns that stand alone in a list after SELECT, with the name that each is given there. */
  readonly alone = new Map<ColumnRef, string | undefined>();
  /** The columns whose name an expression takes, and the names that may mean an output instead of an input. */
  readonly unclear = new Set<ColumnRef>();
  /** The names that ORDER BY and DISTINCT ON use alone. There an output's name hides a column's. */
  readonly sortedBy = new Set<string | undefined>();
  readonly aliases = new Set<string | undefined>();
  /** The items of those lists. */
  readonly items = new Set<object>();

  constructor(objects: readonly object[]) {
    const nodes = objects as readonly Node[];
    const branches = (objects as readonly SelectStmt[]).filter(({ op }) => op?.startsWith('SETOP_'));
    const items = branches.flatMap(({ targetList }) => allOf('ResTarget', targetList));
    const naming = new Set(items.flatMap(({ name, val }) => (name === undefined ? (namingPart(val) ?? []) : [])));
    // Nothing sees the names of a subquery in an expression, unless it names an output itself.
    const unseen = new Set(
      nodes.map((node) => (naming.has(node) ? undefined : as('SelectStmt', as('SubLink', node)?.subselect))),
    );
    for (const { name } of items) this.aliases.add(name);
    for (const query of branches) {
      for (const item of allOf('ResTarget', query.targetList)) {
        this.items.add(item);
        const column = unseen.has(query) ? undefined : as('ColumnRef', namingPart(item.val));
        if (column && column === as('ColumnRef', item.val)) this.alone.set(column, item.name);
        else if (column && item.name === undefined) this.unclear.add(column);
      }
      const sorted = allOf('SortBy', query.sortClause).flatMap(({ node }) => node ?? []);
      for (const column of allOf('ColumnRef', [...sorted, ...(query.distinctClause ?? [])])) {
        const name = column.fields?.length === 1 ? as('String', column.fields[0])?.sval : undefined;
        this.sortedBy.add(name);
        if (name !== undefined && (query.op !== 'SETOP_NONE' || this.aliases.has(name))) this.unclear.add(column);
      }
    }
  }
}

/** The part of an expression that Postgres names it after. */
function namingPart(expression: Node | undefined): Node | undefined {
  for (let node = expression; ;) {
    const inner =
      (as('TypeCast', node) ?? as('CollateClause', node) ?? as('A_Indirection', node))?.arg ??
      as('CaseExpr', node)?.defresult;
    if (!inner) return node;
    node = inner;
  }
}
