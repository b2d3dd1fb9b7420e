// Prints the tables of docs/performance.md. Run it on a quiet machine: npm run bench -- [names of files in bench/parts]
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { root } from '../scripts/lib/run.mjs';
import { row } from './report.mjs';

// Node reads these certificates at every start, which would flatter each ratio to `node -e 0`.
delete process.env.NODE_EXTRA_CA_CERTS;

const named = process.argv.slice(2);
const parts = named.length > 0 ? named : readdirSync(join(root, 'bench/parts')).map((file) => basename(file, '.mjs'));

console.log(`Node ${process.version}, ${cpus().length} cores (${cpus()[0].model})`);
for (const name of parts) {
  const { default: measure } = await import(`./parts/${name}.mjs`);
  const folder = mkdtempSync(join(tmpdir(), 'cts-bench-'));
  console.log(`\n${name}\n`);
  row('Work', 'CTS', 'Beside', 'Ratio');
  row('---', '---', '---', '---');
  try {
    await measure(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
