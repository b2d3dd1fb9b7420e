// The files that psql reads to connect: services and passwords.
import { readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { show } from '../../syntax/problem';
import { ConnectionError } from '../errors';

export type Environment = Readonly<Record<string, string | undefined>>;

const IS_WINDOWS = process.platform === 'win32';

/** A file in the user's folder. Windows keeps all of them in one place, under names of its own. */
export function userFile(environment: Environment, name: string, windowsName: string): string {
  return IS_WINDOWS
    ? join(environment['APPDATA'] ?? homedir(), 'postgresql', windowsName)
    : join(environment['HOME'] ?? homedir(), name);
}

export function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch (failure) {
    const { code = '' } = failure as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw new ConnectionError(`Cannot read ${path} (${code}).`);
  }
}

export function serviceSettings(service: string, environment: Environment): [string, string][] {
  const shared = environment['PGSYSCONFDIR'];
  const paths = [
    environment['PGSERVICEFILE'] ?? userFile(environment, '.pg_service.conf', '.pg_service.conf'),
    ...(shared ? [join(shared, 'pg_service.conf')] : []),
  ];
  for (const path of paths) {
    const lines = (readIfPresent(path) ?? '').split('\n').map((line) => line.trim());
    const start = lines.indexOf(`[${service}]`);
    if (start < 0) continue;
    const end = lines.findIndex((line, index) => index > start && line.startsWith('['));
    return lines.slice(start + 1, end < 0 ? undefined : end).flatMap((line) => {
      const [, key, value = ''] = /^(\w+)=(.*)/.exec(line) ?? [];
      return key ? [[key, value]] : [];
    });
  }
  throw new ConnectionError(`There is no service ${show(service)} in ${paths.join(' or ')}.`);
}

/** `wanted` is the host, the port, the database and the user. The server has asked for a password, so none is a failure. */
export function passwordFromFile(path: string, wanted: readonly string[]): string {
  const text = readIfPresent(path);
  if (text !== undefined && !IS_WINDOWS && (statSync(path).mode & 0o077) !== 0)
    throw new ConnectionError(`it needs a password, and ${path} is not used while others may read it. Run chmod 600`);
  for (const line of text?.split(/\r?\n/) ?? []) {
    const fields = [...`${line}:`.matchAll(/((?:\\.|[^:\\])*):/gy)].map(([, field = '']) => field);
    const plain = fields.map((field) => field.replace(/\\(.)/g, '$1'));
    const matches = wanted.every((value, index) => fields[index] === '*' || plain[index] === value);
    if (matches && plain[4] && !line.startsWith('#')) return plain[4];
  }
  throw new ConnectionError(`it needs a password. Give one in the url, in PGPASSWORD or in ${path}`);
}
