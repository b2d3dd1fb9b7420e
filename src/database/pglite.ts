import type { PGlite } from '@electric-sql/pglite';
import { rollBack, type Connection, type Row } from './connection';
import { isServerReport, StatementError } from './errors';

/** PGlite has one session, so nothing else may use it meanwhile. Closing the connection leaves it running. */
export function pgliteConnection(database: PGlite): Connection {
  const asText = (converters: object): Record<string, (text: string) => string> =>
    Object.fromEntries(Object.keys(converters).map((type) => [type, (text: string) => text]));
  const options = { parsers: asText(database.parsers), serializers: asText(database.serializers) };
  const translate = (failure: unknown): never => {
    throw isServerReport(failure) ? new StatementError(failure) : failure;
  };
  const connection: Connection = {
    query: async (sql, parameters = []) =>
      (await database.query<Row>(sql, [...parameters], options).catch(translate)).rows,
    run: async (script) => (await database.exec(script, options).catch(translate)).map(({ rows }) => rows as Row[]),
    close: () => rollBack(connection),
  };
  return connection;
}
