// A file's statements that the catalog has no place for: grants, owners, and what it does to the tables of others.
// The database has no list of them. So one counts as applied if applying it would change nothing.
import type { Catalog, Part, SqlObject } from '../../catalog/model';
import type { Report } from '../../emit/target';
import type { Database } from '../../import/replay/database-state';
import { toCatalog } from '../../import/replay/normal-form';
import { Refusal } from '../../import/replay/state';
import { applyDefinition } from '../../import/replay/statements';
import { parseStatement, type Parsed } from '../../import/replay/text/tokens';
import { makesObject } from '../../migrate/changes/objects';
import { subjectOf } from '../../migrate/schemas/report';
import type { Address } from '../../sql/definitions';
import { namesIn } from '../../sql/lexer';
import { allOf, as } from '../../sql/nodes';
import type { Connection } from '../connection';
import type { LiveCatalog } from '../read';
import { serverOrigin } from '../read/builder';
import { meaningOf } from '../spell/keys';
import { grantsInEffect } from './grants';
import { accessOf } from './privileges';

/** Those of our statements that the database has already. */
export async function statementsInEffect(
  connection: Connection,
  live: LiveCatalog,
  ours: Catalog,
  own: Catalog,
  report: Report,
): Promise<SqlObject[]> {
  const known = new Set(
    own.objects.filter((object) => !makesObject(object)).map(({ sql }) => meaningOf('statement', sql)),
  );
  const inEffect = new Set<SqlObject>();
  const grants: SqlObject[] = [];
  const owners: { object: SqlObject; part: Part | undefined; role: string | undefined }[] = [];
  const notCompared = (object: SqlObject, why: string): void =>
    report.warning(
      'not-compared',
      subjectOf(object),
      `This cannot be compared with the database, since ${why}.`,
      'Check it by hand.',
    );
  for (const object of ours.objects) {
    if (isUnread(object, live)) {
      inEffect.add(object);
      notCompared(object, 'only the name of such an object is read');
    }
    const isUntracked = !makesObject(object) || isOnOtherTable(object, live.state);
    const parsed = isUntracked && !inEffect.has(object) ? parseStatement(object.sql) : undefined;
    if (!parsed || known.has(meaningOf('statement', object.sql))) continue;
    const { node } = parsed;
    const owner =
      as('AlterOwnerStmt', node)?.newowner ?? allOf('AlterTableCmd', as('AlterTableStmt', node)?.cmds)[0]?.newowner;
    if ('GrantStmt' in node || 'AlterDefaultPrivilegesStmt' in node) grants.push(object);
    else if (owner)
      owners.push({ object, part: object.address && partAt(live.state, object.address), role: owner.rolename });
    else if (changesNothing(parsed, live.state)) inEffect.add(object);
  }
  const access = await accessOf(
    connection,
    owners.flatMap(({ part }) => (part && serverOrigin(part)) ?? []),
  );
  for (const { object, part, role } of owners) {
    const found = access.get(part && serverOrigin(part));
    if (found && (role === undefined ? found.isOurs : found.owner === role)) inEffect.add(object);
  }
  const answers = await grantsInEffect(connection, live.searchPath, grants);
  grants.forEach((object, index) => {
    if (answers[index] === undefined) notCompared(object, 'this role may not run it');
    if (answers[index]) inEffect.add(object);
  });
  return ours.objects.filter((object) => inEffect.has(object));
}

function isUnread({ action, address, sql }: SqlObject, { unread }: LiveCatalog): boolean {
  if (unread.length === 0) return false;
  const isMapping = /^create\s+user\s+mapping\b/i.test(sql);
  return unread.some(({ kind, name }) => {
    const words = namesIn(name);
    if (isMapping) return kind === 'user mapping' && namesIn(sql).includes(words.at(-1) ?? '');
    return action === 'create' && kind.toUpperCase() === address?.kind && words.includes(address.name);
  });
}

/** An index on a table that the file does not declare, or a partition of one. The database has these among its tables. */
function isOnOtherTable({ address, completes }: SqlObject, state: Database): boolean {
  const table = address?.kind === 'TABLE' ? address : address?.kind === 'INDEX' ? completes : undefined;
  return table !== undefined && state.findTable([table.schema, table.name]) !== undefined;
}

function partAt(state: Database, address: Address): Part | undefined {
  if (address.kind === 'SCHEMA') return state.namespaces.get(address.name);
  return state.objectAt(address) ?? state.find([address.schema, address.name]);
}

/** A second constraint or index that is like the first gets its name with a number. */
function outlineOf(state: Database): Set<string> {
  const { tables, objects, ...others } = toCatalog(state);
  const facts = [
    ...Object.values(others).flat(),
    ...objects.map(({ sql, comment, followUps }) => ({ sql, comment, followUps })),
    ...tables.flatMap(({ constraints, indexes, settings = [], ...table }) => [
      table,
      ...settings.map((setting) => [table.name, setting]),
      ...[...constraints, ...indexes].map(({ kind, name, comment }) => [
        table.name,
        kind,
        name.replace(/(?<=_[a-z]+)\d+$/, ''),
        comment,
      ]),
    ]),
  ];
  return new Set(
    facts.map((fact) => JSON.stringify(fact, (key, value: unknown) => (key === 'origin' ? undefined : value))),
  );
}

function changesNothing(parsed: Parsed, state: Database): boolean {
  const before = outlineOf(state);
  try {
    applyDefinition(parsed, state);
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    return /is taken$|already$/.test(thrown.message);
  }
  const after = outlineOf(state);
  return after.size === before.size && [...after].every((fact) => before.has(fact));
}
