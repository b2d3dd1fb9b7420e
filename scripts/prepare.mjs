// Builds the package after `npm ci` in a clone, and when it is packed or installed from git.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { outputOf, root, run } from './lib/run.mjs';

const npm = process.env.npm_execpath;

// To prepare a git URL, npm runs `npm install` in a temporary clone, and that inherits -g. So it links the clone where
// the package is to be unpacked, and the package would vanish with the clone. It also deletes the dependencies that
// were unpacked there, which is why package.json bundles them.
function removeLinkToTemporaryClone() {
  const folder = join(outputOf(process.execPath, [npm, 'root', '--global'])?.trim() ?? '', 'tree-sitter-cts');
  if (!existsSync(folder) || realpathSync(folder) !== realpathSync(root)) return;
  unlinkSync(folder);
  mkdirSync(folder);
}

const isTemporaryClone = '_PACOTE_NO_PREPARE_' in process.env;
if (isTemporaryClone) removeLinkToTemporaryClone();

// With -g, npm runs this without the devDependencies.
if (!existsSync(join(root, 'node_modules/esbuild'))) {
  const here = ['--global=false', '--location=project', '--prefix', root];
  run(process.execPath, [npm, 'ci', '--include=dev', '--ignore-scripts', ...here]);
}
await import('./build.mjs');
