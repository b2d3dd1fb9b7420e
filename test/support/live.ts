import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { ROOT } from './cli';
import { startPostgres } from './servers';

export const HARBOUR = readFileSync(join(ROOT, 'test/database/harbour.sql'), 'utf8');

const SAMPLES = join(ROOT, '../shared/databases');

/** The public sample databases, where they are at hand, each without the lines that make a database of its own. */
export const samples = () =>
  (existsSync(SAMPLES) ? readdirSync(SAMPLES) : [])
    .filter((name) => name.endsWith('.sql'))
    .map((name) => ({
      name,
      script: readFileSync(join(SAMPLES, name), 'utf8').replace(/^((DROP|CREATE) DATABASE|\\c) .*$/gm, ''),
    }));

/** A server for the tests of the enclosing `describe`. */
export function useServer(...options: Parameters<typeof startPostgres>) {
  let server: Awaited<ReturnType<typeof startPostgres>>;
  beforeAll(async () => void (server = await startPostgres(...options)));
  afterAll(() => server?.stop());
  /** A new database. It belongs to a role that is no superuser and may not create databases. */
  return (script = '') => {
    const name = server.createDatabase();
    server.psql(
      'postgres',
      `DO $$BEGIN CREATE ROLE plain LOGIN; EXCEPTION WHEN duplicate_object THEN END$$; ALTER DATABASE ${name} OWNER TO plain`,
      'postgres',
    );
    const { host, port } = server.connection(name);
    const psql = (sql: string, user = 'plain') => server.psql(name, sql, user).trimEnd();
    psql(script);
    return {
      name,
      port,
      home: server.home,
      url: `postgres://plain@${host}:${port}/${name}`,
      psql,
      dump: (...args: string[]) => server.dump(name, '-U', 'postgres', ...args).replace(/^\\(un)?restrict .*$/gm, ''),
    };
  };
}
