import { newSequence } from '../../import/replay/sequences';
import { appendColumn } from '../../import/replay/tables/columns';
import { newTable } from '../../import/replay/tables/create';
import { spellPath } from '../../import/replay/text/expressions';
import type { SequenceOptions } from '../../schema/model';
import { readSqlType, spellSqlType } from '../../schema/types/sql-type';
import { namesIn } from '../../sql/lexer';
import type { QualifiedName } from '../../sql/names';
import { quoteName, quoteQualified } from '../../sql/quote';
import type { Builder, ServerOrigin } from './builder';
import { namespaceName, optionList, type Selection } from './query';

export const tableOids = ({ has }: Selection): string =>
  `SELECT oid FROM pg_class WHERE relkind IN ('r', 'p') AND ${has('oid', 'relnamespace')}`;

interface TableRow extends QualifiedName {
  readonly oid: string;
  readonly partitionBy: string | null;
  /** For `ALTER TABLE`. */
  readonly actions: (string | null)[];
  readonly links: string[] | null;
}

/** The statements that tie the relation `c` to its parents. */
export const LINKS = `(SELECT array_agg(CASE WHEN c.relispartition
    THEN format('ALTER TABLE ONLY %s ATTACH PARTITION %s %s', inhparent::regclass, c.oid::regclass, pg_get_expr(c.relpartbound, c.oid))
    ELSE format('ALTER TABLE %s INHERIT %s', c.oid::regclass, inhparent::regclass) END ORDER BY inhseqno)
  FROM pg_inherits WHERE inhrelid = c.oid)`;

export const tablesQuery = ({ has }: Selection): string => `
  SELECT c.oid, ${namespaceName('c.relnamespace')} AS schema, c.relname AS name,
    CASE c.relkind WHEN 'p' THEN pg_get_partkeydef(c.oid) END AS "partitionBy",
    array_remove(ARRAY[
      CASE c.relpersistence WHEN 'u' THEN 'SET UNLOGGED' END,
      CASE WHEN c.reloptions IS NOT NULL THEN 'SET (' || ${optionList('c.reloptions')} || ')' END,
      (SELECT 'SET (' || ${optionList('toast.reloptions', 'toast.%I=%L')} || ')' FROM pg_class toast WHERE toast.oid = c.reltoastrelid AND toast.reloptions IS NOT NULL),
      (SELECT format('SET TABLESPACE %I', spcname) FROM pg_tablespace WHERE oid = c.reltablespace),
      (SELECT format('SET ACCESS METHOD %I', amname) FROM pg_am WHERE oid = c.relam AND amname <> 'heap'),
      'OF ' || nullif(c.reloftype, 0)::regtype,
      CASE c.relreplident WHEN 'f' THEN 'REPLICA IDENTITY FULL' WHEN 'n' THEN 'REPLICA IDENTITY NOTHING' END,
      CASE WHEN c.relforcerowsecurity THEN 'FORCE ROW LEVEL SECURITY' END,
      CASE WHEN c.relrowsecurity THEN 'ENABLE ROW LEVEL SECURITY' END], NULL) AS actions,
    ${LINKS} AS links
  FROM pg_class c WHERE c.relkind IN ('r', 'p') AND ${has('c.oid', 'c.relnamespace')} ORDER BY 2, 3`;

/** There are many of these, so they are lists, and what is rare comes last. */
type ColumnRow = readonly [
  table: string,
  number: number,
  name: string,
  type: string,
  notNull: boolean,
  isLocal: boolean,
  expression: string | null,
  generated: string,
  collation: string | null,
  actions: (string | null)[] | null,
];

/** Newer servers give every column an option of their own, `pg_attver`. */
const USERS_OPTIONS = `nullif(ARRAY(SELECT o FROM unnest(attoptions) o WHERE o !~ '^pg_'), '{}')`;

/** What `ALTER COLUMN` has set for the attribute `a` of the type `t`, as a list. NULL for nothing. */
export const COLUMN_ACTIONS = `CASE WHEN attstattarget >= 0 OR attstorage <> typstorage OR attcompression <> '' OR attoptions IS NOT NULL THEN ARRAY[
    CASE WHEN attstattarget >= 0 THEN 'SET STATISTICS ' || attstattarget END,
    'SET STORAGE ' || CASE nullif(attstorage, typstorage) WHEN 'p' THEN 'PLAIN' WHEN 'e' THEN 'EXTERNAL' WHEN 'm' THEN 'MAIN' WHEN 'x' THEN 'EXTENDED' END,
    'SET COMPRESSION ' || CASE attcompression WHEN 'p' THEN 'pglz' WHEN 'l' THEN 'lz4' END,
    'SET (' || ${optionList(USERS_OPTIONS)} || ')'] END`;

/** A default names no column, so it is printed without its table. Opening each table would double the time. */
export const columnsQuery = (selection: Selection): string => `
  SELECT json_agg(json_build_array(attrelid, attnum, attname, format_type(atttypid, atttypmod), attnotnull, attislocal,
      CASE WHEN atthasdef THEN (SELECT pg_get_expr(adbin, CASE attgenerated WHEN '' THEN 0 ELSE adrelid END)
        FROM pg_attrdef WHERE (adrelid, adnum) = (attrelid, attnum)) END,
      attgenerated, nullif(attcollation, typcollation)::regcollation, ${COLUMN_ACTIONS}) ORDER BY attrelid, attnum) AS json
  FROM pg_attribute a JOIN pg_type t ON t.oid = atttypid
  WHERE attnum > 0 AND NOT attisdropped AND attrelid IN (${tableOids(selection)})`;

/** Gives the tables whose parents were not read. They look like plain tables. */
export function addTables(builder: Builder, rows: readonly TableRow[], columns: readonly ColumnRow[]): QualifiedName[] {
  for (const row of rows) {
    const { origin, comment } = builder.part('pg_class', row.oid);
    const partitionBy = row.partitionBy?.replace(/^\w+/, (word) => word.toLowerCase());
    const state = Object.assign(newTable(row, origin), {
      comment,
      partitionBy: partitionBy && builder.expression(partitionBy),
    });
    builder.database.add(state);
    builder.tables.set(row.oid, { state, name: quoteQualified(row), columns: [] });
  }
  addColumns(builder, columns);
  return rows.filter(({ oid, actions, links }) => {
    const table = builder.tables.get(oid);
    if (!table || (!links && actions.length === 0)) return false;
    const { state, name } = table;
    builder.replay(state.origin as ServerOrigin, [
      ...actions.map((action) => `ALTER TABLE ONLY ${name} ${action}`),
      ...(links ?? []),
    ]);
    if (state.parents.length === (links?.length ?? 0)) return false;
    for (const column of state.columns) column.isLocal = true;
    return true;
  });
}

function addColumns(builder: Builder, rows: readonly ColumnRow[]): void {
  const types = new Map<string, string>();
  for (const [oid, number, name, type, notNull, isLocal, sql, generated, collation, actions] of rows) {
    const table = builder.tables.get(oid);
    if (!table) continue;
    if (!types.has(type)) types.set(type, spellSqlType(readSqlType(type)));
    const expression = sql === null ? undefined : builder.expression(sql);
    const { origin, comment } = builder.part('pg_class', oid, number);
    const column = {
      name,
      type: types.get(type) ?? type,
      collation: collation === null || collation === '"default"' ? undefined : spellPath(namesIn(collation)),
      notNull,
      default: generated ? undefined : expression,
      computed: generated && expression !== undefined ? { expression, isVirtual: generated === 'v' } : undefined,
      origin,
      comment,
    };
    table.columns[number] = appendColumn(table.state, column, isLocal);
    if (!actions) continue;
    const altering = `ALTER TABLE ONLY ${table.name} ALTER COLUMN ${quoteName(name)}`;
    builder.replay(
      origin,
      actions.map((action) => action && `${altering} ${action}`),
    );
  }
}

interface SequenceRow extends QualifiedName, SequenceOptions {
  readonly oid: string;
  readonly type: string;
  readonly unlogged: boolean;
  readonly table: string | null;
  readonly column: number | null;
  readonly identity: string | null;
}

export const sequencesQuery = ({ has }: Selection): string => `
  SELECT c.oid, ${namespaceName('relnamespace')} AS schema, relname AS name, seqtypid::regtype AS type,
    seqstart::text AS start, seqincrement::text AS increment, seqmin::text AS min, seqmax::text AS max, seqcache::text AS cache,
    seqcycle AS cycle, relpersistence = 'u' AS unlogged, refobjid AS table, refobjsubid AS column,
    CASE deptype WHEN 'i' THEN (SELECT attidentity FROM pg_attribute WHERE (attrelid, attnum) = (refobjid, refobjsubid)) END AS identity
  FROM pg_sequence JOIN pg_class c ON c.oid = seqrelid
    LEFT JOIN LATERAL (SELECT * FROM pg_depend WHERE (classid, objid, refclassid) = (c.tableoid, c.oid, c.tableoid) AND deptype IN ('a', 'i') LIMIT 1) d ON true
  WHERE ${has('c.oid', 'relnamespace')} ORDER BY 2, 3`;

export function addSequences(builder: Builder, rows: readonly SequenceRow[]): void {
  for (const row of rows) {
    const { oid, schema, name, type, identity } = row;
    const table = builder.tables.get(row.table ?? '');
    const column = table?.columns[row.column ?? 0];
    // That of an extension's table.
    if (identity && !column) continue;
    const sequence = newSequence({ schema, name, ...builder.part('pg_class', oid) }, type, row);
    sequence.unlogged = row.unlogged || undefined;
    sequence.owner = table && column && { table: table.state, column };
    if (identity && column) column.identity = { generated: identity === 'a' ? 'always' : 'by default', sequence };
    builder.database.add(sequence);
  }
}
