/** Each value is Postgres's own text for it, so a boolean is `t` or `f`. */
export type Row = Readonly<Record<string, string | null>>;

/**
 * One session with a database: a server, or PGlite in this process. Await each call before the next.
 * Calls reject with a `StatementError` or a `ConnectionError`.
 */
export interface Connection {
  /** Runs one statement. Its parameters `$1`, `$2` and so on are given as text. */
  query(sql: string, parameters?: readonly (string | null)[]): Promise<Row[]>;
  /** Sends several statements at once, and gives the rows of each. The first failure ends the script. */
  run(script: string): Promise<Row[][]>;
  /** Runs a `COPY … FROM STDIN` with this text as its rows. Only a server's connection has it. */
  copy?(sql: string, chunks: Iterator<string>): Promise<void>;
  /** An open transaction is rolled back. It never rejects. */
  close(): Promise<void>;
}

/** Runs `work` in a transaction that starts with `begin` and is always rolled back. */
export async function rolledBack<Result>(
  connection: Connection,
  begin: string,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    await connection.run(begin);
    return await work();
  } finally {
    await rollBack(connection);
  }
}

/** This fails only if the connection is lost. Then the server rolls back, and the first failure says more. */
export async function rollBack(connection: Connection): Promise<void> {
  await connection.run('ROLLBACK').catch(() => undefined);
}
