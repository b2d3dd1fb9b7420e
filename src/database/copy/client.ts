import type { Client, Connection, Submittable } from 'pg';

/** What node-postgres has, and its types leave out. */
interface CopyConnection extends Connection {
  sendCopyFromChunk(chunk: Buffer): void;
  endCopyFrom(): void;
}

/** Runs a `COPY … FROM STDIN`. Each chunk is made while the server stores those before it. */
export function copyFrom(client: Client, sql: string, chunks: Iterator<string>): Promise<void> {
  return new Promise((resolve, reject) => {
    let hasFailed = false;
    const send = (connection: CopyConnection): void => {
      while (!hasFailed) {
        if (connection.stream.writableNeedDrain) return void connection.stream.once('drain', () => send(connection));
        const chunk = chunks.next();
        if (chunk.done) return connection.endCopyFrom();
        connection.sendCopyFromChunk(Buffer.from(chunk.value));
      }
    };
    const query: Submittable & Record<string, unknown> = {
      submit: (connection) => connection.query(sql),
      handleCopyInResponse: send,
      handleCommandComplete: () => undefined,
      handleReadyForQuery: () => resolve(),
      handleError(failure: Error) {
        hasFailed = true;
        reject(failure);
      },
    };
    client.query(query);
  });
}
