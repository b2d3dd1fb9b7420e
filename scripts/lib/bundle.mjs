import { build } from 'esbuild';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root } from './run.mjs';

// The ES module build of web-tree-sitter needs `import.meta.url`.
const commonJsRuntime = {
  name: 'web-tree-sitter for CommonJS',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^web-tree-sitter$/ }, () => ({
      path: createRequire(import.meta.url).resolve('web-tree-sitter'),
    })),
};

/** Bundles for Node 20, with the WASM files embedded. Gives the paths of all that went in. */
export async function bundle({ plugins = [], ...options }) {
  const isCommonJs = options.format === 'cjs';
  const { metafile } = await build({
    absWorkingDir: root,
    bundle: true,
    platform: 'node',
    target: 'node20',
    loader: { '.wasm': 'binary' },
    metafile: true,
    logLevel: 'warning',
    // A dynamic import would start Node's ES module loader.
    supported: { 'dynamic-import': !isCommonJs },
    plugins: isCommonJs ? [commonJsRuntime, ...plugins] : plugins,
    ...options,
  });
  return Object.keys(metafile.inputs);
}

/** The licences of the packages that bundles hold copies of. */
export function noticesFor(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return [...folders]
    .sort()
    .map((folder) => {
      const { name, version, license } = JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
      const file = join(
        root,
        folder,
        readdirSync(join(root, folder)).find((entry) => /^licen[cs]e/i.test(entry)) ?? 'LICENSE',
      );
      return `${name} ${version} (${license})\n\n${existsSync(file) ? readFileSync(file, 'utf8').trim() : ''}\n`;
    })
    .join('\n\n');
}
