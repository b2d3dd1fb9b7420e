import type { Client, QueryResult } from 'pg';
import type { Connection, Row } from '../connection';
import { copyFrom } from '../copy/client';
import { ConnectionError, isServerReport, StatementError } from '../errors';
import { reasonOf } from './failures';

/** The server ends the session after these. Its word for that, FATAL, may be translated. */
const ENDS_SESSION = /^(57P0[1-5]|25P0[34]|08(?!P01)...)$/;

export function connectionOver(client: Client, name: string): Connection {
  let firstLoss: unknown;
  client.on('error', (failure) => (firstLoss ??= failure));
  const translate = (failure: unknown): never => {
    if (isServerReport(failure) && failure.severity !== 'FATAL' && !ENDS_SESSION.test(failure.code ?? ''))
      throw new StatementError(failure);
    throw new ConnectionError(`The connection to ${name} was lost: ${reasonOf((firstLoss ??= failure))}.`);
  };
  return {
    async query(text, parameters = []) {
      // The extended protocol refuses a second statement.
      const query = { text, values: [...parameters], queryMode: 'extended' };
      return (await client.query<Row>(query).catch(translate)).rows;
    },
    async run(script) {
      const results: QueryResult<Row> | QueryResult<Row>[] = await client.query<Row>(script).catch(translate);
      return [results].flat().map(({ rows }) => rows);
    },
    copy: (sql, chunks) => copyFrom(client, sql, chunks).catch(translate),
    close: () => client.end().catch(() => undefined),
  };
}
