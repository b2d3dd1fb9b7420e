import type { AlterObjectSchemaStmt, Node, ObjectType, RangeVar, RenameStmt } from 'libpg-query';
import { quoteIfNeeded } from '../../schema/types/sql-type';
import { isCatalogType } from '../../schema/types/table';
import { kindOf, needOf } from '../../sql/definitions';
import { isSameName, qualify, type QualifiedName } from '../../sql/names';
import type { Space } from '../../sql/needs';
import { pathOf, relationPath } from '../../sql/nodes';
import { show } from '../../syntax/problem';
import type { Database, Member } from './database-state';
import { renameInObjects, renameViewColumn } from './objects/columns';
import { findObject, moveObject } from './objects/create';
import { sequencesOwnedBy } from './sequences';
import { columnNamed, familyOf, isIndex, Refusal, type ObjectState, type TableState } from './state';
import { constraintNamed, notNullNamed } from './tables/constraints';
import { requireColumns } from './tables/indexes';
import { columnReferences } from './text/expressions';
import { referencesIn } from './text/references';
import { nameAt, type Edit } from './text/tokens';
import { editAll, editTable } from './texts';
import { tablesOf } from './types';

const MEMBERS = /^OBJECT_(TABLE|SEQUENCE|INDEX|TYPE|DOMAIN)$/;

export function rename(node: RenameStmt, database: Database): void {
  const { renameType, subname = '', newname = '' } = node;
  const path = node.relation ? relationPath(node.relation) : pathOf(node.object);
  const member = database.find(path);
  if (renameType === 'OBJECT_SCHEMA') return renameNamespace(database, subname, newname);
  if (renameType === 'OBJECT_COLUMN' && member?.kind === 'table')
    return renameColumn(database, member, subname, newname);
  if (renameType === 'OBJECT_COLUMN' && renameViewColumn(database, path, subname, newname)) return;
  if (renameType === 'OBJECT_ATTRIBUTE' && member?.kind === 'composite') {
    for (const attribute of member.attributes) if (attribute.name === subname) attribute.name = newname;
    return tablesOf(database, member).forEach((table) => renameColumn(database, table, subname, newname));
  }
  if (renameType === 'OBJECT_TABCONSTRAINT' && member?.kind === 'table')
    return renameConstraint(database, member, subname, newname);
  if (renameType === 'OBJECT_DOMCONSTRAINT' && member?.kind === 'domain')
    return member.checks.filter(({ name }) => name === subname).forEach((check) => (check.name = newname));
  const indexed = MEMBERS.test(renameType ?? '') ? database.findIndex(path) : undefined;
  if (indexed) return database.renamePart(indexed.table, indexed.index, newname);
  const subject = subjectOf(database, renameType, node.relation, node.object, node.subname);
  const name = subject?.kind === 'object' ? subject.address : subject;
  if (subject && name) move(database, subject, { schema: name.schema, name: newname });
  else if (!node.missing_ok)
    throw new Refusal(`${show([...path, subname].filter(Boolean).join('.'))} is not created above`);
}

export function setSchema(
  { objectType, relation, object, newschema: schema = '', missing_ok: mayLack }: AlterObjectSchemaStmt,
  database: Database,
): void {
  const extension = objectType === 'OBJECT_EXTENSION' ? database.extensions.get(pathOf(object)[0] ?? '') : undefined;
  const subject = subjectOf(database, objectType, relation, object);
  const name = subject?.kind === 'object' ? subject.address : subject;
  if (extension) extension.schema = schema;
  else if (subject && name) move(database, subject, { schema, name: name.name });
  else if (!mayLack) throw new Refusal('the object to move is not created above');
}

function subjectOf(
  database: Database,
  type: ObjectType | undefined,
  relation?: RangeVar,
  object?: Node,
  part?: string,
): Member | ObjectState | undefined {
  if (type === 'OBJECT_COLUMN' || /CONSTRAINT$/.test(kindOf(type))) return undefined;
  const path = relation ? [...relationPath(relation), ...(part === undefined ? [] : [part])] : undefined;
  const member = MEMBERS.test(type ?? '') ? database.find(path ?? pathOf(object)) : undefined;
  return (
    member ??
    findObject(database, type, path ? { List: { items: path.map((sval) => ({ String: { sval } })) } } : object)
  );
}

function move(database: Database, subject: Member | ObjectState, to: QualifiedName): void {
  const address = subject.kind === 'object' ? subject.address : undefined;
  const { schema, name } = subject.kind === 'object' ? (address ?? to) : subject;
  const space = address ? needOf(address).space : 'relation';
  if (space === 'relation' && !address?.on && database.hasRelation(to))
    throw new Refusal(`the name ${show(to.name)} is taken`);
  // Where functions share the name, only Postgres can tell which one a call means.
  const isAlone = space !== 'function' || database.objectsAt({ space, schema, name }).length === 1;
  if (subject.kind === 'object') moveObject(database, subject, to);
  else database.move(subject, to);
  if (subject.kind === 'sequence') subject.isNameDerived = undefined;
  if (isAlone && !address?.on) redirect(database, space, { schema, name }, to);
  for (const sequence of subject.kind === 'table' && schema !== to.schema ? sequencesOwnedBy(database, subject) : [])
    move(database, sequence, { schema: to.schema, name: sequence.name });
}

function redirect(database: Database, space: Space, from: QualifiedName, to: QualifiedName): void {
  editAll(database, from.name, (parsed) =>
    referencesIn(parsed)
      .filter(
        ({ space: other, path, isType }) =>
          other === space &&
          isSameName(qualify(path), from) &&
          !(isType && path.length === 1 && isCatalogType(from.name)),
      )
      .flatMap((reference) => reference.redirect(to)),
  );
}

function renameNamespace(database: Database, from: string, to: string): void {
  const namespace = database.namespaces.get(from);
  database.namespaces.delete(from);
  if (to !== 'public') database.namespaces.set(to, { ...namespace, name: to });
  for (const extension of database.extensions.values()) if (extension.schema === from) extension.schema = to;
  for (const member of [...database.members])
    if (member.schema === from) move(database, member, { schema: to, name: member.name });
  for (const object of [...database.objects]) {
    const { action, address } = object;
    if (action === 'create' && address?.schema === from && !address.on && address.kind !== 'INDEX')
      move(database, object, { schema: to, name: address.name });
  }
}

function renameConstraint(database: Database, table: TableState, from: string, to: string): void {
  const [part, column] = [constraintNamed(table, from), notNullNamed(table, from)];
  if (part) database.renamePart(table, part, to);
  else if (column) column.notNullName = to;
  else throw new Refusal(`${show(table.name)} has no constraint ${show(from)}`);
}

function renameColumn(database: Database, root: TableState, from: string, to: string): void {
  requireColumns(root, [from]);
  if (columnNamed(root, to)) throw new Refusal(`the name ${show(to)} is taken`);
  const renamed = (name: string): string => (name === from ? to : name);
  const family = familyOf(root);
  for (const table of family) {
    renameInObjects(database, table, from, to);
    for (const column of table.columns) column.name = renamed(column.name);
    editTable(table, from, (parsed): Edit[] => {
      const { statement, node } = parsed;
      const ranges = columnReferences(parsed).flatMap(({ name, range }) => (name === from ? [range] : []));
      // The columns of a partition key are no expressions.
      const keys = 'CreateStmt' in node ? (node.CreateStmt.partspec?.partParams ?? []) : [];
      for (const key of keys) {
        const start = statement.tokenIndexAt('PartitionElem' in key ? (key.PartitionElem.location ?? 0) : 0);
        if (nameAt(statement, start) === from && 'PartitionElem' in key && !key.PartitionElem.expr)
          ranges.push([start, start + 1]);
      }
      return ranges.map((range) => ({ range, text: quoteIfNeeded(to) }));
    });
    for (const part of table.parts) {
      if (isIndex(part)) {
        part.elements = part.elements.map((element) =>
          element.column === from ? { ...element, column: to } : element,
        );
        part.include = part.include?.map(renamed);
      } else if (part.kind === 'foreign key') {
        part.columns = part.columns.map(renamed);
        part.setColumns = part.setColumns?.map(renamed);
      }
    }
  }
  for (const key of database.tables().flatMap(({ parts }) => parts))
    if (key.kind === 'foreign key' && family.some((table) => table === key.target))
      key.targetColumns = key.targetColumns.map(renamed);
}
