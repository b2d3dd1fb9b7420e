// Compiles the native binding. With --optional, as on install, it is silent and never fails: nothing else needs it.
const { spawnSync } = require('node:child_process');
const { existsSync, statSync } = require('node:fs');
const { dirname, join } = require('node:path');

const root = join(__dirname, '..', '..');

function isCurrent() {
  const modified = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return modified('build/Release/tree_sitter_cts_binding.node') > modified('src/parser.c');
}

// Asked first, because node-gyp may download Node's headers before it finds that it cannot compile.
function hasCompiler() {
  if (process.platform === 'win32') return true;
  return spawnSync(`${process.env.CC ?? 'cc'} --version`, { shell: true, stdio: 'ignore' }).status === 0;
}

/** Most installations of Node hold its headers, which saves a download. */
function headerSettings() {
  const prefix = dirname(dirname(process.execPath));
  return existsSync(join(prefix, 'include/node/common.gypi')) ? { npm_config_nodedir: prefix } : {};
}

function build(stdio) {
  const env = { ...headerSettings(), ...process.env };
  return spawnSync('node-gyp rebuild', { cwd: root, env, shell: true, stdio }).status === 0;
}

if (process.argv.includes('--optional')) {
  if (!isCurrent() && hasCompiler()) build('ignore');
} else if (!hasCompiler()) {
  console.error('There is no C compiler. Install one, or name it in the environment variable CC.');
  process.exitCode = 1;
} else if (!build('inherit')) {
  process.exitCode = 1;
}
