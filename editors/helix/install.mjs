// Puts the language's settings, queries and parser into Helix's configuration folder. Run it again after an update.
import { spawnSync } from 'node:child_process';
import { appendFileSync, copyFileSync, cpSync, existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { root } from '../../scripts/lib/run.mjs';

const isWindows = process.platform === 'win32';
const source = join(root, 'editors/helix');
const config = join(
  (isWindows ? process.env.APPDATA : process.env.XDG_CONFIG_HOME) || join(homedir(), '.config'),
  'helix',
);

function copyQueries() {
  const folder = join(config, 'runtime/queries/cts');
  cpSync(join(source, 'queries'), folder, { recursive: true });
  console.log(`Copied the queries to ${folder}`);
}

function addSettings() {
  const path = join(config, 'languages.toml');
  if (existsSync(path) && /^\s*name\s*=\s*["']cts["']|^\s*\[language-server\.cts\]/m.test(readFileSync(path, 'utf8'))) {
    console.log(`Left ${path} as it is: it already has settings for cts.`);
    return;
  }
  const grammar = `[[grammar]]\nname = "cts"\nsource = { path = ${JSON.stringify(resolve(root))} }\n`;
  appendFileSync(path, `\n${readFileSync(join(source, 'languages.toml'), 'utf8')}\n${grammar}`);
  console.log(`Added cts to ${path}`);
}

// `hx --grammar build` does this too, but reports a failure for every other grammar whose source is not fetched.
function buildParser() {
  const folder = join(config, 'runtime/grammars');
  const library = join(folder, isWindows ? 'cts.dll' : 'cts.so');
  const compiler = process.env.CC || 'cc';
  mkdirSync(folder, { recursive: true });
  const flags = ['-shared', '-fPIC', '-O2', '-Isrc', 'src/parser.c', '-o', `${library}.new`];
  if (spawnSync(compiler, flags, { cwd: root, stdio: 'inherit' }).status !== 0)
    throw new Error(`Could not build the parser with ${compiler}. Install a C compiler, or name one in CC.`);
  // A running Helix may have the old file mapped.
  renameSync(`${library}.new`, library);
  // Which of the two names Helix looks for on macOS depends on its version.
  if (process.platform === 'darwin') copyFileSync(library, join(folder, 'cts.dylib'));
  console.log(`Built ${library}`);
}

try {
  copyQueries();
  addSettings();
  buildParser();
  console.log('Check the result with: hx --health cts');
} catch (failure) {
  console.error(failure.message);
  process.exitCode = 1;
}
