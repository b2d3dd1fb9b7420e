import type { Catalog } from '../../catalog/model';
import { notePrivileges, type Note, type Notes } from '../../import/notes';
import type { Database } from '../../import/replay/database-state';
import { noteLostDetails } from '../../import/replay/lost-details';
import { toCatalog } from '../../import/replay/normal-form';
import { dataOf } from '../../import/replay/rows/data';
import { NO_DATA, type Data } from '../../import/rows';
import type { QualifiedName } from '../../sql/names';
import { loadSqlParser } from '../../sql/parser';
import { quoteText } from '../../sql/quote';
import { FILE_START } from '../../syntax/problem';
import { rolledBack, type Connection, type Row } from '../connection';
import { ConnectionError, StatementError } from '../errors';
import { Builder, COMMENTS } from './builder';
import { KINDS, unreadQuery, views } from './kinds';
import { addObjects, noteUnread, objectsQuery, type ObjectRow, type UnreadRow } from './objects';
import { addConstraints, addIndexes, constraintsQuery, indexesQuery } from './parts';
import { asJson, fromJson, READING_SETTINGS, userObjects, type Selection } from './query';
import { addRows } from './rows';
import { addSequences, addTables, columnsQuery, sequencesQuery, tablesQuery } from './tables';
import { addContainers, addTypes, containersQuery, typesQuery } from './types';

/** The table in which `cts migrate` keeps its history. It is never a part of a catalog. */
export const HISTORY_TABLE = 'cts_migrations';

export interface ReadOptions {
  /** Only these are read, with what is in no namespace. */
  readonly namespaces?: readonly string[] | undefined;
  readonly wantsRows?: boolean | undefined;
}

export interface LiveCatalog {
  /** In the normal form. Its origins are `ServerOrigin`s. */
  readonly catalog: Catalog;
  /** Undefined if the rows were wanted, and are too many for a file. */
  readonly data: Data | undefined;
  /** What could not be read. */
  readonly notes: Notes;
  /** As in `server_version_num`. */
  readonly version: number;
  /** The namespaces that the session searches. */
  readonly searchPath: readonly string[];
  /** What the catalog was made from, so that a statement can be tried on it. That may change the catalog's parts. */
  readonly state: Database;
  readonly invalidIndexes: readonly QualifiedName[];
  /** Tables whose parents were not read. */
  readonly orphans: readonly QualifiedName[];
  /** Those notes that are about a statement which was not understood. */
  readonly failures: readonly Note[];
  /** The objects of the kinds that are not read. */
  readonly unread: readonly UnreadRow[];
}

const OLDEST_VERSION = 140000;
const MOST_TRIES = 4;
/** Printing a view locks all that it reads, and a transaction has room for only some thousand locks. */
const VIEW_BATCHES = 8;
/** A function that prints an object fails with these if that was dropped meanwhile. */
const CONCURRENT_CHANGE = /^(XX000|42P01|42704|40P01)$/;

/**
 * Postgres prints definitions with the names of this moment, not those of the snapshot. So the names are summed
 * inside the snapshot and after it, and a reading counts only if they agree.
 */
const sumOfNames = ({ has }: Selection): string => `
  WITH c AS (SELECT oid, relname, relnamespace, relkind FROM pg_class WHERE ${has('oid', 'relnamespace')})
  SELECT sum(hash) AS sum FROM (
    SELECT hashtext(concat(oid, relname, relnamespace)) AS hash FROM c
    UNION ALL SELECT hashnameextended(attname, attrelid::int8 + attnum + atttypid::int8) FROM pg_attribute
      WHERE attnum > 0 AND attrelid IN (SELECT oid FROM c WHERE relkind <> 'i' AND relkind <> 'S')
    UNION ALL SELECT hashtext(concat(oid, xmin)) FROM pg_proc WHERE ${has('oid', 'pronamespace')}
    UNION ALL SELECT hashnameextended(typname, typnamespace::int8) FROM pg_type WHERE typtype IN ('e', 'd') AND ${has('oid', 'typnamespace')}
    UNION ALL SELECT hashnameextended(enumlabel, oid::int8) FROM pg_enum) names`;

const privilegesQuery = ({ has }: Selection): string => `
  SELECT FROM pg_class WHERE (relacl IS NOT NULL OR pg_get_userbyid(relowner) <> current_user) AND ${has('oid', 'relnamespace')}
  UNION ALL SELECT FROM pg_proc WHERE (proacl IS NOT NULL OR pg_get_userbyid(proowner) <> current_user AND prosrc !~ 'range_constructor') AND ${has('oid', 'pronamespace')}
  UNION ALL SELECT FROM pg_namespace WHERE nspacl IS NOT NULL AND ${has('oid', 'oid')}
  UNION ALL SELECT FROM pg_default_acl LIMIT 1`;

/** Reads a database in one snapshot. The connection must not be in a transaction. */
export async function readCatalog(connection: Connection, options: ReadOptions = {}): Promise<LiveCatalog> {
  const [session] = await connection.query(
    `SELECT pg_catalog.current_setting('server_version_num') AS version, pg_catalog.to_json(pg_catalog.current_schemas(false)) AS json`,
  );
  const version = Number(session?.['version']);
  if (version < OLDEST_VERSION)
    throw new ConnectionError(`The server is PostgreSQL ${Math.floor(version / 10000)}, and CTS needs 14 or later.`);
  const selection = withoutHistory(
    userObjects(version, options.namespaces && `nspname IN (${options.namespaces.map(quoteText).join()})`),
  );
  const searchPath = fromJson<string>(session && [session]);
  for (let tries = 1; ; tries++) {
    try {
      const { sum, ...read } = await readSnapshot(connection, selection, options.wantsRows ?? false);
      const [after] = await connection.query(sumOfNames(selection));
      if (after?.['sum'] === sum) return { ...read, version, searchPath };
      throw new StatementError({ code: 'XX000', message: 'its schema changed each time that it was read' });
    } catch (failure) {
      const mayPass = failure instanceof StatementError && CONCURRENT_CHANGE.test(failure.sqlState);
      if (!mayPass || tries === MOST_TRIES) throw failure;
    }
  }
}

/** Its sequence and its indexes go with it. */
function withoutHistory({ version, has }: Selection): Selection {
  const history = `SELECT oid FROM pg_class WHERE relname = '${HISTORY_TABLE}'`;
  const parts = `SELECT objid FROM pg_depend WHERE refclassid = 'pg_class'::regclass AND refobjid IN (${history}) AND deptype IN ('a', 'i')`;
  return {
    version,
    has: (oid, namespace) => `${has(oid, namespace)} AND ${oid} NOT IN (${history} UNION ALL ${parts})`,
  };
}

async function readSnapshot(
  connection: Connection,
  selection: Selection,
  wantsRows: boolean,
): Promise<Omit<LiveCatalog, 'version' | 'searchPath'> & { sum: string | null | undefined }> {
  const viewBatches = Array.from({ length: VIEW_BATCHES }, (_, batch) =>
    objectsQuery([views], {
      ...selection,
      has: (oid, namespace) => `abs(hashoid(${oid}) % ${VIEW_BATCHES}) = ${batch} AND ${selection.has(oid, namespace)}`,
    }),
  );
  const queries = [
    sumOfNames(selection),
    privilegesQuery(selection),
    columnsQuery(selection),
    ...[
      COMMENTS,
      containersQuery(selection),
      typesQuery(selection),
      tablesQuery(selection),
      sequencesQuery(selection),
    ].map(asJson),
    ...[
      constraintsQuery(selection),
      indexesQuery(selection),
      unreadQuery(selection),
      objectsQuery(KINDS, selection),
      ...viewBatches,
    ].map(asJson),
  ];
  const begin = `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; ${READING_SETTINGS}; SET LOCAL lock_timeout = '30s'; SAVEPOINT unlocked`;
  return rolledBack(connection, begin, async () => {
    const script = queries.map((query) => `${query}; ROLLBACK TO unlocked`).join(';');
    const [results] = await Promise.all([connection.run(script), loadSqlParser()]);
    const [
      sum,
      privileges = [],
      columns,
      comments,
      containers,
      types,
      tables,
      sequences,
      constraints,
      indexes,
      unread,
      others,
      ...batches
    ] = results.filter((_, index): _ is Row[] => index % 2 === 0);
    const builder = new Builder(fromJson(comments));
    addContainers(builder, fromJson(containers));
    addTypes(builder, fromJson(types));
    const orphans = addTables(builder, fromJson(tables), fromJson(columns));
    addSequences(builder, fromJson(sequences));
    addConstraints(builder, fromJson(constraints));
    const invalidIndexes = addIndexes(builder, fromJson(indexes));
    addObjects(builder, [...batches.flatMap(fromJson<ObjectRow>).sort(byStatement), ...fromJson<ObjectRow>(others)]);
    noteUnread(builder, fromJson(unread));
    const { database: state } = builder;
    const strays = new Set(orphans.map((name) => state.findTable([name.schema, name.name])?.origin));
    noteLostDetails(state);
    if (privileges.length > 0) notePrivileges(state.notes, FILE_START);
    const data = wantsRows ? ((await addRows(connection, builder)) ? dataOf(state) : undefined) : NO_DATA;
    return {
      sum: sum?.[0]?.['sum'],
      catalog: toCatalog(state),
      data,
      notes: state.notes,
      state,
      invalidIndexes,
      orphans,
      failures: builder.failures.filter(({ span }) => !strays.has(span)),
      unread: fromJson<UnreadRow>(unread),
    };
  });
}

const byStatement = (a: ObjectRow, b: ObjectRow): number =>
  (a.statements[0] ?? '') < (b.statements[0] ?? '') ? -1 : 1;
