import type { CreateStmt, RangeVar } from 'libpg-query';
import { show } from '../../syntax/problem';
import { rebind, type Column, type DumpTable } from '../database';
import { changed, leftOut } from '../notes';
import { allOf, as, relationPath } from '../../sql/nodes';
import type { Statement } from '../../sql/statement';
import { appendColumn, constrainColumn, declareColumn } from './columns';
import { addConstraint, attach } from './constraints';
import { addOwnSequence } from './sequences';
import type { Session } from './session';

/** The bits of LIKE's INCLUDING options. */
const INCLUDING = { comments: 1, checks: 4, defaults: 8, generated: 16, identity: 32, indexes: 64 } as const;
const INHERITED = INCLUDING.checks | INCLUDING.defaults | INCLUDING.generated;

export function createTable(node: CreateStmt, session: Session, statement: Statement): void {
  const temporary = node.relation?.relpersistence === 't';
  const table: DumpTable = {
    kind: 'table',
    ...session.place([...(temporary ? ['pg_temp'] : []), ...relationPath(node.relation)]),
    span: statement.spanAt(node.relation?.location),
    columns: new Map(),
    constraints: [],
    rows: [],
    slots: 0,
    children: new Set(),
    temporary,
    remarks: [],
  };
  if (node.ofTypename) {
    session.create({ ...table, kind: 'other' }, true);
    return session.notes.add(leftOut(table.span, `The table ${show(table.name)}`, 'its columns are those of a type'));
  }
  if (!session.create(table, node.if_not_exists)) return;
  const copyFrom = (relation: RangeVar | undefined, options: number): DumpTable | undefined => {
    const source = session.findTable(relationPath(relation));
    if (source) copyColumns(session, source, table, options);
    else table.remarks.push(leftOut(table.span, `What comes from ${show(relation?.relname ?? '')}`, 'it is not known'));
    return source;
  };
  for (const relation of allOf('RangeVar', node.inhRelations)) {
    const parent = copyFrom(relation, INHERITED);
    if (parent) adopt(parent, table, node.partbound !== undefined);
  }
  const declared = (node.tableElts ?? []).flatMap((element) => {
    const like = as('TableLikeClause', element);
    if (like) copyFrom(like.relation, like.options ?? 0);
    const definition = as('ColumnDef', element);
    return definition ? { definition, column: declareColumn(session, statement, table, definition) } : [];
  });
  for (const { column, definition } of declared) constrainColumn(session, statement, table, column, definition);
  for (const constraint of allOf('Constraint', node.tableElts)) addConstraint(session, statement, table, constraint);
  remarkOnStorage(node, table);
}

export function adopt(parent: DumpTable, child: DumpTable, isPartition: boolean): void {
  // Postgres refuses a loop.
  if (familyOf(child).includes(parent)) return;
  parent.children.add(child);
  if (isPartition) child.partitionOf = parent;
  else
    child.remarks.push(
      changed(child.span, `${show(child.name)} has the columns of ${show(parent.name)}, but does not inherit from it.`),
    );
}

/** A table, and all that inherit from it or are its partitions. */
export function familyOf(table: DumpTable): DumpTable[] {
  const family = new Set([table]);
  for (const member of family) for (const child of member.children) if (!child.dropped) family.add(child);
  return [...family];
}

function copyColumns(session: Session, source: DumpTable, table: DumpTable, options: number): void {
  const counterpart = (column: Column | undefined): Column | undefined => column && table.columns.get(column.name);
  for (const original of [...source.columns.values()]) {
    const { name, type, required, collation, identity } = original;
    const column =
      table.columns.get(name) ?? appendColumn(table, { name, span: table.span, type, required, collation });
    column.required ||= required;
    if (options & INCLUDING.comments) column.description = original.description;
    if (options & INCLUDING.generated) column.formula = original.formula;
    if (options & INCLUDING.defaults && !identity) {
      column.default ??= original.default;
      column.sequence ??= original.sequence;
    }
    if (options & INCLUDING.identity && identity) addOwnSequence(session, table, Object.assign(column, { identity }));
  }
  for (const constraint of [...source.constraints]) {
    const columns = constraint.columns.flatMap((column) => counterpart(column) ?? []);
    if (constraint.kind === 'check') {
      if (options & INCLUDING.checks && !constraint.extras.has('NO INHERIT'))
        table.constraints.push({ ...constraint, columns, expression: rebind(constraint.expression, counterpart) });
    } else if (constraint.kind !== 'foreign key' && options & INCLUDING.indexes) {
      attach(session, table, { ...constraint, columns, isNamed: false, span: table.span });
    }
  }
}

function remarkOnStorage(node: CreateStmt, { name, span, remarks }: DumpTable): void {
  if (node.partspec) remarks.push(changed(span, `${show(name)} is one plain table, without its partitioning.`));
  if (node.relation?.relpersistence === 'u') remarks.push(changed(span, `${show(name)} is no longer UNLOGGED.`));
  const hasOptions = allOf('DefElem', node.options).some(({ defname }) => defname !== 'oids');
  if (hasOptions || (node.tablespacename ?? 'pg_default') !== 'pg_default' || (node.accessMethod ?? 'heap') !== 'heap')
    remarks.push(leftOut(span, `The storage setting of ${show(name)}`));
}
