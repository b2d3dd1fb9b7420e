// Compiles the native binding. With --optional, as on install, it is silent and never fails: nothing else needs it.
const { spawnSync } = require('node:child_process');
const { existsSync, statSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { addon, recordFailure } = require('./failure');

const root = join(__dirname, '..', '..');

function isCurrent() {
  const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return modified(addon) > modified(join(root, 'src/parser.c'));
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

function runNodeGyp(stdio) {
  const env = { ...headerSettings(), ...process.env };
  return spawnSync('node-gyp rebuild', { cwd: root, env, shell: true, stdio }).status === 0;
}

/** Gives the reason if it fails. */
function build(stdio) {
  if (!hasCompiler()) return 'no-compiler';
  return runNodeGyp(stdio) ? undefined : 'build-failed';
}

const isOptional = process.argv.includes('--optional');
const failure = isOptional && isCurrent() ? undefined : build(isOptional ? 'ignore' : 'inherit');
if (failure) recordFailure(failure);
if (failure && !isOptional) {
  if (failure === 'no-compiler')
    console.error('There is no C compiler. Install one, or name it in the environment variable CC.');
  process.exitCode = 1;
}
