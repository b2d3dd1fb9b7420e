// Postgres, in memory. The page stops a query by ending this worker.
import { messages, PGlite } from '@electric-sql/pglite';
import { namesIn } from '../../../src/sql/lexer';
import { Script } from '../../../src/sql/script';
import { answerCalls } from './calls';

export interface Outcome {
  /** The statement's first word. */
  readonly command: string;
  readonly columns: readonly { readonly name: string; readonly isNumber: boolean }[];
  /** The first rows, as Postgres prints them. */
  readonly rows: readonly (readonly (string | null)[])[];
  /** Of the rows that it gave or changed. */
  readonly count: number;
  readonly notices: readonly string[];
}

export interface Results {
  readonly outcomes: readonly Outcome[];
  /** Why the next statement failed. */
  readonly error: string | undefined;
  readonly milliseconds: number;
}

export interface Relation {
  /** As a query spells it. */
  readonly name: string;
  readonly hasRows: boolean;
}

const MOST_ROWS = 500;
const MOST_OUTCOMES = 20;
const LONGEST_VALUE = 2000;
/** int8, int2, int4, float4, float8 and numeric. */
const NUMBER_TYPES = new Set([20, 21, 23, 700, 701, 1700]);
/** The archives that an extension needs, besides one of its own name. */
const FURTHER_ARCHIVES = new Map([
  ['earthdistance', 'cube'],
  ['moddatetime', 'spi'],
]);
const RELATIONS = `
  SELECT oid::regclass::text AS name, pg_relation_size(oid) > 0 AS "hasRows" FROM pg_class c
  WHERE relkind IN ('r', 'p', 'v', 'm') AND NOT relispartition
    AND relnamespace NOT IN ('pg_catalog'::regnamespace, 'information_schema'::regnamespace)
    AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')
  ORDER BY oid`;

let database: PGlite | undefined;
let archives: readonly string[] = [];
/** An empty data folder, which starts several times sooner than a new one. */
let blank: Blob | undefined;

function archivesFor(sql: string): string[] {
  const names = new Set(namesIn(sql).flatMap((name) => [name, FURTHER_ARCHIVES.get(name)]));
  return names.has('extension') ? EXTENSIONS.filter((name) => names.has(name)) : [];
}

async function start(folder: Blob | undefined, wanted: readonly string[]): Promise<PGlite> {
  const old = database;
  database = undefined;
  await old?.close();
  archives = wanted;
  const extensions = Object.fromEntries(wanted.map((name) => [name, new URL(`${name}.tar.gz`, import.meta.url)]));
  return (database = await PGlite.create({ extensions, ...(folder && { loadDataDir: folder }) }));
}

/** PGlite takes extensions only when it starts. */
async function databaseFor(sql: string): Promise<PGlite> {
  if (!database) throw new Error('The database is not loaded.');
  const missing = archivesFor(sql).filter((name) => !archives.includes(name));
  if (missing.length === 0 || database.isInTransaction()) return database;
  await database.exec('CHECKPOINT');
  return start(await database.dumpDataDir('none'), [...archives, ...missing]);
}

/** Throws what is not Postgres's own report. */
function reportOf(failure: unknown): string {
  if (!(failure instanceof messages.DatabaseError)) throw failure;
  return [failure.message, failure.detail, failure.hint].filter(Boolean).join('\n');
}

async function runStatement(running: PGlite, sql: string): Promise<Outcome> {
  const notices: string[] = [];
  const parsers = Object.fromEntries(Object.keys(running.parsers).map((type) => [type, (text: string) => text]));
  const { fields, rows, affectedRows } = await running.query<(string | null)[]>(sql, [], {
    rowMode: 'array',
    parsers,
    onNotice: ({ severity = 'NOTICE', message = '' }) => notices.push(`${severity}: ${message}`),
  });
  const cut = (value: string | null): string | null =>
    value !== null && value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE)}…` : value;
  return {
    command: namesIn(sql.slice(0, 40))[0]?.toUpperCase() ?? '',
    columns: fields.map(({ name, dataTypeID }) => ({ name, isNumber: NUMBER_TYPES.has(dataTypeID) })),
    rows: rows.slice(0, MOST_ROWS).map((row) => row.map(cut)),
    count: fields.length > 0 ? rows.length : (affectedRows ?? 0),
    notices: notices.slice(0, MOST_ROWS),
  };
}

const api = {
  /** Replaces the database by one that the script has filled. */
  async load(script: string): Promise<{ relations: Relation[] } | { error: string }> {
    const running = await start(blank, archivesFor(script));
    blank ??= await running.dumpDataDir('none');
    try {
      await running.exec(script);
      return { relations: (await running.query<Relation>(RELATIONS)).rows };
    } catch (failure) {
      return { error: reportOf(failure) };
    }
  },

  /** Runs the statements in turn, up to the first that fails. */
  async run(sql: string): Promise<Results> {
    const running = await databaseFor(sql);
    const script = new Script(sql);
    const outcomes: Outcome[] = [];
    const began = performance.now();
    let error: string | undefined;
    try {
      for (let piece; (piece = script.next());) outcomes.push(await runStatement(running, piece.sql));
    } catch (failure) {
      error = reportOf(failure);
    }
    return { outcomes: outcomes.slice(-MOST_OUTCOMES), error, milliseconds: performance.now() - began };
  },
};

export type DatabaseApi = typeof api;

answerCalls(api);
