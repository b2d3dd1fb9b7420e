// Namespaces, extensions, enums, domains and composite types.
import { PUBLIC, type QualifiedName } from '../../sql/names';
import type { Builder } from './builder';
import { namespaceName, type Selection } from './query';

interface ContainerRow extends QualifiedName {
  readonly catalog: 'pg_namespace' | 'pg_extension';
  readonly oid: string;
  readonly statement: string | null;
}

export const containersQuery = ({ has }: Selection): string => `
  SELECT 'pg_namespace' AS catalog, oid, nspname AS schema, nspname AS name,
    CASE nspname WHEN 'public' THEN 'COMMENT ON SCHEMA public IS ' || quote_literal(nullif(obj_description(oid, 'pg_namespace'), 'standard public schema')) END AS statement
  FROM pg_namespace n WHERE nspname = 'public' OR ${has('oid', 'oid')}
  UNION ALL SELECT 'pg_extension', oid, ${namespaceName('extnamespace')}, extname, NULL FROM pg_extension WHERE extname <> 'plpgsql'
  ORDER BY 1 DESC, 2`;

export function addContainers(builder: Builder, rows: readonly ContainerRow[]): void {
  const { namespaces, extensions } = builder.database;
  for (const { catalog, oid, schema, name, statement } of rows) {
    const part = builder.part(catalog, oid);
    if (catalog === 'pg_extension') extensions.set(name, { schema, name, origin: part.origin });
    else if (name !== PUBLIC) namespaces.set(name, { name, ...part });
    builder.replay(part.origin, [statement]);
  }
}

interface TypeRow extends QualifiedName {
  readonly oid: string;
  readonly values: string[] | null;
  readonly statements: (string | null)[];
}

/** ` COLLATE …` if it is not that of the type. */
export const collateClause = (collation: string, type: string): string =>
  `' COLLATE ' || nullif(${collation}, (SELECT typcollation FROM pg_type WHERE oid = ${type}))::regcollation`;

export const typesQuery = ({ has }: Selection): string => `
  SELECT t.oid, ${namespaceName('typnamespace')} AS schema, typname AS name,
    CASE typtype WHEN 'e' THEN ARRAY(SELECT enumlabel FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder) END AS values,
    CASE typtype
      WHEN 'd' THEN concat('CREATE DOMAIN ', t.oid::regtype, ' AS ', format_type(typbasetype, typtypmod),
          ${collateClause('t.typcollation', 't.typbasetype')}, CASE WHEN typnotnull THEN ' NOT NULL' END,
          ' DEFAULT ' || pg_get_expr(typdefaultbin, 0))
        || ARRAY(SELECT unnest(ARRAY[
            format('ALTER DOMAIN %s ADD CONSTRAINT %I %s', t.oid::regtype, conname, pg_get_constraintdef(oid)),
            format('COMMENT ON CONSTRAINT %I ON DOMAIN %s IS ', conname, t.oid::regtype) || quote_literal(obj_description(oid, 'pg_constraint'))])
          FROM (SELECT * FROM pg_constraint WHERE contypid = t.oid AND contype = 'c' ORDER BY conname) k)
      WHEN 'c' THEN format('CREATE TYPE %s AS (%s)', t.oid::regtype, (
          SELECT string_agg(concat(quote_ident(attname), ' ', format_type(atttypid, atttypmod), ${collateClause('attcollation', 'atttypid')}), ', ' ORDER BY attnum)
          FROM pg_attribute WHERE attrelid = typrelid AND NOT attisdropped))
        || ${columnComments('typrelid')}
      ELSE '{}' END AS statements
  FROM pg_type t
  WHERE (typtype IN ('e', 'd') OR typrelid = ANY (ARRAY(SELECT oid FROM pg_class WHERE relkind = 'c'))) AND ${has('t.oid', 'typnamespace')}
  ORDER BY 2, 3`;

/** A list of statements. */
export function columnComments(relation: string): string {
  return `ARRAY(SELECT format('COMMENT ON COLUMN %s.%I IS %L', attrelid::regclass, attname, description)
    FROM pg_description JOIN pg_attribute ON (attrelid, attnum) = (objoid, objsubid)
    WHERE objoid = ${relation} AND classoid = 'pg_class'::regclass ORDER BY attnum)`;
}

export function addTypes(builder: Builder, rows: readonly TypeRow[]): void {
  const { database } = builder;
  for (const { oid, schema, name, values, statements } of rows) {
    const { origin, comment } = builder.part('pg_type', oid);
    if (values) database.add({ kind: 'enum', schema, name, values, origin });
    builder.replay(origin, statements);
    Object.assign(database.typeAt({ schema, name }) ?? {}, { comment });
  }
}
