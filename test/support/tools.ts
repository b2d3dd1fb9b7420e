// Programs that only the slow tests need. Each is installed into the tool cache on first use.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { installPackages } from '../../scripts/lib/debian.mjs';
import { outputOf, toolCache } from '../../scripts/lib/run.mjs';
import { succeed } from './programs';

function cached(name: string, version: string, install: (folder: string) => void) {
  const folder = join(toolCache, `${name.replace('/', '-')}@${version}`);
  if (existsSync(folder)) return folder;
  mkdirSync(toolCache, { recursive: true });
  // Renamed at the end, so that an interrupted install is not taken for a whole one.
  const unfinished = mkdtempSync(`${folder}-`);
  try {
    install(unfinished);
    renameSync(unfinished, folder);
  } finally {
    rmSync(unfinished, { recursive: true, force: true });
  }
  return folder;
}

/** The folder of an npm package. Its install scripts have not run. */
export function npmTool(name: string, version: string) {
  const prefix = cached(name, version, (cwd) =>
    succeed('npm', ['install', '--prefix', cwd, '--ignore-scripts', `${name}@${version}`], { cwd }),
  );
  return join(prefix, 'node_modules', name);
}

/** The folder that a Python wheel is unpacked in. */
export function pythonTool(name: string, version: string) {
  return cached(name, version, (folder) => {
    if (!outputOf('python3', ['-m', 'pip', '--version'])) installPackages('python3-pip');
    const flags = ['--no-deps', '--only-binary=:all:', '--target', folder];
    succeed('python3', ['-m', 'pip', 'install', ...flags, `${name}==${version}`]);
  });
}
