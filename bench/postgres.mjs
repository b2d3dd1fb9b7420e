// The real PostgreSQL of the slow tests, for the benchmarks.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundle } from '../scripts/lib/bundle.mjs';

/** Only other versions of the server need the tests' installers, and those need the test runner. */
const withoutInstallers = {
  name: 'without installers',
  setup: (bundler) =>
    bundler.onLoad({ filter: /support[/\\]tools\.ts$/ }, () => ({ contents: 'module.exports = {};' })),
};

/** Runs `work` with Debian's PostgreSQL 15 on loopback. `program` gives the path of a client, such as `pg_dump`. */
export async function withPostgres(folder, work) {
  const outfile = join(folder, 'servers.mjs');
  await bundle({ entryPoints: ['test/support/servers.ts'], outfile, format: 'esm', plugins: [withoutInstallers] });
  const { startPostgres } = await import(pathToFileURL(outfile).href);
  const server = await startPostgres(15);
  const url = (database) => {
    const { user, host, port } = server.connection(database);
    return `postgres://${user}@${host}:${port}/${database}`;
  };
  try {
    return await work({ ...server, url, program: (name) => join('/usr/lib/postgresql/15/bin', name) });
  } finally {
    await server.stop();
  }
}
