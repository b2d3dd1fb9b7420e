import type { AlterObjectSchemaStmt, RenameStmt } from 'libpg-query';
import { show } from '../../syntax/problem';
import type { DumpTable } from '../database';
import { pathOf, relationPath } from '../../sql/nodes';
import type { Statement } from '../../sql/statement';
import { reportMissing } from './alter-table';
import { familyOf } from './create-table';
import { NAMED_OBJECTS } from './drop';
import { noteStatement } from './other-statements';
import type { Session } from './session';

export function rename(node: RenameStmt, session: Session, statement: Statement): void {
  const { renameType, subname = '', newname = '' } = node;
  const path = node.relation ? relationPath(node.relation) : pathOf(node.object);
  const object = session.find(path);
  const indexed = session.tableOfIndex(path);
  if (renameType === 'OBJECT_SCHEMA') {
    for (const member of session.objects)
      if (member.schema === subname && !member.dropped) session.move(member, newname, member.name);
  } else if (renameType === 'OBJECT_COLUMN' && object?.kind === 'table') {
    if (!object.columns.has(subname)) return reportMissing(session, statement, object, `column ${show(subname)}`);
    for (const table of familyOf(object)) renameColumn(table, subname, newname);
  } else if (renameType === 'OBJECT_TABCONSTRAINT' && object?.kind === 'table') {
    renameConstraint(session, object, subname, newname);
  } else if (renameType === 'OBJECT_DOMCONSTRAINT' && object?.kind === 'domain') {
    for (const check of object.checks) if (check.name === subname) check.name = newname;
  } else if (object && (NAMED_OBJECTS.has(renameType) || renameType === 'OBJECT_INDEX')) {
    session.move(object, object.schema, newname);
  } else if (indexed) {
    renameConstraint(session, indexed, path.at(-1) ?? '', newname);
  } else if (!node.missing_ok) {
    if (renameType === 'OBJECT_FUNCTION') session.routines.add(newname);
    noteStatement(session, statement);
  }
}

function renameColumn({ columns }: DumpTable, from: string, to: string): void {
  if (columns.has(to)) return;
  const all = [...columns.values()];
  columns.clear();
  for (const column of all) {
    if (column.name === from) column.name = to;
    columns.set(column.name, column);
  }
}

function renameConstraint(session: Session, table: DumpTable, from: string, to: string): void {
  for (const constraint of table.constraints) if (constraint.name === from) constraint.name = to;
  session.addIndex(table, to);
}

export function setSchema(node: AlterObjectSchemaStmt, session: Session, statement: Statement): void {
  const path = node.relation ? relationPath(node.relation) : pathOf(node.object);
  const object = NAMED_OBJECTS.has(node.objectType) ? session.find(path) : undefined;
  if (object) session.move(object, node.newschema ?? 'public', object.name);
  else if (!node.missing_ok) noteStatement(session, statement);
}
