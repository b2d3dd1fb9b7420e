import { userInfo } from 'node:os';
import type { Client } from 'pg';
import { show } from '../../syntax/problem';
import type { Connection } from '../connection';
import { ConnectionError, isServerReport } from '../errors';
import { connectionOver } from './client';
import { dependsOnTls, offersNoTls, reasonOf } from './failures';
import { passwordFromFile, userFile, type Environment } from './files';
import { isSocket, serversOf, showServer, SOCKET_FOLDERS, type Server } from './servers';
import { settingsOf, type Settings } from './settings';
import { tlsOptions, tlsTries } from './tls';

/** psql would wait for ever, which in a deployment looks like a hang. */
const DEFAULT_TIMEOUT_SECONDS = 30;

interface Login {
  readonly settings: Settings;
  readonly environment: Environment;
  readonly user: string;
  readonly database: string;
}

export interface ServerConnection extends Connection {
  /** For messages: `"shop" at localhost:5432`. */
  readonly name: string;
}

/** Connects as psql would. No error holds the password, and none has a `cause` that could. */
export async function connect(url: string, environment: Environment = process.env): Promise<ServerConnection> {
  const settings = settingsOf(url, environment);
  const user = settings.user ?? systemUser();
  const login = { settings, environment, user, database: settings.dbname ?? user };
  const wanted = settings.target_session_attrs ?? 'any';
  const reasons = new Map<string, string>();
  for (const role of wanted === 'prefer-standby' ? ['standby', 'any'] : [wanted]) {
    for (const server of serversOf(settings)) {
      try {
        const name = `${show(login.database)} at ${showServer(server)}`;
        const connection = connectionOver(await open(server, login), name);
        if (await hasRole(connection, role)) return { ...connection, name };
        await connection.close();
        reasons.set(showServer(server), `it is not ${role}, as target_session_attrs asks`);
      } catch (failure) {
        reasons.set(showServer(server), reasonOf(failure));
        // A server that answers with a refusal ends the search, unless it is only starting or stopping.
        if (isServerReport(failure) && failure.code !== '57P03') break;
      }
    }
  }
  throw new ConnectionError([...reasons].map(([at, reason]) => `Cannot connect to ${at}: ${reason}.`).join(' '));
}

/** Connects, does some work, and closes. */
export async function withConnection<Result>(
  url: string,
  work: (connection: ServerConnection) => Promise<Result>,
): Promise<Result> {
  const connection = await connect(url);
  try {
    return await work(connection);
  } finally {
    await connection.close();
  }
}

function systemUser(): string {
  try {
    return userInfo().username;
  } catch {
    throw new ConnectionError('The url names no user, and this process has no user name.');
  }
}

async function hasRole(connection: Connection, role: string): Promise<boolean> {
  if (role === 'any') return true;
  const test = role.startsWith('read') ? "current_setting('transaction_read_only') = 'on'" : 'pg_is_in_recovery()';
  const [row] = await connection.query(`SELECT ${test} AS passive`);
  return (row?.['passive'] === 't') === (role === 'read-only' || role === 'standby');
}

async function open(server: Server, login: Login): Promise<Client> {
  const [first = false, second] = isSocket(server) ? [false] : tlsTries(login.settings);
  try {
    return await logIn(server, login, first);
  } catch (failure) {
    if (second === undefined || !dependsOnTls(failure)) throw failure;
    return logIn(server, login, second).catch((other: unknown) => {
      // The try with TLS says more, unless the server has none.
      const [withTls, without] = first ? [failure, other] : [other, failure];
      throw offersNoTls(withTls) || !dependsOnTls(without) ? without : withTls;
    });
  }
}

async function logIn(server: Server, login: Login, usesTls: boolean): Promise<Client> {
  const { settings, environment, user, database } = login;
  // In the bundle, a static import would move to the top.
  const { default: pg } = await import('pg');
  let isBound = false;
  const checkBinding = (): void => {
    if (settings.channel_binding === 'require' && !isBound)
      throw new ConnectionError('it does not offer channel binding, which channel_binding asks for');
  };
  const client = new pg.Client({
    host: server.address,
    port: server.port,
    user,
    database,
    password: () => {
      checkBinding();
      const host = SOCKET_FOLDERS.includes(server.host) ? 'localhost' : server.host;
      const path = settings.passfile ?? userFile(environment, '.pgpass', 'pgpass.conf');
      return settings.password ?? passwordFromFile(path, [host, String(server.port), database, user]);
    },
    ssl: usesTls && (await tlsOptions(settings, server.host, environment)),
    sslnegotiation: usesTls && settings.sslnegotiation === 'direct' ? 'direct' : 'postgres',
    enableChannelBinding: usesTls && settings.channel_binding !== 'disable',
    options: sessionOptions(login),
    application_name: settings.application_name ?? 'cts',
    connectionTimeoutMillis: 1000 * Number(settings.connect_timeout ?? DEFAULT_TIMEOUT_SECONDS),
    keepAlive: true,
    keepAliveInitialDelayMillis: 30_000,
    types: { getTypeParser: () => (text: string) => text },
  });
  client.connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
    isBound = usesTls && mechanisms.includes('SCRAM-SHA-256-PLUS');
  });
  // Without a listener, a connection that is lost between two queries would end the process.
  client.on('error', () => undefined);
  try {
    await client.connect();
    checkBinding();
    return client;
  } catch (failure) {
    client.connection.stream.destroy();
    throw failure;
  }
}

function sessionOptions({ settings, environment }: Login): string {
  const variables = Object.entries({ timezone: environment['PGTZ'], datestyle: environment['PGDATESTYLE'] });
  const set = variables.flatMap(([name, value]) => (value ? `-c ${name}=${value.replace(/[\s\\]/g, '\\$&')}` : []));
  return [settings.options ?? [], set].flat().join(' ');
}
