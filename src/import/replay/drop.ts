import type { DropStmt } from 'libpg-query';
import { needOf } from '../../sql/definitions';
import { isSameName } from '../../sql/names';
import { needKey, needsOf, type Need } from '../../sql/needs';
import { pathOf } from '../../sql/nodes';
import type { Database, Member } from './database-state';
import { objectsUsing } from './objects/columns';
import { findObject } from './objects/create';
import { sequencesOwnedBy } from './sequences';
import { columnNamed, isIndex, type ColumnState, type ObjectState, type PartState, type TableState } from './state';
import { columnsOfIndex } from './tables/indexes';
import { columnsIn, parseExpression } from './text/expressions';
import { typeName } from './text/types';
import { mayName } from './texts';

// Without CASCADE, Postgres refuses to drop what others need. So in a script that runs, all of those go too.

/** Dropping what is not there is no loss: a dump made with --clean starts so. */
export function drop({ removeType: type, objects = [] }: DropStmt, database: Database): void {
  for (const node of objects) {
    const path = pathOf(node);
    const member = /^OBJECT_(TABLE|SEQUENCE|TYPE|DOMAIN)$/.test(type ?? '') ? database.find(path) : undefined;
    const indexed = type === 'OBJECT_INDEX' ? database.findIndex(path) : undefined;
    if (type === 'OBJECT_SCHEMA') dropNamespace(database, path[0] ?? '');
    else if (type === 'OBJECT_EXTENSION') database.extensions.delete(path[0] ?? '');
    else if (indexed) dropPart(database, indexed.table, indexed.index);
    else if (member) dropMember(database, member);
    else dropObject(database, findObject(database, type, node));
  }
}

function dropNamespace(database: Database, schema: string): void {
  database.namespaces.delete(schema);
  for (const extension of database.extensions.values())
    if (extension.schema === schema) database.extensions.delete(extension.name);
  for (const member of database.members) if (member.schema === schema) dropMember(database, member);
  for (const object of database.objects) if (object.address?.schema === schema) dropObject(database, object);
}

function dropMember(database: Database, member: Member): void {
  if (!database.members.has(member)) return;
  database.remove(member);
  if (member.kind === 'table') {
    for (const parent of member.parents) parent.children.delete(member);
    for (const other of [...member.children, ...sequencesOwnedBy(database, member)]) dropMember(database, other);
    dropForeignKeys(database, member, () => true);
  }
  dropDependents(database, { space: 'relation', schema: member.schema, name: member.name });
}

function dropObject(database: Database, object: ObjectState | undefined): void {
  if (!object || !database.objects.has(object)) return;
  database.removeObject(object);
  const need = object.action === 'create' && object.address && !object.address.on ? needOf(object.address) : undefined;
  // Where functions share the name, only Postgres can tell which one a call means.
  if (need && database.objectsAt(need).every(({ address }) => address?.on)) dropDependents(database, need);
}

function dropDependents(database: Database, need: Need): void {
  const key = needKey(need);
  const isNeeded = (other: Need): boolean => other.name === need.name && needKey(other) === key;
  const uses = (sql: string | undefined): boolean => {
    const parsed = sql !== undefined && mayName(sql, need.name) ? parseExpression(sql) : undefined;
    return parsed !== undefined && needsOf(parsed.node).some(isNeeded);
  };
  const isType = (type: string): boolean =>
    need.space === 'relation' && mayName(type, need.name) && isSameName(typeName(type), need);
  for (const object of database.objects) if (object.needs.some(isNeeded)) dropObject(database, object);
  for (const member of database.members) {
    if (member.kind === 'composite') member.attributes = member.attributes.filter(({ type }) => !isType(type));
    if (member.kind === 'domain' && isType(member.type)) dropMember(database, member);
    if (member.kind === 'domain') member.checks = member.checks.filter(({ expression }) => !uses(expression));
    if (member.kind !== 'table') continue;
    for (const column of member.columns) {
      if (isType(column.type) || uses(column.computed?.expression)) dropColumn(database, member, column, false);
      else if (uses(column.default)) column.default = undefined;
    }
    for (const part of member.parts) {
      const expressions =
        part.kind === 'check'
          ? [part.expression]
          : isIndex(part)
            ? [part.where, ...part.elements.map(({ expression }) => expression)]
            : [];
      if (expressions.some(uses)) dropPart(database, member, part);
    }
  }
}

function dropForeignKeys(
  database: Database,
  target: TableState,
  isAffected: (columns: readonly string[]) => boolean,
): void {
  for (const table of database.tables())
    for (const key of table.parts)
      if (key.kind === 'foreign key' && key.target === target && isAffected(key.targetColumns))
        database.removePart(table, key);
}

/** Whether an index can be what a foreign key to these columns rests on. */
function isKeyOf(part: PartState, columns: readonly string[]): boolean {
  const isUnique =
    part.kind === 'primary key' ||
    part.kind === 'unique' ||
    (part.kind === 'index' && part.unique && part.where === undefined);
  return (
    isUnique &&
    part.elements.length === columns.length &&
    part.elements.every(({ column = '' }) => columns.includes(column))
  );
}

export function dropPart(database: Database, table: TableState, part: PartState): void {
  database.removePart(table, part);
  if (!isIndex(part)) return;
  for (const partition of table.children)
    for (const copy of partition.parts) if (isIndex(copy) && copy.copyOf === part) dropPart(database, partition, copy);
  if (part.kind !== 'index' || part.unique)
    dropForeignKeys(
      database,
      table,
      (columns) => isKeyOf(part, columns) && !table.parts.some((other) => isKeyOf(other, columns)),
    );
}

/** With `isOnly`, the tables that inherit it keep it as their own. */
export function dropColumn(database: Database, table: TableState, column: ColumnState, isOnly: boolean): void {
  const { name } = column;
  if (!table.columns.includes(column)) return;
  for (const object of objectsUsing(database, table, name)) dropObject(database, object);
  table.columns = table.columns.filter((other) => other !== column);
  table.settings.delete(`not null ${name}`);
  for (const part of table.parts) {
    const columns =
      part.kind === 'check' ? columnsIn(part.expression) : isIndex(part) ? columnsOfIndex(part) : part.columns;
    if (columns.includes(name)) dropPart(database, table, part);
  }
  for (const other of table.columns)
    if (columnsIn(other.computed?.expression).includes(name)) dropColumn(database, table, other, isOnly);
  for (const sequence of sequencesOwnedBy(database, column)) dropMember(database, sequence);
  for (const child of table.children) {
    const inherited = columnNamed(child, name);
    if (!inherited || inherited.isLocal || child.parents.some((parent) => columnNamed(parent, name))) continue;
    if (isOnly) inherited.isLocal = true;
    else dropColumn(database, child, inherited, false);
  }
}
