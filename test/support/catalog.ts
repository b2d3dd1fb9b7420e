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
