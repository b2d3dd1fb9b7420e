// The real PostgreSQL of the slow tests, for the benchmarks.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundle } from '../scripts/lib/bundle.mjs';

/** Runs `work` with Debian's PostgreSQL 15 on loopback. `program` gives the path of a client, such as `pg_dump`. */
export async function withPostgres(folder, work) {
  const outfile = join(folder, 'servers.mjs');
  await bundle({ entryPoints: ['test/support/servers.ts'], outfile, format: 'esm' });
  const { startPostgres } = await import(pathToFileURL(outfile).href);
  const server = await startPostgres(15);
  const url = (database) => {
    const { user, host, port } = server.connection(database);
    return `postgres://${user}@${host}:${port}/${database}`;
  };
  try {
    return await work({ ...server, url, program: (name) => join(server.clients, name) });
  } finally {
    await server.stop();
  }
}
