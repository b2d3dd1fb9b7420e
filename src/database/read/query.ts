import type { Row } from '../connection';

/** What the queries of one reading share. */
export interface Selection {
  /** As in `server_version_num`: 150004. */
  readonly version: number;
  /** A condition that holds for the objects to read. It takes the SQL for an object's oid, and for its namespace's. */
  readonly has: (oid: string, namespace?: string) => string;
}

/** Postgres's own objects have lower oids. */
export const FIRST_USER_OID = 16384;

/** SQL that only this major version and later ones can run. */
export function since({ version }: Selection, major: number, sql: string, otherwise = 'NULL'): string {
  return version >= major * 10000 ? sql : otherwise;
}

/** As one JSON value, rows keep their booleans and lists, and are read faster. */
export function asJson(query: string): string {
  return `SELECT json_agg(q) AS json FROM (${query}) q`;
}

export function fromJson<Item>(rows: readonly Row[] | undefined): Item[] {
  return JSON.parse(rows?.[0]?.['json'] ?? '[]') as Item[];
}

export const namespaceName = (oid: string): string => `(SELECT nspname FROM pg_namespace WHERE oid = ${oid})`;

/** `fillfactor='70', …`, or NULL for none. `form` takes a name and a value. */
export function optionList(options: string, form = '%I=%L'): string {
  return `(SELECT string_agg(format('${form}', option_name, option_value), ', ') FROM pg_options_to_table(${options}))`;
}

/** The same for deparsing on every server, whatever its role or database has set. */
export const READING_SETTINGS = `SET LOCAL search_path = ''; SET LOCAL datestyle = ISO; SET LOCAL intervalstyle = postgres;
  SET LOCAL timezone = UTC; SET LOCAL extra_float_digits = 3; SET LOCAL bytea_output = hex;
  SET LOCAL standard_conforming_strings = on; SET LOCAL quote_all_identifiers = off; SET LOCAL jit = off`;
