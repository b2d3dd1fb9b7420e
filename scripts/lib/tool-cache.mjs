// Installs programs into the tool cache on first use.
import { closeSync, existsSync, mkdirSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { outputOf, run, toolCache } from './run.mjs';

/** Runs `action` while no other process holds the lock of that name. */
function withLock(name, action) {
  mkdirSync(toolCache, { recursive: true });
  const file = openSync(join(toolCache, `${name}.lock`), 'w');
  try {
    // The lock belongs to the open file: it lasts after flock has ended, but never longer than this process.
    run('flock', ['3'], { stdio: ['ignore', 'inherit', 'inherit', file] });
    action();
  } finally {
    closeSync(file);
  }
}

/** Gives a folder that `install` has made, once. It is made in place, because a conda environment cannot be moved. */
export function cached(name, install) {
  const folder = join(toolCache, name);
  const complete = join(folder, '.complete');
  if (existsSync(complete)) return folder;
  withLock(name, () => {
    if (existsSync(complete)) return;
    rmSync(folder, { recursive: true, force: true });
    install(folder);
    writeFileSync(complete, '');
  });
  return folder;
}

/** The folder of the programs in these packages of conda-forge. */
export function condaTool(names, version) {
  const prefix = cached(`${names[0]}@${version}`, (folder) => {
    const packages = names.map((name) => `${name}==${version}`);
    if (!outputOf('micromamba', ['--version']))
      throw new Error(
        `micromamba is not on the PATH. Install it: ${packages.join(' and ')} must come from conda-forge.`,
      );
    const places = ['--root-prefix', join(toolCache, 'micromamba'), '--prefix', folder];
    const channel = ['--override-channels', '--channel', 'conda-forge'];
    // All environments share one folder of downloads.
    withLock('micromamba', () => run('micromamba', ['create', '--yes', '--quiet', ...places, ...channel, ...packages]));
  });
  return join(prefix, 'bin');
}

/** Runs `npm install` in a folder. No install script runs. */
export function npmInstall(folder, args, env = process.env) {
  const quiet = ['--loglevel=error', '--no-audit', '--no-fund'];
  run('npm', ['install', '--prefix', folder, '--ignore-scripts', ...quiet, ...args], { cwd: folder, env });
}

/** The folder of an npm package. */
export function npmTool(name, version) {
  const prefix = cached(`${name}@${version}`, (folder) => {
    mkdirSync(folder);
    npmInstall(folder, [`${name}@${version}`]);
  });
  return join(prefix, 'node_modules', name);
}
