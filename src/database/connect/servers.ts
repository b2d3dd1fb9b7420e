import { existsSync } from 'node:fs';
import { ConnectionError } from '../errors';
import type { Settings } from './settings';

export interface Server {
  /** The name for messages, certificates and the password file. */
  readonly host: string;
  /** Where to connect: a name, an IP address or the folder of a socket. */
  readonly address: string;
  readonly port: number;
}

const DEFAULT_PORT = '5432';
/** Where Linux distributions, and Postgres's own build, put the socket. */
export const SOCKET_FOLDERS = ['/var/run/postgresql', '/tmp'];

export const isSocket = ({ address }: Server): boolean => address.startsWith('/');
const socketIn = (folder: string, port: number): string => `${folder}/.s.PGSQL.${port}`;

/** The servers to try, in order. */
export function serversOf(settings: Settings): Server[] {
  const [hosts = [], addresses = [], ports = []] = [settings.host, settings.hostaddr, settings.port].map(
    (list) => list?.split(',') ?? [],
  );
  const count = Math.max(hosts.length, addresses.length, 1);
  if (ports.length > 1 && ports.length !== count)
    throw new ConnectionError('Give one port, or as many ports as there are hosts.');
  return Array.from({ length: count }, (_, index) => {
    const port = Number(ports[ports.length > 1 ? index : 0] || DEFAULT_PORT);
    if (!Number.isInteger(port) || port < 1 || port > 65535)
      throw new ConnectionError('The port must be a number from 1 to 65535.');
    const host =
      hosts[index] ||
      addresses[index] ||
      (SOCKET_FOLDERS.find((folder) => existsSync(socketIn(folder, port))) ?? 'localhost');
    return { host, address: addresses[index] || host, port };
  });
}

export function showServer(server: Server): string {
  const { host, address, port } = server;
  return isSocket(server) ? socketIn(address, port) : `${host.includes(':') ? `[${host}]` : host}:${port}`;
}
