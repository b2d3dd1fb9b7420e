import { quoteText } from '../../sql/quote';
import { FIRST_USER_OID, type Selection } from './query';

/** The table in which `cts migrate` keeps its history. It is never a part of a catalog. */
const HISTORY_TABLE = 'cts_migrations';
const MEMBERS = `SELECT objid FROM pg_depend WHERE refclassid = 'pg_extension'::regclass AND deptype = 'e' AND objid >= ${FIRST_USER_OID}`;

export const NAMESPACES = `SELECT oid, nspname AS name FROM pg_catalog.pg_namespace WHERE nspname !~ '^pg_' AND nspname <> 'information_schema'`;

/** A first look at a database. Planning a query takes as long as running it, so those for absent kinds are left out. */
export interface Survey {
  readonly namespaces: readonly { readonly oid: string; readonly name: string }[];
  /** The oids of the history's table, and of what goes with it. */
  readonly history: readonly string[];
  readonly hasMembers: boolean;
  readonly views: number;
  /** Those of the `sources` that have a row which a user has made. */
  readonly present: readonly string[];
}

/** A source is a system table, perhaps with a `WHERE`. */
export function surveyQuery(sources: readonly string[]): string {
  const history = `SELECT oid FROM pg_class WHERE relname = '${HISTORY_TABLE}'`;
  const presence = [...new Set(sources)].map(
    (source) =>
      `SELECT ${quoteText(source)} WHERE EXISTS (SELECT FROM ${source} ${source.includes(' WHERE ') ? 'AND' : 'WHERE'} oid >= ${FIRST_USER_OID})`,
  );
  return `SELECT
    ARRAY(SELECT to_json(n) FROM (${NAMESPACES}) n) AS namespaces,
    ARRAY(${history} UNION ALL SELECT objid FROM pg_depend
      WHERE refclassid = 'pg_class'::regclass AND refobjid = ANY (ARRAY(${history})) AND deptype IN ('a', 'i')) AS history,
    EXISTS (${MEMBERS}) AS "hasMembers",
    (SELECT count(*) FROM pg_class WHERE relkind = 'v' AND oid >= ${FIRST_USER_OID}) AS views,
    ARRAY(${presence.join(' UNION ALL ')}) AS present`;
}

/** All that users have made in the `wanted` namespaces, or else in all, except the history and the members of extensions. */
export function selectionOf(
  { namespaces, history, hasMembers }: Survey,
  version: number,
  wanted: readonly string[] | undefined,
): Selection {
  const oids = namespaces.filter(({ name }) => wanted?.includes(name) ?? true).map(({ oid }) => oid);
  return {
    version,
    has: (oid, namespace) =>
      [
        `${oid} >= ${FIRST_USER_OID}`,
        namespace && `${namespace} = ANY ('{${oids.join()}}'::oid[])`,
        history.length > 0 && `${oid} <> ALL ('{${history.join()}}'::oid[])`,
        hasMembers && `${oid} NOT IN (${MEMBERS})`,
      ]
        .filter(Boolean)
        .join(' AND '),
  };
}

/**
 * Postgres prints definitions with the names of this moment, not those of the snapshot. So the names are summed
 * inside the snapshot and after it, and a reading counts only if they agree.
 */
export const sumOfNames = ({ has }: Selection): string => `
  WITH c AS (SELECT oid, relname, relnamespace, relkind FROM pg_class WHERE ${has('oid', 'relnamespace')})
  SELECT sum(hash) AS sum FROM (
    SELECT hashnameextended(relname, oid::int8 + relnamespace::int8) AS hash FROM c
    UNION ALL SELECT hashnameextended(attname, attrelid::int8 + attnum + atttypid::int8) FROM pg_attribute
      WHERE attnum > 0 AND attrelid = ANY (ARRAY(SELECT oid FROM c WHERE relkind NOT IN ('i', 'S')))
    UNION ALL SELECT hashtext(concat(oid, xmin)) FROM pg_proc WHERE ${has('oid', 'pronamespace')}
    UNION ALL SELECT hashnameextended(typname, typnamespace::int8) FROM pg_type WHERE typtype IN ('e', 'd') AND ${has('oid', 'typnamespace')}
    UNION ALL SELECT hashnameextended(nspname, oid::int8) FROM pg_namespace WHERE ${has('oid', 'oid')}
    UNION ALL SELECT hashnameextended(enumlabel, oid::int8) FROM pg_enum) names`;
