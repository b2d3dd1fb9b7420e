/** The url is wrong, the server cannot be reached or refuses the login, or the connection was lost. */
export class ConnectionError extends Error {
  override readonly name = 'ConnectionError';
}

/** What both drivers tell of an error from the server. */
export interface ServerReport {
  readonly message: string;
  readonly code?: string | undefined;
  readonly detail?: string | undefined;
  readonly hint?: string | undefined;
  readonly position?: string | undefined;
  readonly where?: string | undefined;
}

/** The server refused a statement. The message is the server's own. */
export class StatementError extends Error {
  override readonly name = 'StatementError';
  /** Postgres's code for the error, such as `23505` for a duplicate. */
  readonly sqlState: string;
  readonly detail: string | undefined;
  readonly hint: string | undefined;
  /** Where in the SQL it is, in characters from 1. */
  readonly position: number | undefined;
  /** What the server was doing, such as which function it ran. */
  readonly context: string | undefined;
  /** Set for a statement of a migration or a plan, or for a record that was sent with COPY. The line counts from 1. */
  readonly file?: string;
  readonly line?: number;

  constructor({ message, code = '', detail, hint, position, where }: ServerReport) {
    super(message);
    this.sqlState = code;
    this.detail = detail;
    this.hint = hint;
    this.context = where;
    this.position = position === undefined ? undefined : Number(position);
  }
}

export const SQL_STATE = {
  missingPrivilege: '42501',
  lockTimeout: '55P03',
  duplicateTable: '42P07',
  canceled: '57014',
  deadlock: '40P01',
  hasDependents: '2BP01',
  readOnly: '25006',
} as const;

export function isServerReport(failure: unknown): failure is Error & ServerReport & { readonly severity: string } {
  return failure instanceof Error && 'severity' in failure && 'code' in failure;
}

/** One line for any failure of a connection's calls. */
export function describeError(failure: ConnectionError | StatementError): string {
  if (failure instanceof ConnectionError) return failure.message;
  const { sqlState, message, detail, file, line } = failure;
  const place = file === undefined ? '' : `${file}:${line}: `;
  const opening = sqlState === SQL_STATE.missingPrivilege ? 'The role lacks a privilege' : 'The server says';
  return `${place}${opening}: ${message.replace(/\.?$/, '.')}${detail ? ` ${detail.replaceAll('\n', '; ')}` : ''}`;
}
