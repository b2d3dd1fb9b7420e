import { ConnectionError, isServerReport } from '../errors';

const UNTRUSTED = 'its TLS certificate is not signed by a root certificate that is trusted. Check sslrootcert';

/** By Node's code for the failure, or by the driver's message where there is none. */
const REASONS: readonly (readonly [RegExp, string])[] = [
  [/^(ENOTFOUND|EAI_\w+)$/, 'there is no host of that name'],
  [/^ECONNREFUSED$/, 'no server listens there'],
  [/^(ENOENT|ENOTDIR)$/, 'there is no such socket'],
  [/^(EACCES|EPERM)$/, 'permission denied'],
  [/^E(HOST|NET)(UNREACH|DOWN)$|^EADDRNOTAVAIL$/, 'there is no route to that host'],
  [/^ETIMEDOUT$|^timeout expired$/, 'it did not answer in time'],
  [/^(ECONNRESET|EPIPE)$|^Connection terminated|not queryable$/, 'the other side closed the connection'],
  [/does not support SSL/, 'it does not offer TLS, which sslmode asks for'],
  [/error establishing an SSL/, 'it does not answer as a PostgreSQL server does'],
  [/^ERR_TLS_CERT_ALTNAME_INVALID$/, 'its TLS certificate is for another host name'],
  [/^CERT_HAS_EXPIRED$/, 'its TLS certificate has expired'],
  [/SELF_SIGNED|^UNABLE_TO_(GET_ISSUER|VERIFY)|^CERT_SIGNATURE_FAILURE$/, UNTRUSTED],
];

const codeOf = (failure: unknown): string => (failure as NodeJS.ErrnoException).code ?? '';

/** Why a connection failed, as a clause. */
export function reasonOf(failure: unknown): string {
  if (!(failure instanceof Error)) return String(failure);
  const { message } = failure;
  if (failure instanceof ConnectionError) return message.replace(/\.$/, '');
  const code = codeOf(failure);
  if (isServerReport(failure)) return code.startsWith('28') ? `it refused the login: ${message}` : message;
  const known = REASONS.find(([pattern]) => pattern.test(code || message));
  if (known) return known[1];
  const { reason = message } = failure as { reason?: string };
  return /SSL|TLS|CERT|CRL/.test(code) ? `TLS failed: ${reason}` : message || code;
}

/** Whether the same server may accept a connection with TLS turned the other way. */
export function dependsOnTls(failure: unknown): boolean {
  if (isServerReport(failure)) return failure.code === '28000';
  if (failure instanceof Error && failure.message.includes('error establishing an SSL')) return false;
  return failure instanceof Error && /SSL|TLS|CERT|CRL|^UNABLE_TO|ECONNRESET/.test(codeOf(failure) || failure.message);
}

export function offersNoTls(failure: unknown): boolean {
  return failure instanceof Error && failure.message.includes('does not support SSL');
}
