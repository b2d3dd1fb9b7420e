// Packs the VS Code extension: node scripts/vsix.mjs [file.vsix]. It leaves the unpacked extension in build/vscode.
import { createVSIX } from '@vscode/vsce';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { textMateGrammar } from '../vscode/textmate.mjs';
import { bundle, noticesFor } from './lib/bundle.mjs';
import { root } from './lib/run.mjs';

const stage = join(root, 'build/vscode');
const readJson = (path) => JSON.parse(readFileSync(join(root, path), 'utf8'));
const copy = (from, to) => cpSync(join(root, from), join(stage, to), { recursive: true });
const write = (to, text) => writeFileSync(join(stage, to), text);

function bundleForNode(name, external) {
  return bundle({
    entryPoints: [`vscode/src/${name}.ts`],
    outfile: join(stage, `dist/${name}.cjs`),
    format: 'cjs',
    minifySyntax: true,
    minifyWhitespace: true,
    external,
  });
}

rmSync(stage, { recursive: true, force: true });
// Only the worker writes SVG, so only it holds elkjs.
const inputs = await Promise.all([
  bundleForNode('extension', ['vscode', 'elkjs', 'libpg-query']),
  bundleForNode('server', ['elkjs']),
  bundleForNode('worker', []),
  bundle({
    entryPoints: ['vscode/src/webview/diagram.ts', 'vscode/src/webview/diagram.css'],
    outdir: join(stage, 'dist/webview'),
    format: 'iife',
    platform: 'browser',
  }),
]);

const { version } = readJson('package.json');
const files = ['dist', 'media', 'language-configuration.json', 'LICENSE', 'THIRD-PARTY-NOTICES.txt'];
write('package.json', JSON.stringify({ ...readJson('vscode/package.json'), version, files }, null, 2));
write('dist/cts.tmLanguage.json', JSON.stringify(textMateGrammar));
write('THIRD-PARTY-NOTICES.txt', noticesFor(inputs.flat()));
copy('src/service/snippets.json', 'dist/snippets.json');
// Postgres's parser looks for this beside the bundle that holds it.
copy('node_modules/libpg-query/wasm/libpg-query.wasm', 'dist/libpg-query.wasm');
copy('LICENSE', 'LICENSE');
for (const name of ['README.md', 'language-configuration.json', 'media']) copy(`vscode/${name}`, name);

await createVSIX({
  cwd: stage,
  packagePath: resolve(process.argv[2] ?? join(root, 'cts.vsix')),
  dependencies: false,
  allowMissingRepository: true,
});
