// Downloads the larger tools of the slow tests ahead of time. Without this, each test installs what it lacks.
import { installPackages } from './lib/debian.mjs';
import { codeServer, currentNeovim, mysqlFolder, postgresFolder } from './lib/tools.mjs';

for (const major of [14, 18]) postgresFolder(major);
mysqlFolder();
currentNeovim();
// One run of apt-get is much faster than one for each suite.
installPackages(
  ...['clang-19', 'lld-19', 'wasi-libc', 'g++', 'make', 'pkgconf'],
  ...['postgresql-15', 'mariadb-server', 'sqlite3', 'openssl'],
  ...['chromium', 'fonts-dejavu-core', 'iproute2', 'neovim'],
);
codeServer();
