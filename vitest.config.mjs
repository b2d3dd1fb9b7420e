import { readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';

/** Gives a WASM file's bytes, as the bundler does. */
const wasmBytes = {
  name: 'wasm bytes',
  enforce: 'pre',
  load: (path) =>
    path.endsWith('.wasm')
      ? `export default new Uint8Array(Buffer.from('${readFileSync(path, 'base64')}', 'base64'));`
      : undefined,
};

const project = (name, test) => ({
  plugins: [wasmBytes],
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
