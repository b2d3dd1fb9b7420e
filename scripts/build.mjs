// Builds dist/: the CLI, and the library for ESM and CommonJS with its types.
import { chmodSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import ts from 'typescript';
import { bundle, moduleOf, noticesFor } from './lib/bundle.mjs';
import { root, run } from './lib/run.mjs';

const dist = join(root, 'dist');
const external = Object.keys(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies ?? {});

/** The CLI reads its WASM from files, which starts sooner than decoding it from the bundle. */
const wasmBeside = {
  name: 'WASM beside the bundle',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.wasm$/ }, ({ path }) => {
      cpSync(path, join(dist, basename(path)));
      return { contents: `export default require('node:fs').readFileSync(__dirname + '/${basename(path)}');` };
    }),
};

/** The html target's script and style sheet lie beside the CLI too, so that no other target has to read them. */
function textBeside(built, path) {
  const name = basename(path).replace(/\.ts$/, '.js');
  writeFileSync(join(dist, name), built.text);
  return moduleOf(built, `require('node:fs').readFileSync(__dirname + '/${name}', 'utf8')`);
}

function writeTypes() {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const emitting = {
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: join(root, 'src'),
    outDir: join(dist, 'types'),
  };
  const entries = ['index', 'database/index'];
  const sources = entries.map((entry) => join(root, `src/${entry}.ts`));
  ts.createProgram(sources, { ...options, ...emitting }).emit();
  for (const entry of entries) writeFileSync(join(dist, `types/${entry}.d.mts`), "export * from './index.js';\n");
}

const cli = { entryPoints: ['src/cli/main.ts'], format: 'cjs', plugins: [wasmBeside], textModule: textBeside };
// The driver has dozens of files, which load much sooner from the bundle and its bytecode cache.
const cliExternal = [...external.filter((name) => name !== 'pg'), 'pg-native'];
// src/cli/launch.ts never asks the quick bundle for these.
const SLOW_COMMANDS = ['init', 'dev', 'generate', 'fmt', 'import', 'diff', 'push', 'migrate', 'lsp'].map(
  (name) => `./commands/${name}`,
);

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
const inputs = await Promise.all([
  bundle({
    entryPoints: ['src/cli/launch.ts'],
    outfile: 'dist/cts.cjs',
    format: 'cjs',
    banner: { js: '#!/usr/bin/env node' },
  }),
  bundle({ ...cli, outfile: 'dist/cli.cjs', external: cliExternal }),
  bundle({ ...cli, outfile: 'dist/quick.cjs', external: [...external, ...SLOW_COMMANDS], minify: true }),
  bundle({ entryPoints: ['src/index.ts'], outfile: 'dist/compiler.cjs', format: 'cjs', external }),
  bundle({ entryPoints: ['src/index.ts'], outfile: 'dist/compiler.mjs', format: 'esm', external }),
  bundle({ entryPoints: ['src/database/index.ts'], outfile: 'dist/database.cjs', format: 'cjs', external }),
  bundle({ entryPoints: ['src/database/index.ts'], outfile: 'dist/database.mjs', format: 'esm', external }),
]);
writeFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), noticesFor(inputs.flat()));
// With any other character in it, V8 would decode the bundle and keep two bytes for each. esbuild leaves those in patterns.
const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
for (const path of [join(dist, 'quick.cjs'), join(dist, 'cli.cjs')])
  writeFileSync(path, readFileSync(path, 'utf8').replace(/[\x80-\uFFFF]/g, escape));
// npm does this when it links the command, but a linked clone may be built again.
chmodSync(join(dist, 'cts.cjs'), 0o755);
writeTypes();
for (const args of [['compile', 'examples/helpdesk.cts'], ['--version']])
  run(process.execPath, ['scripts/lib/write-cache.cjs', ...args], { stdio: ['ignore', 'ignore', 'inherit'] });
