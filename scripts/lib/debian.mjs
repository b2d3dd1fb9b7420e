import { outputOf, run } from './run.mjs';

const isInstalled = (name) => outputOf('dpkg-query', ['-W', '-f=${Status}', name]) === 'install ok installed';

/** Makes sure of these Debian packages. Only CI installs those that are missing; elsewhere the error names them. */
export function installPackages(...names) {
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  if (!outputOf('dpkg-query', ['--version']))
    throw new Error(`Install the equivalent of these Debian packages: ${missing.join(' ')}`);
  if (process.env.CI !== 'true')
    throw new Error(
      `Some Debian packages are missing. Install them with "apt-get install ${missing.join(' ')}", ` +
        'or set CI=true to let this script do so.',
    );
  const [program, ...prefix] = [
    ...(process.getuid?.() === 0 ? [] : ['sudo']),
    'env',
    'DEBIAN_FRONTEND=noninteractive',
    // Two suites may install at once, and apt-get does not wait for its own lock.
    'flock',
    '/var/cache/apt',
    'apt-get',
  ];
  run(program, [...prefix, 'update', '-qq']);
  run(program, [...prefix, 'install', '-y', '-qq', '--no-install-recommends', ...missing]);
}
