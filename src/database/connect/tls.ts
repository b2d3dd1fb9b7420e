import type { ConnectionOptions, SecureVersion } from 'node:tls';
import { ConnectionError } from '../errors';
import { readIfPresent, userFile, type Environment } from './files';
import type { Settings } from './settings';

/** Whether to use TLS, for each try in turn. */
export function tlsTries({ sslmode = 'prefer' }: Settings): boolean[] {
  if (sslmode === 'disable') return [false];
  if (sslmode === 'allow') return [false, true];
  return sslmode === 'prefer' ? [true, false] : [true];
}

/** As for psql, the certificate is checked whenever there is a root certificate, and its name only for `verify-full`. */
export async function tlsOptions(
  settings: Settings,
  host: string,
  environment: Environment,
): Promise<ConnectionOptions> {
  const { sslmode = 'prefer', sslrootcert } = settings;
  const pathOf = (given: string | undefined, name: string): string =>
    given ?? userFile(environment, `.postgresql/${name}`, name);
  const rootPath = pathOf(sslrootcert, 'root.crt');
  const ca = sslrootcert === 'system' ? undefined : readIfPresent(rootPath);
  const verifies = sslmode.startsWith('verify');
  if (verifies && ca === undefined && sslrootcert !== 'system')
    throw new ConnectionError(
      `sslmode=${sslmode} needs a root certificate, and there is no ${rootPath}. Name one with sslrootcert, or use sslrootcert=system`,
    );
  const cert = readIfPresent(pathOf(settings.sslcert, 'postgresql.crt'));
  const keyPath = pathOf(settings.sslkey, 'postgresql.key');
  const key = cert && readIfPresent(keyPath);
  if (cert && !key) throw new ConnectionError(`the client certificate has no key, since there is no ${keyPath}`);
  const { checkServerIdentity } = await import('node:tls');
  return {
    ca,
    cert,
    key,
    passphrase: settings.sslpassword,
    crl: readIfPresent(pathOf(settings.sslcrl, 'root.crl')),
    minVersion: settings.ssl_min_protocol_version as SecureVersion | undefined,
    maxVersion: settings.ssl_max_protocol_version as SecureVersion | undefined,
    rejectUnauthorized: verifies || ca !== undefined,
    checkServerIdentity: (_, certificate) =>
      sslmode === 'verify-full' ? checkServerIdentity(host, certificate) : undefined,
  };
}
