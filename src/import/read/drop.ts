import type { DropStmt, ObjectType, TruncateStmt } from 'libpg-query';
import { domainsOf, type DumpTable } from '../database';
import { allOf, pathOf, relationPath } from '../../sql/nodes';
import { dropColumn } from './columns';
import { familyOf } from './create-table';
import type { DumpObject, Session } from './session';

/** The kinds of object that a session knows by name. */
export const NAMED_OBJECTS: ReadonlySet<ObjectType | undefined> = new Set([
  'OBJECT_TABLE',
  'OBJECT_TYPE',
  'OBJECT_DOMAIN',
  'OBJECT_SEQUENCE',
  'OBJECT_VIEW',
  'OBJECT_MATVIEW',
  'OBJECT_FOREIGN_TABLE',
] as const);

/** Dropping what is not there is no loss: a dump made with --clean starts so. */
export function drop({ removeType, objects = [], behavior }: DropStmt, session: Session): void {
  const cascades = behavior === 'DROP_CASCADE';
  for (const path of objects.map(pathOf)) {
    if (removeType === 'OBJECT_INDEX') {
      const table = session.tableOfIndex(path);
      if (table) table.constraints = table.constraints.filter(({ name }) => name !== path.at(-1));
    } else if (removeType === 'OBJECT_SCHEMA' && cascades) {
      for (const object of session.objects) if (object.schema === path[0]) dropObject(session, object, cascades);
    } else if (NAMED_OBJECTS.has(removeType)) {
      const object = session.find(path);
      if (object) dropObject(session, object, cascades);
    }
  }
}

function dropObject(session: Session, object: DumpObject, cascades: boolean): void {
  if (object.dropped) return;
  if (object.kind === 'table') return familyOf(object).forEach((table) => dropTable(session, table));
  session.drop(object);
  if (!cascades || object.kind === 'sequence') return;
  for (const table of session.objects) {
    for (const column of table.kind === 'table' ? [...table.columns.values()] : []) {
      const types = [column.type, ...domainsOf(column.type).map(({ base }) => base)];
      if (table.kind === 'table' && types.some(({ declared }) => declared === object))
        dropColumn(session, table, column);
    }
  }
}

function dropTable(session: Session, table: DumpTable): void {
  session.drop(table);
  for (const column of table.columns.values()) if (column.sequence?.owner === column) session.drop(column.sequence);
}

export function truncate({ relations, behavior, restart_seqs: restarts }: TruncateStmt, session: Session): void {
  const emptied = new Set(
    allOf('RangeVar', relations).flatMap((relation) => {
      const table = session.findTable(relationPath(relation));
      return table && relation.inh ? familyOf(table) : (table ?? []);
    }),
  );
  for (const table of emptied) {
    if (table.rows.length === 0) continue;
    table.rows = [];
    for (const { sequence } of restarts ? table.columns.values() : []) if (sequence) sequence.next = 1n;
    for (const other of behavior === 'DROP_CASCADE' ? session.objects : []) {
      if (other.kind === 'table' && other.constraints.some((key) => 'target' in key && key.target === table))
        emptied.add(other);
    }
  }
}
