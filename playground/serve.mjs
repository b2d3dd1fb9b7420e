// Serves the built playground to this machine alone. The one argument is a port; without it, a free one is taken.
import { context } from 'esbuild';
import { join } from 'node:path';
import { root } from '../scripts/lib/run.mjs';

const server = await context({});
const { port } = await server.serve({
  host: '127.0.0.1',
  servedir: join(root, 'playground/dist'),
  ...(process.argv[2] && { port: Number(process.argv[2]) }),
});
console.log(`The playground is at http://127.0.0.1:${port}/. Press Ctrl+C to stop it.`);
