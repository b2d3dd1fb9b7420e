// Writes the playground as a static site. Every address in it is relative, so it works under any base path.
import { build } from 'esbuild';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { bundledText, noticesFor } from '../scripts/lib/bundle.mjs';
import { root } from '../scripts/lib/run.mjs';
import { gatherExamples } from './examples.mjs';

const site = join(root, 'playground/dist');
const assets = join(site, 'assets');
const pglite = join(root, 'node_modules/@electric-sql/pglite/dist');
const archives = readdirSync(pglite).filter((name) => name.endsWith('.tar.gz'));

/** Where there is no `document`, ELK takes the whole worker for its own. */
const elkAsLibrary = {
  name: 'ELK as a library',
  setup: (bundler) =>
    bundler.onLoad({ filter: /elk\.bundled\.js$/ }, ({ path }) => ({
      contents: `const document = {};\n${readFileSync(path, 'utf8')}`,
    })),
};

const examples = await gatherExamples();
rmSync(site, { recursive: true, force: true });
mkdirSync(assets, { recursive: true });

const embedded = [];
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: ['main.ts', 'style.css', 'workers/service.ts', 'workers/compiler.ts', 'workers/database.ts'].map(
    (name) => `playground/src/${name}`,
  ),
  // The libraries look for their WASM beside the script, so all lies in one folder.
  outdir: assets,
  entryNames: '[name]',
  bundle: true,
  splitting: true,
  format: 'esm',
  minify: true,
  metafile: true,
  target: ['chrome123', 'firefox121', 'safari17.5'],
  loader: { '.wasm': 'binary', '.scm': 'text' },
  // Libraries name these in branches that only Node takes.
  external: ['node:*', 'fs', 'fs/promises', 'module', 'path', 'crypto'],
  define: {
    EXAMPLES: JSON.stringify(examples),
    EXTENSIONS: JSON.stringify(archives.map((name) => basename(name, '.tar.gz'))),
  },
  logLevel: 'warning',
  logOverride: { 'direct-eval': 'silent' },
  plugins: [bundledText(embedded), elkAsLibrary],
});

for (const name of ['pglite.wasm', 'pglite.data', 'initdb.wasm', ...archives])
  cpSync(join(pglite, name), join(assets, name));
cpSync(join(root, 'node_modules/libpg-query/wasm/libpg-query.wasm'), join(assets, 'libpg-query.wasm'));
for (const name of ['index.html', 'icon.svg']) cpSync(join(root, 'playground', name), join(site, name));
const inputs = [...Object.keys(metafile.inputs), ...embedded].filter((path) => !path.startsWith('(disabled)'));
writeFileSync(join(site, 'THIRD-PARTY-NOTICES.txt'), noticesFor(inputs));
console.log('Wrote playground/dist.');
