// What a plan means for the things that it leaves alone. Postgres knows what depends on what, so it is asked.
import type { Catalog, Part } from '../../catalog/model';
import { isConverted } from '../../migrate/changes/columns';
import type { Changes } from '../../migrate/changes/model';
import { partsOf } from '../../migrate/changes/table-parts';
import { showColumn, showObject, showPart } from '../../migrate/review/wording';
import type { Connection } from '../connection';
import { serverOrigin } from '../read/builder';
import { asJson, fromJson } from '../read/query';

/** Something that the plan drops, or a column that it converts. */
interface Affected {
  readonly part: Part;
  /** `the field "task.title"` */
  readonly name: string;
  readonly action: 'dropped' | 'recreated' | 'converted';
  /** Whether it can be kept if an object outside the schema needs it. */
  readonly canStay?: boolean;
}

export interface Dependent {
  readonly on: Affected;
  /** In Postgres's words: `view open_task`. */
  readonly description: string;
  /** Whether Postgres drops it too. If not, it stops the step. */
  readonly isDroppedToo: boolean;
}

function affectedBy(changes: Changes): Affected[] {
  const { tables, objects, enums, domains, composites, sequences, inherited } = changes;
  const recreated = new Set(objects.added.map(showObject));
  const affected: Affected[] = [
    ...tables.dropped.map((part): Affected => ({
      part,
      name: `the table ${showPart(part, changes)}`,
      action: 'dropped',
    })),
    ...objects.dropped.map((part): Affected => {
      const isRecreated = recreated.has(showObject(part));
      const canStay = !isRecreated && !/VIEW|TABLE/.test(part.address?.kind ?? '');
      return { part, name: `the ${showObject(part)}`, action: isRecreated ? 'recreated' : 'dropped', canStay };
    }),
    ...sequences.dropped
      .filter(({ role }) => role === 'free')
      .map(({ part }): Affected => ({
        part,
        name: `the sequence ${showPart(part, changes)}`,
        action: 'dropped',
        canStay: true,
      })),
  ];
  for (const { dropped, kept } of [enums, domains, composites]) {
    for (const part of dropped)
      affected.push({ part, name: `the type ${showPart(part, changes)}`, action: 'dropped', canStay: true });
    for (const { old: part, rebuilt } of kept)
      if (rebuilt) affected.push({ part, name: `the type ${showPart(part, changes)}`, action: 'recreated' });
  }
  for (const { old, columns, parts, isReplaced } of tables.kept) {
    if (isReplaced) affected.push({ part: old, name: `the table ${showPart(old, changes)}`, action: 'recreated' });
    for (const part of columns.dropped)
      affected.push({ part, name: `the field ${showColumn(old, part, changes)}`, action: 'dropped' });
    for (const { old: part } of columns.kept.filter(isConverted))
      affected.push({ part, name: `the field ${showColumn(old, part, changes)}`, action: 'converted' });
    for (const part of parts.dropped)
      if ('elements' in part) affected.push({ part, name: `the index ${showPart(part, changes)}`, action: 'dropped' });
  }
  return affected.filter(({ part }) => !inherited.has(part));
}

/** A part of an object stands for the object: a view for its rule, and a table for its column's default. */
const DEPENDENTS = `
  WITH RECURSIVE affected (place, class, id, number, converted) AS (
    SELECT place, catalog::regclass::oid, id, number, converted FROM json_to_recordset($1) d (place int, catalog text, id oid, number int, converted bool)
    UNION SELECT place, classid, objid, objsubid, converted FROM affected JOIN pg_depend ON (refclassid, refobjid, deptype) = (class, id, 'i') AND number = 0),
  users AS (
    SELECT place, converted, classid, objid, objsubid, bool_or(deptype = 'a') AS "isDroppedToo"
    FROM affected JOIN pg_depend ON (refclassid, refobjid) = (class, id) AND number IN (0, refobjsubid) AND deptype IN ('n', 'a')
    WHERE (classid, objid) NOT IN (SELECT class, id FROM affected WHERE number = 0)
    GROUP BY 1, 2, 3, 4, 5)
  SELECT place, "isDroppedToo", whole.class::regclass || ' ' || whole.id AS key,
    pg_describe_object(CASE WHEN r.oid IS NULL THEN classid ELSE whole.class END, coalesce(r.ev_class, objid), objsubid) AS description
  FROM users
    LEFT JOIN pg_rewrite r ON (r.tableoid, r.oid, r.ev_type) = (classid, objid, '1')
    LEFT JOIN pg_attrdef a ON (a.tableoid, a.oid) = (classid, objid)
    LEFT JOIN pg_constraint k ON (k.tableoid, k.oid) = (classid, objid)
    LEFT JOIN pg_class c ON (c.tableoid, c.oid) = (classid, objid)
    LEFT JOIN pg_trigger g ON (g.tableoid, g.oid) = (classid, objid),
    coalesce(r.ev_class, a.adrelid, CASE WHEN k.contype = 'n' THEN nullif(k.conrelid, 0) END) relation,
    coalesce(nullif(k.contypid, 0), CASE c.relkind WHEN 'c' THEN c.reltype END) type,
    LATERAL (SELECT CASE WHEN relation IS NOT NULL THEN 'pg_class'::regclass::oid WHEN type IS NOT NULL THEN 'pg_type'::regclass::oid ELSE classid END AS class,
      coalesce(relation, type, objid) AS id) whole
  WHERE coalesce(k.conislocal AND k.conparentid = 0, NOT (c.relispartition AND c.relkind IN ('i', 'I')), g.tgparentid = 0, true)
    AND c.relnamespace IS DISTINCT FROM 'pg_toast'::regnamespace
    AND (NOT converted OR classid::regclass::text IN ('pg_rewrite', 'pg_trigger', 'pg_policy', 'pg_proc', 'pg_publication_rel'))
    AND NOT EXISTS (SELECT FROM pg_publication_rel p WHERE (p.tableoid, p.oid) = (classid, objid) AND p.prpubid = ANY ($2::oid[]))
  ORDER BY place, description`;

function allParts({ enums, domains, composites, sequences, tables, objects }: Catalog): Part[] {
  const ofTables = tables.flatMap((table) => [
    ...partsOf(table),
    ...table.columns.flatMap(({ sequence }) => sequence ?? []),
  ]);
  return [...enums, ...domains, ...composites, ...sequences, ...tables, ...objects, ...ofTables];
}

/** What is not in the old catalog, and depends on something that the plan drops or converts. */
export async function findDependents(connection: Connection, changes: Changes): Promise<Dependent[]> {
  const affected = affectedBy(changes);
  const wanted = affected.flatMap(({ part, action }, place) => {
    const origin = serverOrigin(part);
    return origin
      ? { place, catalog: origin.catalog, id: origin.oid, number: origin.column, converted: action === 'converted' }
      : [];
  });
  if (wanted.length === 0) return [];
  const origins = allParts(changes.catalogs.old).flatMap((part) => serverOrigin(part) ?? []);
  const own = new Set(origins.map(({ catalog, oid }) => `${catalog} ${oid}`));
  const publications = origins.filter(({ catalog }) => catalog === 'pg_publication').map(({ oid }) => oid);
  const rows = await connection.query(asJson(DEPENDENTS), [JSON.stringify(wanted), `{${publications.join()}}`]);
  return fromJson<{ place: number; key: string; description: string; isDroppedToo: boolean }>(rows).flatMap(
    ({ place, key, ...rest }) => {
      const on = affected[place];
      return on && !own.has(key) ? { on, ...rest, isDroppedToo: rest.isDroppedToo && on.action !== 'converted' } : [];
    },
  );
}
