import type { Catalog } from '../../catalog/model';
import { notePrivileges, type Note, type Notes } from '../../import/notes';
import type { Database } from '../../import/replay/database-state';
import { noteLostDetails } from '../../import/replay/lost-details';
import { toCatalog } from '../../import/replay/normal-form';
import { dataOf } from '../../import/replay/rows/data';
import { NO_DATA, type Data } from '../../import/rows';
import { PUBLIC, type QualifiedName } from '../../sql/names';
import { loadSqlParser } from '../../sql/parser';
import { FILE_START } from '../../syntax/problem';
import { rollBack, type Connection, type Row } from '../connection';
import { ConnectionError, SQL_STATE, StatementError } from '../errors';
import { Builder, COMMENTS } from './builder';
import { KINDS, UNREAD, unreadQuery, views } from './kinds';
import { addObjects, noteUnread, objectsQuery, type ObjectRow, type UnreadRow } from './objects';
import { addConstraints, addIndexes, constraintsQuery, indexesQuery } from './parts';
import { asJson, fromJson, READING_SETTINGS, type Selection } from './query';
import { addRows } from './rows';
import { NAMESPACES, selectionOf, sumOfNames, surveyQuery, type Survey } from './survey';
import { addSequences, addTables, columnsQuery, sequencesQuery, tablesQuery } from './tables';
import { addContainers, addTypes, containersQuery, typesQuery } from './types';

export interface ReadOptions {
  /**
   * Gives the only namespaces to read, with `public` among them. It is called once, and may take long. If
   * the database has only `public`, there is nothing to choose, so the server works on the queries meanwhile.
   */
  readonly namespaces?: (() => Promise<readonly string[]>) | undefined;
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
const VIEWS_AT_ONCE = 500;
const MOST_BATCHES = 16;
const TYPE_SOURCES = ["pg_type WHERE typtype IN ('e', 'd')", "pg_class WHERE relkind = 'c'"];
/** A function that prints an object fails with these if that was dropped meanwhile. */
const CONCURRENT_CHANGE = /^(XX000|42P01|42704|40P01)$/;

const privilegesQuery = ({ has }: Selection): string => `
  SELECT FROM pg_class WHERE (relacl IS NOT NULL OR pg_get_userbyid(relowner) <> current_user) AND ${has('oid', 'relnamespace')}
  UNION ALL SELECT FROM pg_proc WHERE (proacl IS NOT NULL OR pg_get_userbyid(proowner) <> current_user AND prosrc !~ 'range_constructor') AND ${has('oid', 'pronamespace')}
  UNION ALL SELECT FROM pg_namespace WHERE nspacl IS NOT NULL AND ${has('oid', 'oid')}
  UNION ALL SELECT FROM pg_default_acl LIMIT 1`;

const SESSION = `SELECT pg_catalog.current_setting('server_version_num') AS version,
  pg_catalog.to_json(pg_catalog.current_schemas(false)) AS json, EXISTS (${NAMESPACES} AND nspname <> '${PUBLIC}') AS "hasOthers"`;
const BEGIN = `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; ${READING_SETTINGS}; SET LOCAL lock_timeout = '30s'`;

/** Reads a database in one snapshot. The connection must not be in a transaction. */
export async function readCatalog(connection: Connection, options: ReadOptions = {}): Promise<LiveCatalog> {
  const [session] = await connection.query(SESSION);
  const version = Number(session?.['version']);
  if (version < OLDEST_VERSION)
    throw new ConnectionError(`The server is PostgreSQL ${Math.floor(version / 10000)}, and CTS needs 14 or later.`);
  const searchPath = fromJson<string>(session && [session]);
  let wanted: Promise<readonly string[]> | undefined;
  const choose = (): typeof wanted => (wanted ??= options.namespaces?.());
  // A transaction should not stay open while the caller works.
  if (session?.['hasOthers'] === 't') await choose();
  for (let tries = 1; ; tries++) {
    // While the caller works, the server may have to wait with its rows, and that counts for statement_timeout.
    const mayDelayServer = options.namespaces !== undefined && wanted === undefined;
    try {
      await connection.run(BEGIN);
      return { ...(await readSnapshot(connection, version, choose, options.wantsRows === true)), version, searchPath };
    } catch (failure) {
      await rollBack(connection);
      const state = failure instanceof StatementError ? failure.sqlState : '';
      const mayPass = CONCURRENT_CHANGE.test(state) || (state === SQL_STATE.canceled && mayDelayServer);
      if (!mayPass || tries === MOST_TRIES) throw failure;
    }
  }
}

/** Printing these takes locks, so each has a statement of its own. There are always as many. */
function objectQueries(survey: Survey, selection: Selection): string[] {
  const kinds = KINDS.filter(([source]) => survey.present.includes(source)).map(([, query]) => query);
  const batches = Math.min(MOST_BATCHES, Math.ceil(survey.views / VIEWS_AT_ONCE));
  const viewsOf = (batch: number): string =>
    objectsQuery([views], {
      ...selection,
      has: (oid, namespace) => `abs(hashoid(${oid}) % ${batches}) = ${batch} AND ${selection.has(oid, namespace)}`,
    });
  return [
    orNothing(kinds.length > 0 && objectsQuery(kinds, selection)),
    ...Array.from({ length: MOST_BATCHES }, (_, batch) => orNothing(batch < batches && viewsOf(batch))),
  ];
}

/** All the rest as one row, so that the server finishes its work even if nobody takes from the socket meanwhile. */
function mainQuery(survey: Survey, selection: Selection): string {
  const queries = {
    sum: sumOfNames(selection),
    hasPrivileges: `SELECT EXISTS (${privilegesQuery(selection)})`,
    columns: columnsQuery(selection),
    comments: asJson(COMMENTS),
    containers: asJson(containersQuery(selection)),
    tables: asJson(tablesQuery(selection)),
    sequences: asJson(sequencesQuery(selection)),
    constraints: asJson(constraintsQuery(selection)),
    indexes: asJson(indexesQuery(selection)),
    types: orNothing(survey.present.some((source) => TYPE_SOURCES.includes(source)) && typesQuery(selection)),
    unread: asJson(unreadQuery(selection, survey.present)),
  };
  const list = Object.entries(queries).map(([name, query]) => `(${query}) AS "${name}"`);
  return `SELECT ${list.join(', ')}`;
}

const orNothing = (query: string | false): string => (query ? asJson(query) : 'SELECT NULL AS json');

/** Ends the transaction, unless it fails. */
async function readSnapshot(
  connection: Connection,
  version: number,
  chooseNamespaces: () => Promise<readonly string[]> | undefined,
  wantsRows: boolean,
): Promise<Omit<LiveCatalog, 'version' | 'searchPath'>> {
  const sources = [...[...KINDS, ...UNREAD].map(([source]) => source), ...TYPE_SOURCES];
  const [survey] = fromJson<Survey>(await connection.query(asJson(surveyQuery(sources))));
  if (!survey) throw new Error('The survey gave no row.');
  const hasOthers = survey.namespaces.some(({ name }) => name !== PUBLIC);
  const selection = selectionOf(survey, version, hasOthers ? await chooseNamespaces() : undefined);
  const queries = [...objectQueries(survey, selection), mainQuery(survey, selection)];
  const script = `SAVEPOINT unlocked; ${queries.map((query) => `${query}; ROLLBACK TO unlocked`).join(';')}`;
  const ending = `ROLLBACK; ${sumOfNames(selection)}`;
  const [results] = await Promise.all([
    connection.run(wantsRows ? script : `${script}; ${ending}`),
    chooseNamespaces(),
    loadSqlParser(),
  ]);
  const [others, ...batches] = queries.map((_, index) => results[2 * index + 1]);
  const main = batches.pop()?.[0];
  const list = <Item>(name: string): Item[] => JSON.parse(main?.[name] ?? '[]') as Item[];
  const checkSum = (ended: readonly Row[][]): void => {
    if (ended.at(-1)?.[0]?.['sum'] !== main?.['sum'])
      throw new StatementError({ code: 'XX000', message: 'the schema changed during every attempt to read it' });
  };
  if (!wantsRows) checkSum(results);

  const builder = new Builder(list('comments'));
  const { database: state } = builder;
  addContainers(builder, list('containers'));
  addTypes(builder, list('types'));
  const orphans = addTables(builder, list('tables'), list('columns'));
  addSequences(builder, list('sequences'));
  addConstraints(builder, list('constraints'));
  const invalidIndexes = addIndexes(builder, list('indexes'));
  addObjects(builder, [...batches.flatMap(fromJson<ObjectRow>).sort(byStatement), ...fromJson<ObjectRow>(others)]);
  noteUnread(builder, list('unread'));
  noteLostDetails(state);
  if (main?.['hasPrivileges'] === 't') notePrivileges(state.notes, FILE_START);
  const orphanOrigins = new Set(orphans.map((name) => state.findTable([name.schema, name.name])?.origin));
  const data = wantsRows ? ((await addRows(connection, builder)) ? dataOf(state) : undefined) : NO_DATA;
  if (wantsRows) checkSum(await connection.run(ending));
  return {
    catalog: toCatalog(state),
    data,
    notes: state.notes,
    state,
    invalidIndexes,
    orphans,
    failures: builder.failures.filter(({ span }) => !orphanOrigins.has(span)),
    unread: list('unread'),
  };
}

const byStatement = (a: ObjectRow, b: ObjectRow): number =>
  (a.statements[0] ?? '') < (b.statements[0] ?? '') ? -1 : 1;
