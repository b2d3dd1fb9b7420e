// Runs the pinned tree-sitter CLI: npm run tree-sitter -- test
import { spawnSync } from 'node:child_process';
import { treeSitterCli } from './lib/tree-sitter-cli.mjs';

process.exitCode = spawnSync(treeSitterCli(), process.argv.slice(2), { stdio: 'inherit' }).status ?? 1;
