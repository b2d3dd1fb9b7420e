import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { BUNDLED, bundleAsText, moduleOf } from './scripts/lib/bundle.mjs';

/** Gives a WASM file's bytes, as the bundler does. */
const wasmBytes = {
  name: 'wasm bytes',
  enforce: 'pre',
  load: (path) =>
    path.endsWith('.wasm')
      ? `export default new Uint8Array(Buffer.from('${readFileSync(path, 'base64')}', 'base64'));`
      : undefined,
};

/** The same for `file?bundled`. The new ending keeps Vite's own handling of CSS away. */
const bundledText = {
  name: 'bundled text',
  enforce: 'pre',
  resolveId: (path, importer) =>
    BUNDLED.test(path) ? `\0${resolve(dirname(importer), path.replace(BUNDLED, '.bundled'))}` : undefined,
  load: async (id) =>
    id.endsWith('.bundled') ? moduleOf(await bundleAsText(id.slice(1, -'.bundled'.length))) : undefined,
};

const project = (name, test) => ({
  plugins: [wasmBytes, bundledText],
  test: { name, server: { deps: { inline: [/\.wasm$/] } }, ...test },
});

export default defineConfig({
  test: {
    projects: [
      // Without isolation, the files of one worker share one PGlite, which takes seconds to start.
      project('quick', {
        include: ['test/**/*.test.ts'],
        exclude: ['test/slow/**'],
        isolate: false,
        // Vitest would leave one core idle, which is half of a small machine. Each worker's PGlite takes about 1 GB.
        maxWorkers: Math.min(availableParallelism(), 4),
        testTimeout: 180_000,
        hookTimeout: 180_000,
      }),
      project('slow', {
        include: ['test/slow/**/*.test.ts'],
        fileParallelism: false,
        testTimeout: 900_000,
        hookTimeout: 1_800_000,
      }),
    ],
  },
});
