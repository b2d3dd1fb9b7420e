import type { SqlObject } from '../../catalog/model';
import type { Connection } from '../connection';
import { runTrials, WRONG_STATEMENT } from '../spell/probe';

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

const TRY = `<<trying>> DECLARE sql text; names json; before numeric := ${PRIVILEGES}; after numeric;
  BEGIN
    BEGIN
      FOR sql, names IN SELECT value->>0, value->1 FROM json_array_elements(trial_items) LOOP
        IF NOT ${MAY_GRANT} THEN RAISE insufficient_privilege; END IF;
        EXECUTE sql;
      END LOOP;
      after := ${PRIVILEGES};
      RAISE no_data_found;
    EXCEPTION WHEN no_data_found OR ${WRONG_STATEMENT} THEN
      IF after = before THEN trial_answers := array_fill('t'::text, ARRAY[json_array_length(trial_items)]); EXIT trying; END IF;
    END;
    FOR sql, names IN SELECT value->>0, value->1 FROM json_array_elements(trial_items) LOOP
      BEGIN
        IF NOT ${MAY_GRANT} THEN RAISE insufficient_privilege; END IF;
        EXECUTE sql;
        after := ${PRIVILEGES};
        trial_answers := array_append(trial_answers, CASE after WHEN before THEN 't' ELSE 'f' END);
        before := after;
      EXCEPTION WHEN insufficient_privilege THEN trial_answers := array_append(trial_answers, NULL);
        WHEN ${WRONG_STATEMENT} THEN trial_answers := array_append(trial_answers, 'f');
      END;
    END LOOP;
  END`;

/**
 * For each `GRANT` and `REVOKE`, whether the database has it already, or undefined if this role cannot tell. They are
 * run and rolled back, which takes no lock on a table. All are run first, since a later one may undo an earlier one.
 */
export async function grantsInEffect(
  connection: Connection,
  searchPath: readonly string[],
  grants: readonly SqlObject[],
): Promise<(boolean | undefined)[]> {
  const items = grants.map(({ sql, needs }) => [sql, needs.filter(({ space }) => space === 'relation')]);
  const answers = await runTrials(connection, searchPath, [items], TRY);
  return answers.map((answer) => (answer === undefined ? undefined : answer === 't'));
}
