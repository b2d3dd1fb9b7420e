import { qualifiedName } from '../../catalog/lower/context';
import type { Catalog, SqlObject, Table } from '../../catalog/model';
import { parentsOf } from '../../migrate/changes/families';
import { familyOf, makesObject } from '../../migrate/changes/objects';
import { byName, indexBy } from '../../migrate/pairs';
import type { Schema } from '../../schema/model';
import { matchesAny } from '../../schema/ignored';
import { WITHOUT_NAMESPACE, type Address } from '../../sql/definitions';
import { nameKey, PUBLIC, type QualifiedName } from '../../sql/names';
import type { LiveCatalog } from '../read';

const membersOf = ({ enums, domains, composites, sequences, tables }: Catalog): QualifiedName[] => [
  ...enums,
  ...domains,
  ...composites,
  ...sequences,
  ...tables,
];

const isInNamespace = ({ kind }: Address): boolean => kind !== 'CAST' && !WITHOUT_NAMESPACE.test(kind);

/** The namespaces that the file makes, and `public` unless all that it declares is elsewhere. */
export function ownNamespaces(ours: Catalog): string[] {
  const made = ours.objects.flatMap(({ action, address }) =>
    action === 'create' && address && isInNamespace(address) ? address : [],
  );
  const usesPublic =
    ours.namespaces.length === 0 || [...membersOf(ours), ...made].some(({ schema }) => schema === PUBLIC);
  return [...(usesPublic ? [PUBLIC] : []), ...ours.namespaces.map(byName)];
}

/** All that a plan must read: the file may also put a trigger on a table of someone else. */
export function namespacesToRead(ours: Catalog): string[] {
  const others = [...membersOf(ours), ...ours.objects.flatMap(({ address, completes }) => address ?? completes ?? [])];
  return [...new Set([PUBLIC, ...ownNamespaces(ours), ...others.map(({ schema }) => schema)])];
}

/** The relation that an object goes with, as a trigger or an index does. */
export function hostOf({ address, completes, needs }: SqlObject): QualifiedName | undefined {
  return (
    address?.on ??
    completes ??
    (address?.kind === 'STATISTICS' ? needs.find(({ space }) => space === 'relation') : undefined)
  );
}

/** The part of a database that a file manages. What the file declares is always a part of it. */
export function ownPart(live: LiveCatalog, ours: Catalog, schema: Schema): Catalog {
  const theirs = live.catalog;
  const namespaces = new Set(ownNamespaces(ours));
  const declared = new Set(membersOf(ours).map(nameKey));
  const external = new Set(
    [...schema.tables.filter((table) => table.external).map(qualifiedName), ...live.orphans].map(nameKey),
  );
  const isFree = (name: QualifiedName): boolean =>
    namespaces.has(name.schema) && !external.has(nameKey(name)) && !matchesAny(schema.ignored ?? [], name);
  const isOwn = (name: QualifiedName): boolean => declared.has(nameKey(name)) || isFree(name);

  const tablesByKey = indexBy(theirs.tables, nameKey);
  const isOwnTable = (table: Table | undefined): boolean =>
    table !== undefined &&
    (declared.has(nameKey(table)) ||
      (isFree(table) && parentsOf(table).every((parent) => isOwnTable(tablesByKey.get(nameKey(parent))))));
  const made = ours.objects.filter(makesObject).flatMap(({ address }) => address ?? []);
  const [families, madeNames] = [new Set(made.map(familyOf)), new Set(made.filter(({ on }) => !on).map(nameKey))];
  const isOwnRelation = (name: QualifiedName): boolean =>
    tablesByKey.has(nameKey(name))
      ? isOwnTable(tablesByKey.get(nameKey(name)))
      : madeNames.has(nameKey(name)) || isFree(name);
  const isOwnObject = (object: SqlObject): boolean => {
    const { address, sql } = object;
    if (!address) return false;
    const host = hostOf(object);
    // Of the statements that make nothing, a migration can undo only a comment.
    if (!makesObject(object))
      return (
        sql.startsWith('COMMENT') &&
        (address.kind === 'SCHEMA' ? namespaces.has(address.name) : isOwnRelation(host ?? address))
      );
    return (
      families.has(familyOf(address)) || (isInNamespace(address) && isFree(address) && (!host || isOwnRelation(host)))
    );
  };

  const extensions = indexBy(ours.extensions, byName);
  return {
    namespaces: theirs.namespaces.filter(({ name }) => namespaces.has(name)),
    // An installed extension is accepted in any namespace.
    extensions: theirs.extensions.flatMap(({ name }) => extensions.get(name) ?? []),
    enums: theirs.enums.filter(isOwn),
    domains: theirs.domains.filter(isOwn),
    composites: theirs.composites.filter(isOwn),
    sequences: theirs.sequences.filter(
      (sequence) =>
        declared.has(nameKey(sequence)) ||
        (isFree(sequence) && (!sequence.ownedBy || isOwnRelation(sequence.ownedBy.table))),
    ),
    tables: theirs.tables.filter(isOwnTable),
    objects: theirs.objects.filter(isOwnObject),
  };
}
