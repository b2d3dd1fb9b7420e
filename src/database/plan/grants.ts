import type { SqlObject } from '../../catalog/model';
import { quoteText } from '../../sql/quote';
import { rollBack, type Connection } from '../connection';
import { BEGIN_TRIAL, explainRefusal, searchPathOf, WRONG_STATEMENT } from '../spell/probe';

/** Each system table with privileges: its key, its list, and the list that holds while that is NULL. */
const LISTS = [
  ['pg_class', 'oid', 'relacl', `acldefault(CASE relkind WHEN 'S' THEN 's' ELSE 'r' END::"char", relowner)`],
  ['pg_attribute', `attrelid || '.' || attnum`, 'attacl', 'NULL'],
  ['pg_proc', 'oid', 'proacl', `acldefault('f', proowner)`],
  ['pg_type', 'oid', 'typacl', `acldefault('T', typowner)`],
  ['pg_namespace', 'oid', 'nspacl', `acldefault('n', nspowner)`],
  ['pg_database', 'oid', 'datacl', `acldefault('d', datdba)`],
  ['pg_language', 'oid', 'lanacl', `acldefault('l', lanowner)`],
  ['pg_foreign_server', 'oid', 'srvacl', `acldefault('S', srvowner)`],
  ['pg_foreign_data_wrapper', 'oid', 'fdwacl', `acldefault('F', fdwowner)`],
  ['pg_default_acl', 'concat(defaclrole, defaclobjtype, defaclnamespace)', 'defaclacl', 'NULL'],
] as const;

const sumOf = (key: string, list: string): string =>
  `(SELECT coalesce(sum(hashtextextended(concat(${key}, item), 0)), 0) FROM unnest(${list}) item)`;

/** A number that changes with any privilege, but not with their order, nor when a default is only written out. */
const PRIVILEGES = LISTS.map(
  ([catalog, key, list, usual]) =>
    `(SELECT coalesce(sum(${sumOf(key, list)} - ${sumOf(key, `${usual}::aclitem[]`)}), 0) FROM ${catalog} WHERE ${list} IS NOT NULL)`,
).join(' + ');

/** A role that may use a table but does not own it gets only a warning for a GRANT, which then looks as if it were applied. */
const MAY_GRANT = `NOT EXISTS (SELECT FROM json_array_elements(names) n JOIN pg_class ON relname = n->>'name'
  AND relnamespace = to_regnamespace(quote_ident(n->>'schema')) WHERE NOT pg_has_role(relowner, 'USAGE'))`;

const TRY = `DECLARE sql text; names json; before numeric := ${PRIVILEGES}; after numeric;
  BEGIN
    BEGIN
      FOR sql, names IN SELECT value->>0, value->1 FROM json_array_elements($1) LOOP
        IF NOT ${MAY_GRANT} THEN RAISE insufficient_privilege; END IF;
        EXECUTE sql;
      END LOOP;
      after := ${PRIVILEGES};
      RAISE no_data_found;
    EXCEPTION WHEN no_data_found OR ${WRONG_STATEMENT} THEN
      IF after = before THEN RETURN QUERY SELECT true FROM json_array_elements($1); RETURN; END IF;
    END;
    FOR sql, names IN SELECT value->>0, value->1 FROM json_array_elements($1) LOOP
      BEGIN
        IF NOT ${MAY_GRANT} THEN RAISE insufficient_privilege; END IF;
        EXECUTE sql;
        after := ${PRIVILEGES};
        RETURN NEXT after = before;
        before := after;
      EXCEPTION WHEN insufficient_privilege THEN RETURN NEXT NULL; WHEN ${WRONG_STATEMENT} THEN RETURN NEXT false;
      END;
    END LOOP;
  END`;

/**
 * For each `GRANT` and `REVOKE`, whether the database has it already, or undefined if this role cannot tell. They are
 * run and rolled back, which takes no lock on a table. All are run first, since a later one may take back an earlier.
 */
export async function grantsInEffect(
  connection: Connection,
  searchPath: readonly string[],
  grants: readonly SqlObject[],
): Promise<(boolean | undefined)[]> {
  if (grants.length === 0) return [];
  try {
    await connection
      .run(
        `${BEGIN_TRIAL}; SET LOCAL search_path = ${searchPathOf(searchPath)};
        CREATE FUNCTION pg_temp.cts_grants(json) RETURNS SETOF boolean LANGUAGE plpgsql AS ${quoteText(TRY)}`,
      )
      .catch(explainRefusal);
    const list = grants.map(({ sql, needs }) => [sql, needs.filter(({ space }) => space === 'relation')]);
    const rows = await connection.query('SELECT pg_temp.cts_grants($1) AS has', [JSON.stringify(list)]);
    return rows.map(({ has }) => (has === null ? undefined : has === 't'));
  } finally {
    await rollBack(connection);
  }
}
