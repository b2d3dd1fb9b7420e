import type { Constraint as ConstraintNode, IndexStmt } from 'libpg-query';
import { postgresChoice } from '../../catalog/names';
import { show, type Span } from '../../syntax/problem';
import { columnsIn, type Check, type Column, type Constraint, type DumpTable, type Index } from '../database';
import { leftOut } from '../notes';
import { allOf, relationPath, strings } from '../../sql/nodes';
import type { Statement } from '../../sql/statement';
import { readExpression } from './expression';
import type { Session } from './session';

const SUFFIXES = { 'primary key': 'pkey', unique: 'key', index: 'idx', check: 'check', 'foreign key': 'fkey' } as const;

const labelsOf = (features: Record<string, unknown>): Set<string> =>
  new Set(Object.keys(features).filter((key) => features[key]));

/** Gives it the name that Postgres would, if it has none, so that a later statement can drop it. */
export function attach(session: Session, table: DumpTable, constraint: Constraint, suffix?: string): void {
  const { kind, columns } = constraint;
  if (kind === 'primary key' && table.constraints.some((other) => other.kind === kind))
    return session.notes.add(leftOut(constraint.span, 'This second primary key'), table);
  if (!constraint.isNamed) {
    const namesColumns = kind !== 'primary key' && (kind !== 'check' || columns.length === 1);
    const middle = namesColumns ? columns.map(({ name }) => name).join('_') || 'expr' : undefined;
    const taken = new Set(table.constraints.map(({ name }) => name));
    let number = 0;
    do constraint.name = postgresChoice(table.name, middle, `${suffix ?? SUFFIXES[kind]}${number++ || ''}`);
    while (taken.has(constraint.name));
  }
  if (kind === 'primary key') for (const column of columns) column.required = true;
  table.constraints.push(constraint);
  if (kind !== 'check' && kind !== 'foreign key') session.addIndex(table, constraint.name);
}

function columnsNamed(session: Session, table: DumpTable, names: readonly string[], span: Span): Column[] | undefined {
  const missing = names.find((name) => !table.columns.has(name));
  if (missing === undefined) return names.flatMap((name) => table.columns.get(name) ?? []);
  return void session.notes.add(leftOut(span, 'This', `${show(table.name)} has no column ${show(missing)}`), table);
}

export function readCheck(session: Session, statement: Statement, node: ConstraintNode, table?: DumpTable): Check[] {
  if (node.contype !== 'CONSTR_CHECK' || !node.raw_expr) return [];
  const expression = readExpression(session, statement, node.raw_expr, table);
  return [
    {
      kind: 'check',
      name: node.conname ?? '',
      isNamed: node.conname !== undefined,
      span: statement.spanAt(node.location),
      columns: columnsIn(expression),
      extras: labelsOf({
        'NO INHERIT': node.is_no_inherit,
        'NOT VALID': node.skip_validation,
        'NOT ENFORCED': !node.is_enforced,
      }),
      expression,
    },
  ];
}

/** Adds a constraint of a table, or of the column that it follows. */
export function addConstraint(
  session: Session,
  statement: Statement,
  table: DumpTable,
  node: ConstraintNode,
  own?: Column,
): void {
  const span = statement.spanAt(node.location);
  const columns = own ? [own] : columnsNamed(session, table, strings(node.keys ?? node.fk_attrs), span);
  if (!columns) return;
  const extras = labelsOf({
    DEFERRABLE: node.deferrable,
    'NOT VALID': node.skip_validation,
    'NULLS NOT DISTINCT': node.nulls_not_distinct,
    INCLUDE: node.including,
    'storage parameters': node.options,
    'a column list in its action': node.fk_del_set_cols,
    'NOT ENFORCED': node.contype === 'CONSTR_FOREIGN' && !node.is_enforced,
    'WITHOUT OVERLAPS': node.without_overlaps,
  });
  const name = node.conname ?? node.indexname;
  const common = { name: name ?? '', isNamed: name !== undefined, span, columns, extras };
  switch (node.contype) {
    case 'CONSTR_NOTNULL':
      for (const column of columns) column.required ||= !node.skip_validation;
      if (node.skip_validation) session.notes.add(leftOut(span, 'This NOT NULL', 'it is NOT VALID'), table);
      return;
    case 'CONSTR_CHECK':
      return readCheck(session, statement, node, table).forEach((check) => attach(session, table, check));
    case 'CONSTR_PRIMARY':
    case 'CONSTR_UNIQUE': {
      const index = table.constraints.find((other) => other.name === node.indexname);
      if (index) table.constraints = table.constraints.filter((other) => other !== index);
      else if (columns.length === 0) return session.notes.add(leftOut(span, 'This', 'its index is not known'), table);
      const kind = node.contype === 'CONSTR_PRIMARY' ? 'primary key' : 'unique';
      return attach(session, table, { ...common, kind, columns: index?.columns ?? columns });
    }
    case 'CONSTR_EXCLUSION':
      return attach(session, table, { ...common, kind: 'index', obstacle: 'it is an exclusion constraint' }, 'excl');
    case 'CONSTR_FOREIGN': {
      const target = session.findTable(relationPath(node.pktable));
      const targetColumns = strings(node.pk_attrs).map((column) => target?.columns.get(column));
      const actions = { onUpdate: node.fk_upd_action ?? 'a', onDelete: node.fk_del_action ?? 'a' };
      return attach(session, table, { ...common, kind: 'foreign key', target, targetColumns, ...actions });
    }
    // After a column, these stand apart from the constraint that they qualify.
    case 'CONSTR_ATTR_DEFERRABLE':
    case 'CONSTR_ATTR_DEFERRED':
      return void table.constraints.at(-1)?.extras.add('DEFERRABLE');
    case 'CONSTR_ATTR_NOT_ENFORCED':
      return void table.constraints.at(-1)?.extras.add('NOT ENFORCED');
  }
}

export function createIndex(node: IndexStmt, session: Session, statement: Statement): void {
  const table = session.tableFor(statement, node.relation);
  if (!table || (node.if_not_exists && table.constraints.some(({ name }) => name === node.idxname))) return;
  const elements = allOf('IndexElem', node.indexParams);
  const names = elements.flatMap(({ name }) => name ?? []);
  const columns = columnsNamed(session, table, names, statement.span);
  if (!columns) return;
  const [obstacle] = labelsOf({
    'it is on an expression': names.length < elements.length,
    'it is partial': node.whereClause,
    [`it uses ${node.accessMethod}`]: node.accessMethod !== 'btree',
    'it lists a column twice': new Set(names).size < names.length,
  });
  const index: Index = {
    kind: node.unique ? 'unique' : 'index',
    name: node.idxname ?? '',
    isNamed: node.idxname !== undefined,
    span: statement.span,
    columns,
    obstacle,
    standsAlone: true,
    extras: labelsOf({
      'its sort order': elements.some(
        ({ ordering, nulls_ordering: nulls }) => ordering === 'SORTBY_DESC' || nulls === 'SORTBY_NULLS_FIRST',
      ),
      'its operator class': elements.some(({ opclass }) => opclass),
      'its collation': elements.some(({ collation }) => collation),
      INCLUDE: node.indexIncludingParams,
      'NULLS NOT DISTINCT': node.nulls_not_distinct,
      'storage parameters': node.options,
    }),
  };
  attach(session, table, index, 'idx');
}
