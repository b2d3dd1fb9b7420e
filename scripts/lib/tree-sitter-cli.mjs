import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { outputOf, root, run, toolCache } from './run.mjs';

const version = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).devDependencies['tree-sitter-cli'];
const npmFolder = join(root, 'node_modules', 'tree-sitter-cli');
const cargoRoot = join(toolCache, `tree-sitter-${version}`);
const candidates = ['tree-sitter', join(npmFolder, 'tree-sitter'), join(cargoRoot, 'bin', 'tree-sitter')];

const find = () => candidates.find((path) => outputOf(path, ['--version'])?.split(/\s/)[1] === version);

function download() {
  spawnSync(process.execPath, ['install.js'], { cwd: npmFolder, stdio: 'ignore', timeout: 60_000 });
  return find();
}

function compile() {
  // The default features need libclang. An optimized build takes minutes longer, and saves only seconds.
  const flags = ['--locked', '--no-default-features', '--debug', '--config', 'profile.dev.debug=false'];
  run('cargo', ['install', 'tree-sitter-cli', '--version', version, ...flags, '--root', cargoRoot]);
  return find();
}

/** The path of the pinned tree-sitter CLI: another version would generate another parser. */
export function treeSitterCli() {
  return find() ?? download() ?? compile();
}
