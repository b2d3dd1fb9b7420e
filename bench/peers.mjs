import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, toolCache } from '../scripts/lib/run.mjs';

/** Installs npm packages, given as names and versions, into a cache folder. Gives its `node_modules`. */
export function installPeers(group, dependencies) {
  const folder = join(toolCache, `bench-${group}`);
  const modules = join(folder, 'node_modules');
  if (Object.keys(dependencies).every((name) => existsSync(join(modules, name)))) return modules;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies }));
  run(process.execPath, [process.env.npm_execpath, 'install', '--ignore-scripts', '--prefix', folder], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  return modules;
}
