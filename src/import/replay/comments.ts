import type { CommentStmt } from 'libpg-query';
import { commentOn } from '../../catalog/ddl/objects';
import { addressOf, spellAddress, type Address } from '../../sql/definitions';
import { PUBLIC } from '../../sql/names';
import { as, pathOf } from '../../sql/nodes';
import type { Statement } from '../../sql/statement';
import type { Database } from './database-state';
import { createObject, findObject, findRelationObject } from './objects/create';
import { columnNamed, Refusal } from './state';
import { constraintNamed } from './tables/constraints';
import { parseStatement } from './text/tokens';

export const commentSql = (address: Address, text: string | undefined): string =>
  commentOn(spellAddress(address), text).slice(0, -1);

export function comment(node: CommentStmt, database: Database, statement: Statement): void {
  const text = node.comment === '' ? undefined : node.comment;
  const address = addressOf(node.objtype, node.object);
  const { kind, name } = address;
  // pg_dump repeats the comments that Postgres itself gives these.
  if (
    database.source === 'script' &&
    (kind === 'EXTENSION' || (kind === 'SCHEMA' && text === 'standard public schema'))
  )
    return;
  const items = as('List', node.object)?.items;
  const path = kind === 'DOMAIN CONSTRAINT' ? (items ?? []).flatMap(pathOf) : pathOf(node.object);
  const subject = subjectOf(database, node, kind, path);
  const relation = address.on && findRelationObject(database, path.slice(0, -1));
  if (subject) {
    subject.comment = text;
  } else if (relation) {
    const part = (on: Address): Address => ({ kind, schema: on.schema, name, on });
    const key = `comment ${kind.toLowerCase()} ${name}`;
    relation.followUps.delete(key);
    if (text !== undefined)
      relation.followUps.set(key, (on) => ({
        set: commentSql(part(on), text),
        reset: commentSql(part(on), undefined),
      }));
  } else if ((kind === 'SCHEMA' && name === PUBLIC) || isOnUnlistedPart(database, address, path)) {
    for (const object of database.objects)
      if (object.sql.startsWith(`COMMENT ON ${spellAddress(address)} IS`)) database.removeObject(object);
    if (text !== undefined)
      createObject(database, parseStatement(commentSql(address, text)) ?? { node: { CommentStmt: node }, statement });
  } else if (text !== undefined) {
    throw new Refusal('its target is not created above');
  }
}

/** A key's index, or a partition's copy of a check or a trigger. The catalog has no place for their comments. */
function isOnUnlistedPart(database: Database, { kind, on }: Address, path: readonly string[]): boolean {
  if (kind === 'INDEX') return database.findIndex(path) !== undefined;
  return on !== undefined && kind !== 'COLUMN' && (database.findTable(path.slice(0, -1))?.parents.length ?? 0) > 0;
}

function subjectOf(
  database: Database,
  { objtype, object }: CommentStmt,
  kind: string,
  path: readonly string[],
): { comment?: string | undefined } | undefined {
  const name = path.at(-1) ?? '';
  const owner = path.length > 1 ? database.find(path.slice(0, -1)) : undefined;
  switch (kind) {
    case 'SCHEMA':
      return database.namespaces.get(name);
    case 'EXTENSION':
      return database.extensions.get(name);
    case 'COLUMN':
      return owner?.kind === 'table'
        ? columnNamed(owner, name)
        : owner?.kind === 'composite'
          ? owner.attributes.find((other) => other.name === name)
          : undefined;
    case 'CONSTRAINT':
      return owner?.kind === 'table' ? constraintNamed(owner, name) : undefined;
    case 'DOMAIN CONSTRAINT':
      return owner?.kind === 'domain' ? owner.checks.find((check) => check.name === name) : undefined;
  }
  const index = kind === 'INDEX' ? database.findIndex(path)?.index : undefined;
  if (index) return index.kind === 'index' ? index : undefined;
  return (
    (/^(TABLE|SEQUENCE|TYPE|DOMAIN)$/.test(kind) ? database.find(path) : undefined) ??
    findObject(database, objtype, object)
  );
}
