import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { root } from './run.mjs';

// The ES module build of web-tree-sitter needs `import.meta.url`.
const commonJsRuntime = {
  name: 'web-tree-sitter for CommonJS',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^web-tree-sitter$/ }, () => ({
      path: createRequire(import.meta.url).resolve('web-tree-sitter'),
    })),
};

export const BUNDLED = /\?bundled$/;

/** Builds a script or a style sheet for browsers. A script starts with the licences of the packages in it. */
export async function bundleAsText(path) {
  const inputs = [];
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [path],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    target: ['chrome120', 'firefox121', 'safari17'],
    logLevel: 'warning',
    plugins: [bundledText(inputs)],
  });
  const own = Object.keys(metafile.inputs).filter((input) => !BUNDLED.test(input));
  const notices = noticesFor(own).replaceAll('\r', '');
  const text = (notices && `/*\n${notices}*/\n`) + outputFiles[0].text;
  return { text, hash: `sha256-${createHash('sha256').update(text).digest('base64')}`, inputs: [...own, ...inputs] };
}

/** The module that `file?bundled` stands for. `expression` gives its text. */
export function moduleOf({ text, hash }, expression = JSON.stringify(text)) {
  return `export default ${expression}; export const hash = '${hash}';`;
}

/** An esbuild plugin for `import text from './file?bundled'`. It adds the paths of all that went in to `inputs`. */
export function bundledText(inputs, toModule = (built) => moduleOf(built)) {
  return {
    name: 'bundled text',
    setup(bundler) {
      bundler.onResolve({ filter: BUNDLED }, ({ path, resolveDir }) => ({
        path: resolve(resolveDir, path.replace(BUNDLED, '')),
        suffix: '?bundled',
      }));
      bundler.onLoad({ filter: /\.(ts|css)$/ }, async ({ path, suffix }) => {
        if (!BUNDLED.test(suffix)) return undefined;
        const built = await bundleAsText(path);
        inputs.push(...built.inputs);
        return { contents: toModule(built, path), loader: 'js' };
      });
    },
  };
}

/** Bundles for Node 20, with the WASM files embedded. Gives the paths of all that went in. */
export async function bundle({ plugins = [], textModule, ...options }) {
  const embedded = [];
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
    plugins: [...(isCommonJs ? [commonJsRuntime] : []), ...plugins, bundledText(embedded, textModule)],
    ...options,
  });
  return [...Object.keys(metafile.inputs), ...embedded];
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
