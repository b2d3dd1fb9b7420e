import { show } from '../../syntax/problem';
import type { Builder } from './builder';
import type { KindQuery } from './kinds';
import type { Selection } from './query';

export interface ObjectRow {
  readonly catalog: string;
  readonly oid: string;
  readonly statements: readonly (string | null)[];
}

/** `name` is SQL that gives the only name to look for. */
export function objectsQuery(kinds: readonly KindQuery[], selection: Selection, name?: string): string {
  const each = kinds.map(
    (kind, rank) =>
      `SELECT ${rank} AS rank, catalog::regclass, oid, statements::text[] FROM (${kind(selection)}) k (catalog, oid, name, statements)${name ? ` WHERE name = ${name}` : ''}`,
  );
  return `SELECT * FROM (${each.join(' UNION ALL ')}) kinds ORDER BY rank, statements[1] COLLATE "C"`;
}

export function addObjects(builder: Builder, rows: readonly ObjectRow[]): void {
  const comments = new Map<unknown, string>();
  for (const { catalog, oid, statements } of rows) {
    const { origin, comment } = builder.part(catalog, oid);
    if (comment !== undefined) comments.set(origin, comment);
    builder.replay(origin, statements);
  }
  for (const object of builder.database.objects)
    if (object.action === 'create') object.comment = comments.get(object.origin);
}

export interface UnreadRow {
  readonly catalog: string;
  readonly oid: string;
  readonly kind: string;
  readonly name: string;
}

export function noteUnread(builder: Builder, rows: readonly UnreadRow[]): void {
  for (const { catalog, oid, kind, name } of rows) {
    const isSecret = /^(user mapping|subscription|server)$/.test(kind);
    const why = isSecret ? 'it may hold a password' : 'this kind of object is not read from a server';
    builder.leaveOut(builder.part(catalog, oid).origin, `The ${kind} ${show(name)}`, why);
  }
}
