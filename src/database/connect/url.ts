import { ConnectionError } from '../errors';
import { isDatabaseUrl } from '../secrets';

const ENCODE = 'In a password, write / as %2F, ? as %3F, @ as %40 and % as %25.';

/**
 * The keywords that a url sets, as libpq reads it. The `URL` class knows neither several hosts nor a user without one.
 * No message repeats a part of the url, because in a wrong url any part may be the password.
 */
export function readUrl(url: string): Map<string, string> {
  if (!isDatabaseUrl(url)) throw new ConnectionError('A database url starts with postgres:// or postgresql://.');
  const rest = url.slice(url.indexOf('//') + 2);
  const at = endOfLogin(rest);
  const [user, password] = splitAt(rest.slice(0, Math.max(at, 0)), ':');
  const [place, query = ''] = splitAt(rest.slice(at + 1), '?');
  const [servers, database = ''] = splitAt(place, '/');
  const addresses = servers.split(',').map((server) => /^(?:\[([^\]]*)\]|([^:]*))(?::(\d*))?$/.exec(server));
  const pairs = query.split('&').flatMap((pair) => (pair === '' ? [] : [splitAt(pair, '=')]));
  const isMisplaced = ([key, value]: [string, string?]): boolean =>
    value === undefined || !/^\w+$/.test(key) || (value.includes('@') && !/^(user|password|ssl\w+|host)$/.test(key));
  if (database.includes('@') || addresses.includes(null) || pairs.some(isMisplaced))
    throw new ConnectionError(`The database url is not of the form postgres://user:password@host:port/name. ${ENCODE}`);
  const parts = {
    user,
    password,
    host: addresses.map((address) => address?.[1] ?? address?.[2]).join(','),
    port: addresses.map((address) => address?.[3]).join(','),
    dbname: database,
  };
  const given = [...Object.entries(parts).filter(([, value]) => value), ...pairs];
  return new Map(given.map(([key, value = '']) => [key, decode(value)]));
}

/** The `@` before the host. A password may hold a `?`, and in `host?user=a@b` there is no login. */
function endOfLogin(rest: string): number {
  const [authority] = splitAt(rest, '/');
  return authority.split(/\?(?=(?:.*&)?(?:user|password)=)/)[0]?.lastIndexOf('@') ?? -1;
}

function splitAt(text: string, mark: string): [string, string?] {
  const at = text.indexOf(mark);
  return at < 0 ? [text] : [text.slice(0, at), text.slice(at + 1)];
}

function decode(text: string): string {
  try {
    if (!text.includes('%00')) return decodeURIComponent(text);
  } catch {
    // Reported below.
  }
  throw new ConnectionError(`The database url has a % that starts no valid character. ${ENCODE}`);
}
