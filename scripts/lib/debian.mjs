import { outputOf, run } from './run.mjs';

const isInstalled = (name) => outputOf('dpkg-query', ['-W', '-f=${Status}', name]) === 'install ok installed';

/** Installs those of the Debian packages that are missing. */
export function installPackages(...names) {
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  if (!outputOf('apt-get', ['--version']))
    throw new Error(`Install the equivalent of these Debian packages: ${missing.join(' ')}`);
  const [program, ...prefix] = [
    ...(process.getuid?.() === 0 ? [] : ['sudo']),
    'env',
    'DEBIAN_FRONTEND=noninteractive',
    'apt-get',
  ];
  run(program, [...prefix, 'update', '-qq']);
  run(program, [...prefix, 'install', '-y', '-qq', '--no-install-recommends', ...missing]);
}
