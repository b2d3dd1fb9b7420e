// Builds the package after `npm ci` in a clone, and when it is packed or installed from git.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './lib/run.mjs';

// `npm install -g git+…` runs this without the devDependencies.
if (!existsSync(join(root, 'node_modules/esbuild'))) {
  run(process.execPath, [
    process.env.npm_execpath,
    'ci',
    '--include=dev',
    '--ignore-scripts',
    '--global=false',
    '--location=project',
    '--prefix',
    root,
  ]);
}
await import('./build.mjs');
