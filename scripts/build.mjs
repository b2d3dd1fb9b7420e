// Builds dist/: the CLI, and the library for ESM and CommonJS with its types.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { bundle, noticesFor } from './lib/bundle.mjs';
import { root } from './lib/run.mjs';

const dist = join(root, 'dist');
const external = Object.keys(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies ?? {});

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
  ts.createProgram([join(root, 'src/index.ts')], { ...options, ...emitting }).emit();
  writeFileSync(join(dist, 'types/index.d.mts'), "export * from './index.js';\n");
}

rmSync(dist, { recursive: true, force: true });
const inputs = await Promise.all([
  bundle({
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/cts.cjs',
    format: 'cjs',
    external,
    banner: { js: '#!/usr/bin/env node' },
  }),
  bundle({ entryPoints: ['src/index.ts'], outfile: 'dist/compiler.cjs', format: 'cjs', external }),
  bundle({ entryPoints: ['src/index.ts'], outfile: 'dist/compiler.mjs', format: 'esm', external }),
]);
writeFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), noticesFor(inputs.flat()));
writeTypes();
