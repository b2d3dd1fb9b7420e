// Rewrites every generated file that is committed.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { installPackages } from './lib/debian.mjs';
import { writePostgresBuiltIns } from './lib/postgres-built-ins.mjs';
import { outputOf, root, run } from './lib/run.mjs';
import { treeSitterCli } from './lib/tree-sitter-cli.mjs';
import { writeTypeScriptGlobals } from './lib/typescript-globals.mjs';

// Helix 25.01 and Debian's Neovim load nothing newer than ABI 14.
run(treeSitterCli(), ['generate', '--abi', '14']);

// `tree-sitter build --wasm` would download a compiler; this one is packaged, and gives the same bytes on every run.
if (!outputOf('clang-19', ['--version']) || outputOf('dpkg-query', ['--version']))
  installPackages('clang-19', 'lld-19', 'wasi-libc');
run('clang-19', [
  '--target=wasm32-wasi',
  '-fPIC',
  '-shared',
  '-Oz',
  '-nostdlib',
  '-fvisibility=hidden',
  '-Wl,--export=tree_sitter_cts,--allow-undefined,--no-entry,--strip-all,--experimental-pic',
  '-I',
  'src',
  'src/parser.c',
  '-o',
  'tree-sitter-cts.wasm',
]);
chmodSync(join(root, 'tree-sitter-cts.wasm'), 0o644);

writeTypeScriptGlobals();
await writePostgresBuiltIns();
