// Writes the folder that Zed's "install dev extension" takes: this one, with the place of the grammar filled in.
import { appendFileSync, cpSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { outputOf, root } from '../../scripts/lib/run.mjs';

const source = join(root, 'editors/zed');
const folder = join(source, 'dist');
const commit = outputOf('git', ['rev-parse', 'HEAD'])?.trim();

if (commit === undefined) {
  console.error('Zed fetches the grammar with git, so this needs git and a clone of tree-sitter-cts.');
  process.exit(1);
}

for (const name of ['extension.toml', 'Cargo.toml', 'src', 'languages', 'snippets'])
  cpSync(join(source, name), join(folder, name), { recursive: true });
// Zed refuses its own earlier checkout once the clone has moved.
rmSync(join(folder, 'grammars/cts'), { recursive: true, force: true });
appendFileSync(
  join(folder, 'extension.toml'),
  `[grammars.cts]\nrepository = "${pathToFileURL(resolve(root))}"\nrev = "${commit}"\n`,
);
console.log(`In Zed, run "zed: install dev extension" and choose ${folder}`);
