const OWN = "relnamespace = 'public'::regnamespace";

/**
 * One row for each fact about the public schema, sorted: two databases with the same rows differ at most in their
 * records and the order of their columns. It leaves out NOT NULL constraints, whose names only newer servers keep.
 */
export const CATALOG_QUERY = `
  SELECT fact::text FROM (
    SELECT json_build_array('table', relname, obj_description(oid, 'pg_class')) AS fact FROM pg_class WHERE ${OWN} AND relkind = 'r'
    UNION ALL
    SELECT json_build_array('column', relname, attname, format_type(atttypid, atttypmod), attnotnull, attidentity, pg_get_expr(adbin, adrelid), col_description(attrelid, attnum))
    FROM pg_attribute JOIN pg_class ON pg_class.oid = attrelid LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
    WHERE ${OWN} AND relkind = 'r' AND attnum > 0 AND NOT attisdropped
    UNION ALL
    SELECT json_build_array('constraint', relname, conname, pg_get_constraintdef(pg_constraint.oid))
    FROM pg_constraint JOIN pg_class ON pg_class.oid = conrelid WHERE ${OWN} AND contype <> 'n'
    UNION ALL
    SELECT json_build_array('index', pg_get_indexdef(oid)) FROM pg_class WHERE ${OWN} AND relkind = 'i'
    UNION ALL
    SELECT json_build_array('sequence', relname, format_type(seqtypid, NULL), seqmax::text, refobjid::regclass::text, attname)
    FROM pg_sequence JOIN pg_class ON pg_class.oid = seqrelid
    LEFT JOIN pg_depend ON objid = seqrelid AND classid = 'pg_class'::regclass AND deptype IN ('a', 'i')
    LEFT JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid WHERE ${OWN}
    UNION ALL
    SELECT json_build_array('enum', typname, (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = pg_type.oid), obj_description(oid, 'pg_type'))
    FROM pg_type WHERE typnamespace = 'public'::regnamespace AND typtype = 'e'
  ) facts ORDER BY 1`;

const IS_USERS = (oid: string, catalog: string) =>
  `${oid} >= 16384 AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = '${catalog}'::regclass AND objid = ${oid} AND deptype = 'e')`;
const GRANTS = (acl: string, kind: string, owner: string) =>
  `ARRAY(SELECT item::text FROM unnest(coalesce(${acl}, acldefault('${kind}', ${owner}))) item ORDER BY 1)`;

/** The same for all that a user has made, in every namespace, with grants and the names of NOT NULL constraints. */
export const DATABASE_QUERY = `
  WITH relation AS (
    SELECT oid::regclass::text AS name, * FROM pg_class WHERE ${IS_USERS('pg_class.oid', 'pg_class')} AND relkind <> 't' AND relnamespace::regnamespace::text !~ '^pg_'
  ), type AS (SELECT oid::regtype::text AS name, * FROM pg_type WHERE ${IS_USERS('pg_type.oid', 'pg_type')} AND typcategory <> 'A' OR typtype = 'd' AND oid >= 16384)
  SELECT fact::text FROM (
    SELECT json_build_array('namespace', nspname, ${GRANTS('nspacl', 'n', 'nspowner')}) AS fact FROM pg_namespace WHERE nspname !~ '^(pg_|information_schema$)'
    UNION ALL SELECT json_build_array('extension', extname, extnamespace::regnamespace) FROM pg_extension
    UNION ALL
    SELECT json_build_array('relation', name, relkind, relpersistence, reloptions, relreplident, relrowsecurity, relforcerowsecurity, reloftype::regtype,
      pg_get_partkeydef(oid), pg_get_expr(relpartbound, oid), ARRAY(SELECT inhparent::regclass::text FROM pg_inherits WHERE inhrelid = oid ORDER BY 1),
      CASE WHEN relkind IN ('v', 'm') THEN pg_get_viewdef(oid) END, CASE WHEN relkind = 'S' THEN ${GRANTS('relacl', 's', 'relowner')} ELSE ${GRANTS('relacl', 'r', 'relowner')} END)
    FROM relation
    UNION ALL
    SELECT json_build_array('column', name, attname, format_type(atttypid, atttypmod), attcollation::regcollation, attnotnull, attidentity, attgenerated,
      pg_get_expr(adbin, adrelid), attstorage, attcompression, nullif(attstattarget, -1), ARRAY(SELECT unnest FROM unnest(attoptions) WHERE unnest LIKE 'n_distinct%'), attacl, CASE relkind WHEN 'c' THEN rank() OVER (PARTITION BY attrelid ORDER BY attnum) END)
    FROM relation JOIN pg_attribute ON attrelid = relation.oid LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
    WHERE relkind NOT IN ('i', 'I', 'S') AND attnum > 0 AND NOT attisdropped
    UNION ALL
    SELECT json_build_array('constraint', conrelid::regclass, contypid::regtype, CASE WHEN (conparentid = 0 OR confrelid NOT IN (SELECT inhrelid FROM pg_inherits)) AND (contype <> 'n' OR coninhcount = 0 AND contypid = 0 AND NOT EXISTS (SELECT FROM pg_inherits WHERE inhrelid = conrelid)) THEN conname END, pg_get_constraintdef(oid))
    FROM pg_constraint WHERE conrelid IN (SELECT oid FROM relation) OR contypid IN (SELECT oid FROM type)
    UNION ALL
    SELECT json_build_array('index', pg_get_indexdef(indexrelid), indisvalid, indisclustered, indisreplident) FROM relation JOIN pg_index ON indexrelid = relation.oid
    UNION ALL
    SELECT json_build_array('sequence', name, seqtypid::regtype, seqstart::text, seqincrement, seqmin::text, seqmax::text, seqcache, seqcycle,
      (SELECT pg_describe_object(refclassid, refobjid, refobjsubid) FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = seqrelid AND deptype IN ('a', 'i')))
    FROM relation JOIN pg_sequence ON seqrelid = relation.oid
    UNION ALL
    SELECT json_build_array('type', name, typtype, format_type(typbasetype, typtypmod), typnotnull, typdefault, typcollation::regcollation, ${GRANTS('typacl', 'T', 'typowner')},
      ARRAY(SELECT enumlabel FROM pg_enum WHERE enumtypid = type.oid ORDER BY enumsortorder), (SELECT rngsubtype::regtype FROM pg_range WHERE rngtypid = type.oid))
    FROM type WHERE typrelid = 0
    UNION ALL
    SELECT json_build_array('routine', oid::regprocedure, ${GRANTS('proacl', 'f', 'proowner')},
      CASE prokind WHEN 'a' THEN (SELECT concat_ws(' ', aggtransfn, aggfinalfn, agginitval) FROM pg_aggregate WHERE aggfnoid = oid) ELSE pg_get_functiondef(oid) END)
    FROM pg_proc WHERE ${IS_USERS('pg_proc.oid', 'pg_proc')} AND pronamespace::regnamespace::text !~ '^pg_'
    UNION ALL SELECT json_build_array('trigger', pg_get_triggerdef(oid), tgenabled) FROM pg_trigger WHERE NOT tgisinternal
    UNION ALL SELECT json_build_array('rule', pg_get_ruledef(oid), ev_enabled) FROM pg_rewrite WHERE oid >= 16384 AND rulename <> '_RETURN'
    UNION ALL SELECT json_build_array('policy', pg_policies) FROM pg_policies
    UNION ALL SELECT json_build_array('statistics', pg_get_statisticsobjdef(oid), nullif(stxstattarget, -1)) FROM pg_statistic_ext
    UNION ALL SELECT json_build_array('operator', oid::regoperator, oprcode) FROM pg_operator WHERE ${IS_USERS('pg_operator.oid', 'pg_operator')}
    UNION ALL SELECT json_build_array('collation', collname, collcollate) FROM pg_collation WHERE oid >= 16384
    UNION ALL SELECT json_build_array('default privileges', defaclnamespace::regnamespace, defaclobjtype, defaclacl) FROM pg_default_acl
    UNION ALL
    SELECT json_build_array('comment', pg_describe_object(classoid, objoid, objsubid), description) FROM pg_description
    WHERE objoid >= 16384 AND classoid <> 'pg_extension'::regclass AND NOT EXISTS (SELECT FROM pg_depend WHERE (classid, objid, deptype) = (classoid, objoid, 'e'))
  ) facts ORDER BY 1`;
