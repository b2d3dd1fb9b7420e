// Every connection here goes to a server, a port or a socket folder that this file has made.
import { execFileSync } from 'node:child_process';
import dns from 'node:dns';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { installPackages } from '../../scripts/lib/debian.mjs';
import { connect } from '../../src/database/connect';
import { cts, folderWith } from '../support/cli';
import { useServer } from '../support/live';
import { freePort, POSTGRES_VERSIONS } from '../support/servers';

const PASSWORD = 'open/ses@me';
const ENCODED = encodeURIComponent(PASSWORD);
const keys = mkdtempSync(join(tmpdir(), 'cts-keys-'));
afterAll(() => rmSync(keys, { recursive: true }));

/** Makes a certificate that signs itself, and gives the paths of it and its key. */
function certificate(name: string, subject: string, ...options: string[]) {
  const [cert, key] = [join(keys, `${name}.crt`), join(keys, `${name}.key`)];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2'.split(' ');
  execFileSync('openssl', [...request, '-subj', `/CN=${subject}`, '-out', cert, '-keyout', key, ...options], {
    stdio: 'pipe',
  });
  return { cert, key };
}

let certificates: Record<'server' | 'client' | 'stranger', ReturnType<typeof certificate>>;
beforeAll(() => {
  installPackages('openssl');
  certificates = {
    server: certificate('server', 'db.test', '-addext', 'subjectAltName=DNS:db.test'),
    client: certificate('client', 'by_certificate'),
    stranger: certificate('stranger', 'db.test'),
  };
});

const serverFiles = () => ({
  'server.crt': readFileSync(certificates.server.cert, 'utf8'),
  'server.key': readFileSync(certificates.server.key, 'utf8'),
  'clients.crt': readFileSync(certificates.client.cert, 'utf8'),
  'postgresql.auto.conf': "ssl = on\nssl_ca_file = 'clients.crt'\n",
  'pg_hba.conf': [
    'hostssl all by_certificate 127.0.0.1/32 cert',
    'hostssl all only_tls 127.0.0.1/32 trust',
    'hostnossl all no_tls 127.0.0.1/32 trust',
    'host all only_tls,no_tls 127.0.0.1/32 reject',
    'host all ann 127.0.0.1/32 scram-sha-256',
    'host all all 127.0.0.1/32 trust',
    'local all all trust',
    '',
  ].join('\n'),
});

/** Whether the session has TLS, or else the error. The environment is only what is given, with an empty home. */
async function outcomeOf(url: string, environment: Record<string, string> = {}) {
  try {
    const connection = await connect(url, { HOME: folderWith(), ...environment });
    const [{ ssl }] = await connection.query('SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()');
    await connection.close();
    return ssl === 't' ? 'TLS' : 'plain';
  } catch (failure) {
    expect(inspect(failure, { depth: null, showHidden: true })).not.toMatch(/ses(@|%40)me|wrong-word/);
    expect(failure).toMatchObject({ name: 'ConnectionError', message: expect.not.stringContaining('\n') });
    return (failure as Error).message;
  }
}

/** A port on which something answers that is no Postgres. */
async function listener(onData: (socket: Socket) => void) {
  const server = createServer((socket) => socket.on('data', () => onData(socket)).on('error', () => undefined));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `postgres://ann:${ENCODED}@127.0.0.1:${(server.address() as AddressInfo).port}/shop`;
}

describe('without a server', () => {
  test('a closed port, and a folder without a socket', async () => {
    const port = await freePort();
    expect(cts(['import', `postgres://ann:${ENCODED}@127.0.0.1:${port}/shop`])).toEqual({
      status: 2,
      stdout: '',
      stderr: `cts: Cannot connect to 127.0.0.1:${port}: no server listens there.\n`,
    });
    expect(await outcomeOf(`postgres://?host=${folderWith()}&port=${port}`)).toContain('there is no such socket');
  });

  test('a host name that is not found', async () => {
    const port = await freePort();
    const notFound = Object.assign(new Error('not found'), { code: 'ENOTFOUND' });
    const lookup = vi
      .spyOn(dns, 'lookup')
      .mockImplementation(((...args: unknown[]) => process.nextTick(args.at(-1) as () => void, notFound)) as never);
    onTestFinished(() => lookup.mockRestore());
    expect(await outcomeOf(`postgres://ann:${ENCODED}@localhost:${port}`)).toContain('there is no host of that name');
  });

  test('something else on the port', async () => {
    expect(await outcomeOf(`${await listener(() => undefined)}?connect_timeout=1`)).toContain('did not answer in time');
    expect(await outcomeOf(await listener((socket) => socket.end()))).toContain('closed the connection');
    const web = await listener((socket) => socket.end('HTTP/1.1 400 Bad Request\r\n\r\n'));
    expect(await outcomeOf(web)).toContain('does not answer as a PostgreSQL server does');
    const plain = await listener((socket) => socket.write('N'));
    expect(await outcomeOf(`${plain}?sslmode=require`)).toContain('does not offer TLS');
  });
});

describe.each(POSTGRES_VERSIONS)('PostgreSQL %i', (version) => {
  const databaseWith = useServer(version, serverFiles);
  let database: ReturnType<typeof databaseWith>;
  beforeAll(() => {
    database = databaseWith();
    const roles = ['by_certificate', 'only_tls', 'no_tls', `ann PASSWORD '${PASSWORD}'`];
    database.psql(roles.map((role) => `CREATE USER ${role};`).join(''), 'postgres');
  });
  const urlOf = (login: string, query = '', name = database.name) =>
    `postgres://${login}@127.0.0.1:${database.port}/${name}?${query}`;

  test('sslmode means what it does for psql', async () => {
    const { server, client, stranger } = certificates;
    const named = (query: string) => urlOf('plain', `host=db.test&hostaddr=127.0.0.1&${query}`);
    const cases = [
      [urlOf('plain'), 'TLS'],
      [urlOf('no_tls'), 'plain'],
      [urlOf('plain', 'sslmode=allow'), 'plain'],
      [urlOf('only_tls', 'sslmode=allow'), 'TLS'],
      [urlOf('plain', 'sslmode=disable'), 'plain'],
      [urlOf('only_tls', 'sslmode=disable'), 'refused the login'],
      [urlOf('plain', 'sslmode=require'), 'TLS'],
      [urlOf('no_tls', 'sslmode=require'), 'refused the login'],
      [
        urlOf('plain', `sslmode=require&sslrootcert=${stranger.cert}`),
        'not signed by a root certificate that is trusted',
      ],
      [urlOf('plain', `sslmode=verify-ca&sslrootcert=${server.cert}`), 'TLS'],
      [urlOf('plain', 'sslmode=verify-ca'), 'needs a root certificate'],
      [urlOf('plain', `sslmode=verify-full&sslrootcert=${server.cert}`), 'is for another host name'],
      [named(`sslmode=verify-full&sslrootcert=${server.cert}`), 'TLS'],
      [named('sslrootcert=system'), 'not signed by a root certificate that is trusted'],
      [urlOf('by_certificate', `sslcert=${client.cert}&sslkey=${client.key}`), 'TLS'],
      [urlOf('by_certificate', 'sslmode=require'), 'refused the login'],
      [urlOf(`ann:${ENCODED}`, 'channel_binding=require'), 'TLS'],
      [urlOf(`ann:${ENCODED}`, 'channel_binding=require&sslmode=disable'), 'does not offer channel binding'],
    ];
    for (const [url, expected] of cases) {
      const outcome = await outcomeOf(url);
      if (/^(TLS|plain)$/.test(expected)) expect(outcome, url).toBe(expected);
      else expect(outcome, url).toContain(expected);
    }
  });

  test('the PG variables, the password file, a socket and a second host', async () => {
    const { port, name, home } = database;
    const variables = { PGHOST: '127.0.0.1', PGPORT: String(port), PGDATABASE: name, PGUSER: 'ann' };
    expect(await outcomeOf('postgres://', { ...variables, PGPASSWORD: PASSWORD, PGSSLMODE: 'disable' })).toBe('plain');
    expect(await outcomeOf('postgres://', variables)).toContain('it needs a password');
    const HOME = folderWith({ '.pgpass': `127.0.0.1:${port}:*:ann:${PASSWORD}\n` });
    chmodSync(join(HOME, '.pgpass'), 0o644);
    expect(await outcomeOf('postgres://', { ...variables, HOME })).toContain('chmod 600');
    chmodSync(join(HOME, '.pgpass'), 0o600);
    expect(await outcomeOf('postgres://', { ...variables, HOME })).toBe('TLS');
    expect(await outcomeOf('postgres://?sslmode=require', { ...variables, PGHOST: home })).toBe('plain');
    const both = `postgres://plain@127.0.0.1:${await freePort()},127.0.0.1:${port}/${name}`;
    expect(await outcomeOf(both)).toBe('TLS');
    expect(await outcomeOf(`${both}?target_session_attrs=standby`)).toContain('it is not standby');
  });

  test('each refusal is one line, with its exit code', () => {
    const closed = databaseWith();
    closed.psql(`REVOKE CONNECT ON DATABASE ${closed.name} FROM PUBLIC`);
    const owned = databaseWith("CREATE TABLE t (a text CHECK (a <> ''))");
    owned.psql(`REVOKE TEMPORARY ON DATABASE ${owned.name} FROM PUBLIC`);
    const cwd = folderWith({ 'schema.cts': "ctsVersion@ 2\nt> -, a\nt.check@ a <> ''\n", 'other.cts': 'u> id%\n' });
    const ann = `ann:${ENCODED}`;
    const cases: [string[], number, string][] = [
      [['import', urlOf('ann:wrong-word')], 2, 'it refused the login: password authentication failed for user "ann"'],
      [['import', urlOf('nobody')], 2, 'role "nobody" does not exist'],
      [['import', urlOf(ann, '', 'gone')], 2, 'database "gone" does not exist'],
      [['import', urlOf(ann, '', closed.name)], 2, 'permission denied for database'],
      [
        ['import', urlOf(ann, '', owned.name), '--data'],
        1,
        'The role lacks a privilege: permission denied for table t',
      ],
      [['diff', urlOf(ann, '', owned.name), 'schema.cts'], 1, 'Grant TEMPORARY on the database'],
      [
        ['push', 'other.cts', '--db', urlOf(ann), '--yes'],
        1,
        '<plan>:3: The role lacks a privilege: permission denied for schema public',
      ],
      [['push', '--db', `mysql://${ann}@db`], 2, '--db must start with postgres://'],
      [['push'], 2, 'Name the database'],
    ];
    for (const [args, status, line] of cases) {
      const result = cts(args, { cwd, env: { HOME: cwd } });
      expect(result, args.join(' ')).toMatchObject({ status, stderr: expect.stringContaining(line) });
      expect(result.stderr).toMatch(/^cts: .*\n$/);
      expect(result.stdout + result.stderr).not.toMatch(/ses(@|%40)me|wrong-word/);
    }
  });

  test('DATABASE_URL comes from the environment, or else from .env', () => {
    const [first, second] = [databaseWith(), databaseWith()];
    const cwd = folderWith({
      'db/schema.cts': 't> id%\n',
      '.env': `# Local\nNAME=${first.name}\nexport DATABASE_URL="${urlOf('plain', 'schema=public', '${NAME}')}"\n`,
    });
    expect(cts(['push', '-y'], { cwd, env: { HOME: cwd } }).stderr).toContain(`Pushed to "${first.name}"`);
    expect(cts(['push', '-y'], { cwd, env: { HOME: cwd, DATABASE_URL: second.url } }).stderr).toContain(
      `Pushed to "${second.name}"`,
    );
  });
});
