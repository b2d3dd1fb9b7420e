import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { installPackages } from '../../scripts/lib/debian.mjs';
import { mysqlFolder, postgresFolder } from '../../scripts/lib/tools.mjs';

const HOST = '127.0.0.1';

export async function freePort() {
  const probe = createServer().listen(0, HOST);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** A folder for a server's files, and the user to run it as: database servers refuse to run as root. */
function home() {
  const folder = mkdtempSync(join(tmpdir(), 'cts-server-'));
  const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  return { folder, options: { ...user, cwd: folder, stdio: 'ignore' as const } };
}

async function serve(
  { folder, options }: ReturnType<typeof home>,
  program: string,
  args: string[],
  signal: NodeJS.Signals,
  isReady: () => boolean,
) {
  const server = spawn(program, args, options);
  const exited = once(server, 'exit');
  const stop = async () => {
    server.kill(signal);
    await exited;
    rmSync(folder, { recursive: true, force: true });
  };
  for (let tries = 0; !isReady(); tries++) {
    if (tries === 600 || server.exitCode !== null) throw await stop().then(() => new Error(`${program} did not start`));
    await sleep(100);
  }
  return stop;
}

const output = (program: string, args: string[], input?: string) =>
  execFileSync(program, args, { input, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 30 });

function debianPostgres() {
  installPackages('postgresql-15');
  return '/usr/lib/postgresql/15/bin';
}

const PUBLIC_AS_SINCE_15 = 'ALTER SCHEMA public OWNER TO pg_database_owner; REVOKE CREATE ON SCHEMA public FROM PUBLIC';

/** The versions that the suites run on. `CTS_POSTGRES=14,16` names others, from 14 to 18. */
export const POSTGRES_VERSIONS = (process.env.CTS_POSTGRES ?? '15,18').split(',').map(Number);

/**
 * A real PostgreSQL on loopback, with the contrib extensions. Its databases belong to `app`, who is no superuser.
 * `files` go into its data folder. With them, it also has a socket in the folder `home`.
 */
export async function startPostgres(version = 15, files?: () => Record<string, string>) {
  const programs = version === 15 ? debianPostgres() : postgresFolder(version);
  const place = home();
  execFileSync(
    join(programs, 'initdb'),
    ['-D', 'data', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--locale=C.UTF-8', '--no-sync'],
    place.options,
  );
  for (const [name, content] of Object.entries(files?.() ?? {})) {
    const path = join(place.folder, 'data', name);
    writeFileSync(path, content, { mode: 0o600 });
    if (place.options.uid) chownSync(path, place.options.uid, place.options.uid);
  }
  const port = await freePort();
  const address = ['-h', HOST, '-p', String(port)];
  const stop = await serve(
    place,
    join(programs, 'postgres'),
    ['-D', 'data', ...address, '-k', files ? place.folder : '', '-F'],
    'SIGINT',
    () => spawnSync(join(programs, 'pg_isready'), address).status === 0,
  );
  const psql = (database: string, script: string, user = 'app') =>
    output(join(programs, 'psql'), [...address, '-U', user, '-XqAt', '-v', 'ON_ERROR_STOP=1', database], script);
  psql('postgres', 'CREATE ROLE app LOGIN CREATEDB', 'postgres');
  let databases = 0;
  return {
    stop,
    psql,
    home: place.folder,
    /** The folder of `psql`, `pg_dump` and the other clients of this version. */
    clients: programs,
    /** Options for the `pg` driver. */
    connection: (database: string) => ({ host: HOST, port, user: 'app', database }),
    dump: (database: string, ...args: string[]) =>
      output(join(programs, 'pg_dump'), [...address, '-U', 'app', ...args, database]),
    createDatabase() {
      psql('postgres', `CREATE DATABASE test_${++databases}`);
      if (version < 15) psql(`test_${databases}`, PUBLIC_AS_SINCE_15, 'postgres');
      return `test_${databases}`;
    },
  };
}

/** The programs of MariaDB or MySQL, and the arguments in which the two differ. */
interface MysqlKind {
  install: [program: string, ...args: string[]];
  server: [program: string, ...args: string[]];
  client: string;
}

/** A real MariaDB on loopback. */
export function startMariaDb() {
  installPackages('mariadb-server');
  return startMysqlKind({
    install: ['mariadb-install-db', '--auth-root-authentication-method=normal', '--skip-test-db'],
    server: ['/usr/sbin/mariadbd', '--debug-no-sync'],
    client: 'mariadb',
  });
}

/** A real MySQL on loopback. */
export async function startMysql() {
  const programs = mysqlFolder();
  const mysqld = join(programs, 'mysqld');
  const server = await startMysqlKind({
    install: [mysqld, '--initialize-insecure'],
    server: [mysqld, '--mysqlx=off', '--skip-log-bin', '--innodb-doublewrite=off', '--innodb-flush-method=nosync'],
    client: join(programs, 'mysql'),
  });
  // Each CREATE and DROP would wait for this log, which is most of a test's time.
  server.load('ALTER INSTANCE DISABLE INNODB REDO_LOG');
  return server;
}

async function startMysqlKind({ install, server, client }: MysqlKind) {
  const place = home();
  const data = ['--no-defaults', `--datadir=${join(place.folder, 'data')}`];
  execFileSync(install[0], [...data, ...install.slice(1)], place.options);
  const port = await freePort();
  const login = ['--no-defaults', '-h', HOST, '-P', String(port), '-u', 'root'];
  const args = [
    ...data,
    `--bind-address=${HOST}`,
    `--port=${port}`,
    `--socket=${join(place.folder, 'socket')}`,
    '--innodb-flush-log-at-trx-commit=0',
    ...server.slice(1),
  ];
  const stop = await serve(
    place,
    server[0],
    args,
    'SIGTERM',
    () => spawnSync(client, [...login, '-e', 'SELECT 1']).status === 0,
  );
  return {
    stop,
    /** Options for the `mysql2` driver. */
    connection: { host: HOST, port, user: 'root', database: 'test', charset: 'utf8mb4' },
    /** Runs a script through the command-line client, on an empty database named `test`. */
    load: (script: string) =>
      output(client, login, `DROP DATABASE IF EXISTS test; CREATE DATABASE test; USE test;\n${script}`),
  };
}
