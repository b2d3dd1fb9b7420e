import type { Part, SqlObject } from '../../catalog/model';
import { quoteType } from '../../catalog/postgres/types';
import type { Changes } from '../../migrate/changes/model';
import { groupBy, sortAlike, type Both } from '../../migrate/pairs';
import type { Step } from '../../migrate/step';
import { address, step } from '../../migrate/steps/task';
import { spellAddress, type Address } from '../../sql/definitions';
import { nameKey } from '../../sql/names';
import { quoteBody, quoteName } from '../../sql/quote';
import type { Connection } from '../connection';
import { serverOrigin, type ServerOrigin } from '../read/builder';
import { asJson, fromJson } from '../read/query';
import { familyOf } from '../../migrate/changes/objects';

interface Grant {
  readonly privilege: string;
  /** Null for `PUBLIC`. */
  readonly role: string | null;
  readonly isGrantable: boolean;
  readonly column: string | null;
}

interface Access {
  readonly owner: string;
  /** Whether the current role is the owner. */
  readonly isOurs: boolean;
  /** Whether its privileges are other than those that a new object would get. */
  readonly isChanged: boolean;
  readonly grants: readonly Grant[];
  /** The roles that `ALTER DEFAULT PRIVILEGES` may give a new object to. */
  readonly defaultRoles: readonly string[];
}

/** Each system table with owners, the prefix of its columns, and its letter for `acldefault`. */
const OWNED = [
  ['pg_class', 'rel', `CASE relkind WHEN 'S' THEN 's' ELSE 'r' END`],
  ['pg_proc', 'pro', `'f'`],
  ['pg_type', 'typ', `'T'`],
  ['pg_namespace', 'nsp', `'n'`],
  ['pg_foreign_server', 'srv', `'S'`],
  ['pg_foreign_data_wrapper', 'fdw', `'F'`],
  ['pg_operator', 'opr'],
  ['pg_collation', 'coll'],
  ['pg_statistic_ext', 'stx'],
  ['pg_ts_config', 'cfg'],
  ['pg_ts_dict', 'dict'],
  ['pg_publication', 'pub'],
  ['pg_event_trigger', 'evt'],
] as const;

const OBJECTS = OWNED.map(
  ([catalog, prefix, letter]) =>
    `SELECT ${prefix}owner AS owner, ${letter ? `${prefix}acl` : 'NULL::aclitem[]'} AS list, (${letter ?? 'NULL'})::"char" AS letter
    FROM ${catalog} WHERE catalog = '${catalog}' AND oid = id`,
).join(' UNION ALL ');

const GRANTS = `SELECT privilege_type AS privilege, (SELECT rolname FROM pg_roles WHERE oid = grantee) AS role, is_grantable AS "isGrantable", name AS column
  FROM (SELECT NULL::name AS name, coalesce(list, acldefault(letter, owner)) AS items
    UNION ALL SELECT attname, attacl FROM pg_attribute WHERE catalog = 'pg_class' AND attrelid = id AND NOT attisdropped) lists,
    aclexplode(nullif(items, '{}'))`;

const ACCESS = `SELECT place, pg_get_userbyid(owner) AS owner, pg_get_userbyid(owner) = current_user AS "isOurs",
    letter IS NOT NULL AND (list IS NOT NULL OR EXISTS (SELECT FROM pg_default_acl)) AS "isChanged",
    (SELECT coalesce(json_agg(g), '[]') FROM (${GRANTS}) g) AS grants,
    ARRAY(SELECT DISTINCT rolname FROM pg_default_acl, aclexplode(nullif(defaclacl, '{}')) JOIN pg_roles r ON r.oid = grantee) AS "defaultRoles"
  FROM json_to_recordset($1) wanted (place int, catalog text, id oid), LATERAL (${OBJECTS}) objects`;

export async function accessOf(
  connection: Connection,
  origins: readonly ServerOrigin[],
): Promise<Map<ServerOrigin | undefined, Access>> {
  if (origins.length === 0) return new Map();
  const wanted = origins.map(({ catalog, oid }, place) => ({ place, catalog, id: oid }));
  const rows = fromJson<Access & { place: number }>(await connection.query(asJson(ACCESS), [JSON.stringify(wanted)]));
  return new Map(rows.map((row) => [origins[row.place], row]));
}

interface Recreated {
  readonly old: Part;
  readonly address: Address;
  /** The new name of each column that is recreated. */
  readonly columns?: ReadonlyMap<string, string>;
  /** Set if only some of a table's columns are recreated. */
  readonly stays?: boolean;
  /** Set for a sequence that has the owner of its table. */
  readonly isOwned?: boolean;
}

function recreatedIn({ objects, enums, domains, composites, tables, sequences }: Changes): Recreated[] {
  const names = (pairs: readonly Both<{ name: string }>[]): Map<string, string> =>
    new Map(pairs.map((pair) => [pair.old.name, pair.new.name]));
  const standalone = (list: readonly SqlObject[]): SqlObject[] =>
    list.filter(({ address }) => address && !address.on && address.kind !== 'INDEX');
  const keyOf = (spell: (address: Address) => string) => (object: SqlObject) =>
    object.address ? spell(object.address) : '';
  const alike = sortAlike({ old: standalone(objects.dropped), new: standalone(objects.added) }, keyOf(spellAddress));
  // A function with other parameters is the same function to its users, and must not become everyone's.
  const families = groupBy(alike.dropped, keyOf(familyOf));
  const similar = sortAlike(
    { old: alike.dropped.filter((each) => families.get(keyOf(familyOf)(each))?.length === 1), new: alike.added },
    keyOf(familyOf),
  );
  const rebuilt = (kind: string, changes: Changes['enums' | 'domains' | 'composites']): Recreated[] =>
    changes.kept.flatMap((change) => (change.rebuilt ? { old: change.old, address: address(kind, change.new) } : []));
  const ofColumns = sortAlike({ old: sequences.dropped, new: sequences.added }, ({ owner, ...name }) =>
    owner ? `${nameKey(owner.table)}\0${owner.column.name}` : nameKey(name),
  );
  return [
    ...[...alike.kept, ...similar.kept].flatMap(({ old, new: { address } }) => (address ? { old, address } : [])),
    ...rebuilt('TYPE', enums),
    ...rebuilt('DOMAIN', domains),
    ...rebuilt('TYPE', composites),
    ...tables.kept.flatMap(({ old, new: table, isReplaced, columns, recreated }): Recreated | [] => {
      if (!isReplaced && recreated.length === 0) return [];
      return {
        old,
        address: address('TABLE', table),
        columns: names(isReplaced ? [...columns.kept, ...recreated] : recreated),
        stays: !isReplaced,
      };
    }),
    ...ofColumns.kept.map((pair) => ({
      old: pair.old.part,
      address: address('SEQUENCE', pair.new),
      isOwned: pair.new.owner !== undefined,
    })),
  ];
}

/** How `GRANT` calls the kinds that it has other words for. */
const GRANTED_AS: Readonly<Record<string, string>> = {
  VIEW: 'TABLE',
  'MATERIALIZED VIEW': 'TABLE',
  'FOREIGN TABLE': 'TABLE',
  AGGREGATE: 'FUNCTION',
  SERVER: 'FOREIGN SERVER',
};

/** The steps that give whatever is dropped and recreated the owner and the grants that it had. */
export async function restoringSteps(connection: Connection, changes: Changes): Promise<Omit<Step, 'group'>[]> {
  const recreated = recreatedIn(changes);
  const access = await accessOf(
    connection,
    recreated.flatMap(({ old }) => serverOrigin(old) ?? []),
  );
  return recreated.flatMap((each) => {
    const found = access.get(serverOrigin(each.old));
    return (found ? statementsFor(each, found) : []).map((sql) => step('alter', each.address, sql));
  });
}

function statementsFor({ address, columns, stays, isOwned }: Recreated, access: Access): string[] {
  const { kind } = address;
  const name = /^(TYPE|DOMAIN)$/.test(kind) ? ` ${quoteType(address)}` : spellAddress(address).slice(kind.length);
  const target = `${GRANTED_AS[kind] ?? kind}${name.replace(/\(\*\)$/, '()')}`;
  const roleName = (role: string | null): string => (role === null ? 'PUBLIC' : quoteName(role));
  const resets = access.isChanged && !stays;
  const grants = access.grants.filter(({ column }) => (column === null ? resets : (columns?.has(column) ?? true)));
  const granting = (list: readonly Grant[], privileges: string): string =>
    `GRANT ${privileges} ON ${target} TO ${roleName(list[0]?.role ?? null)}${list[0]?.isGrantable ? ' WITH GRANT OPTION' : ''}`;
  return [
    ...(access.isOurs || stays || isOwned ? [] : [`ALTER ${kind}${name} OWNER TO ${quoteName(access.owner)};`]),
    ...(resets
      ? [
          `REVOKE ALL ON ${target} FROM ${[null, ...new Set([access.owner, ...access.defaultRoles])].map(roleName).join(', ')};`,
        ]
      : []),
    ...[
      ...groupBy(grants, ({ role, isGrantable, column }) => JSON.stringify([role, isGrantable, column])).values(),
    ].map((list) => {
      const column = list[0]?.column ?? undefined;
      const on = column === undefined ? '' : ` (${quoteName(columns?.get(column) ?? column)})`;
      const sql = granting(list, [...new Set(list.map(({ privilege }) => privilege + on))].join(', '));
      // Only the server knows whether the new view still has that column.
      return column === undefined || columns
        ? `${sql};`
        : `DO ${quoteBody(`BEGIN ${sql}; EXCEPTION WHEN undefined_column THEN END`)};`;
    }),
  ];
}
