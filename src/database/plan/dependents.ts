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
interface Doomed {
  readonly part: Part;
  /** `the field "task.title"` */
  readonly name: string;
  readonly fate: 'dropped' | 'made again' | 'converted';
  /** Whether it may as well stay, if something of someone else needs it. */
  readonly canStay?: boolean;
}

export interface Dependent {
  readonly on: Doomed;
  /** In Postgres's words: `view open_task`. */
  readonly description: string;
  /** Whether Postgres drops it too. If not, it stops the step. */
  readonly goesAlong: boolean;
}

function doomedIn(changes: Changes): Doomed[] {
  const { tables, objects, enums, domains, composites, sequences, inherited } = changes;
  const remade = new Set(objects.added.map(showObject));
  const doomed: Doomed[] = [
    ...tables.dropped.map((part): Doomed => ({ part, name: `the table ${showPart(part, changes)}`, fate: 'dropped' })),
    ...objects.dropped.map((part): Doomed => {
      const isRemade = remade.has(showObject(part));
      const canStay = !isRemade && !/VIEW|TABLE/.test(part.address?.kind ?? '');
      return { part, name: `the ${showObject(part)}`, fate: isRemade ? 'made again' : 'dropped', canStay };
    }),
    ...sequences.dropped
      .filter(({ role }) => role === 'free')
      .map(({ part }): Doomed => ({
        part,
        name: `the sequence ${showPart(part, changes)}`,
        fate: 'dropped',
        canStay: true,
      })),
  ];
  for (const { dropped, kept } of [enums, domains, composites]) {
    for (const part of dropped)
      doomed.push({ part, name: `the type ${showPart(part, changes)}`, fate: 'dropped', canStay: true });
    for (const { old: part, rebuilt } of kept)
      if (rebuilt) doomed.push({ part, name: `the type ${showPart(part, changes)}`, fate: 'made again' });
  }
  for (const { old, columns, parts, isReplaced } of tables.kept) {
    if (isReplaced) doomed.push({ part: old, name: `the table ${showPart(old, changes)}`, fate: 'made again' });
    for (const part of columns.dropped)
      doomed.push({ part, name: `the field ${showColumn(old, part, changes)}`, fate: 'dropped' });
    for (const { old: part } of columns.kept.filter(isConverted))
      doomed.push({ part, name: `the field ${showColumn(old, part, changes)}`, fate: 'converted' });
    for (const part of parts.dropped)
      if ('elements' in part) doomed.push({ part, name: `the index ${showPart(part, changes)}`, fate: 'dropped' });
  }
  return doomed.filter(({ part }) => !inherited.has(part));
}

/** A part of an object stands for the object: a view for its rule, and a table for its column's default. */
const DEPENDENTS = `
  WITH RECURSIVE doomed (place, class, id, number, converted) AS (
    SELECT place, catalog::regclass::oid, id, number, converted FROM json_to_recordset($1) d (place int, catalog text, id oid, number int, converted bool)
    UNION SELECT place, classid, objid, objsubid, converted FROM doomed JOIN pg_depend ON (refclassid, refobjid, deptype) = (class, id, 'i') AND number = 0),
  users AS (
    SELECT place, converted, classid, objid, objsubid, bool_or(deptype = 'a') AS "goesAlong"
    FROM doomed JOIN pg_depend ON (refclassid, refobjid) = (class, id) AND number IN (0, refobjsubid) AND deptype IN ('n', 'a')
    WHERE (classid, objid) NOT IN (SELECT class, id FROM doomed WHERE number = 0)
    GROUP BY 1, 2, 3, 4, 5)
  SELECT place, "goesAlong", whole.class::regclass || ' ' || whole.id AS key,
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
  const doomed = doomedIn(changes);
  const wanted = doomed.flatMap(({ part, fate }, place) => {
    const origin = serverOrigin(part);
    return origin
      ? { place, catalog: origin.catalog, id: origin.oid, number: origin.column, converted: fate === 'converted' }
      : [];
  });
  if (wanted.length === 0) return [];
  const origins = allParts(changes.catalogs.old).flatMap((part) => serverOrigin(part) ?? []);
  const own = new Set(origins.map(({ catalog, oid }) => `${catalog} ${oid}`));
  const publications = origins.filter(({ catalog }) => catalog === 'pg_publication').map(({ oid }) => oid);
  const rows = await connection.query(asJson(DEPENDENTS), [JSON.stringify(wanted), `{${publications.join()}}`]);
  return fromJson<{ place: number; key: string; description: string; goesAlong: boolean }>(rows).flatMap(
    ({ place, key, ...rest }) => {
      const on = doomed[place];
      return on && !own.has(key) ? { on, ...rest, goesAlong: rest.goesAlong && on.fate !== 'converted' } : [];
    },
  );
}
