// Prints the table of docs/performance.md. Run it on a quiet machine: npm run bench
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundle } from '../scripts/lib/bundle.mjs';
import { outputOf, root, run, toolCache } from '../scripts/lib/run.mjs';
import { migrateNew } from './history.mjs';
import { sideBySide } from './processes.mjs';
import { serverMemory } from './server.mjs';
import { ctsRecords, ctsTables, dbmlTables, prismaTables } from './workloads.mjs';

const PEERS = {
  '@dbml/cli': '6.6.0',
  '@prisma/prisma-schema-wasm': '8.1.0-2.59be4fda12412a79eeb9c2ae727b6aa723593323',
};
const CLI = join(root, 'dist/cts.cjs');
const peers = join(toolCache, 'bench-peers');
const folder = mkdtempSync(join(tmpdir(), 'cts-bench-'));

// Node reads these certificates at every start, which would flatter each ratio to `node -e 0`.
delete process.env.NODE_EXTRA_CA_CERTS;

function installPeers() {
  if (Object.keys(PEERS).every((name) => existsSync(join(peers, 'node_modules', name)))) return;
  mkdirSync(peers, { recursive: true });
  writeFileSync(join(peers, 'package.json'), JSON.stringify({ private: true, dependencies: PEERS }));
  run(process.execPath, [process.env.npm_execpath, 'install', '--ignore-scripts', '--prefix', peers], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

function file(name, text) {
  writeFileSync(join(folder, name), text);
  return name;
}

const cts = (name, text) => [CLI, 'compile', file(`${name}.cts`, text)];
const tables = (count) => cts(`tables${count}`, ctsTables(count));
const records = (count) => cts(`records${count}`, ctsRecords(count));
const dbml = (count) => [
  join(peers, 'node_modules/@dbml/cli/bin/dbml2sql.js'),
  file(`${count}.dbml`, dbmlTables(count)),
];
const prisma = (count) => [
  join(root, 'bench/prisma-validate.cjs'),
  join(peers, 'node_modules/@prisma/prisma-schema-wasm'),
  file(`${count}.prisma`, prismaTables(count)),
];

const parseOnly = (count) => [join(root, 'bench/parse-only.cjs'), tables(count).at(-1)];

const round = (number) => Number(number.toPrecision(3)).toLocaleString('en');
const cost = ({ ms, mib }) => `${round(ms)} ms, ${round(mib)} MiB`;
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

installPeers();
console.log(`Node ${process.version}, ${cpus().length} cores (${cpus()[0].model})\n`);
row('Work', 'CTS', 'Beside', 'Ratio');
row('---', '---', '---', '---');

const [empty, small, smallFloor] = sideBySide([['-e', '0'], tables(10), parseOnly(10)], 61, folder);
row('10 tables, cold', cost(small), `\`node -e 0\`: ${cost(empty)}`, `${round(small.ms / empty.ms)} × the time`);

row('Its floor: only parsing', cost(smallFloor), 'the same', `${round(smallFloor.ms / empty.ms)} × the time`);

const [medium, dbmlMedium, large, prismaLarge, largeFloor] = sideBySide(
  [tables(1000), dbml(1000), tables(10_000), prisma(10_000), parseOnly(10_000)],
  9,
  folder,
);
row(
  '1,000 tables to SQL',
  cost(medium),
  `\`dbml2sql\`: ${cost(dbmlMedium)}`,
  `${round(dbmlMedium.ms / medium.ms)} × faster, ${round(medium.mib / dbmlMedium.mib)} × the memory`,
);
row(
  '10,000 tables to SQL',
  cost(large),
  `Prisma, only validating: ${cost(prismaLarge)}`,
  `${round(prismaLarge.ms / large.ms)} × faster`,
);

row('Its floor: only parsing', cost(largeFloor), 'the same', `${round(prismaLarge.ms / largeFloor.ms)} × faster`);

const [huge, few, many] = sideBySide([tables(100_000), records(10_000), records(100_000)], 5, folder);
row('100,000 tables to SQL', cost(huge), '10,000 tables', `${round(huge.ms / large.ms)} × the time`);
row('100,000 records to SQL', cost(many), `10,000 records: ${cost(few)}`, `${round(many.ms / few.ms)} × the time`);

const [young, old] = sideBySide([migrateNew(CLI, folder, 5), migrateNew(CLI, folder, 500)], 9, folder);
row(
  '`migrate new` after 500 migrations',
  cost(old),
  `after 5: ${cost(young)}`,
  `${round(old.ms / young.ms)} × the time`,
);

const inProcess = join(folder, 'in-process.mjs');
await bundle({
  entryPoints: ['bench/in-process.mjs'],
  outfile: inProcess,
  format: 'esm',
  external: ['elkjs', 'libpg-query'],
  banner: {
    js: "import { createRequire as requireFor } from 'node:module'; const require = requireFor(import.meta.url);",
  },
});
const measure = (name) => JSON.parse(outputOf(process.execPath, ['--expose-gc', inProcess, name]));
const { full, keystroke, completion } = measure('editing');
const beside = `a warm full analysis: ${round(full)} ms`;
row(
  'A keystroke to diagnostics, in 1,000 tables',
  `${round(keystroke)} ms`,
  beside,
  `${round(keystroke / full)} × the time`,
);
row('A completion, in 1,000 tables', `${round(completion)} ms`, beside, `${round(completion / full)} × the time`);

const growth = ([early, late]) => [
  `${round(late)} MiB`,
  `after 2,000: ${round(early)} MiB`,
  `${round(late / early)} × the memory`,
];
row('10,000 edits in one server', ...growth(await serverMemory(CLI)));
row('10,000 `compile` calls', ...growth(measure('compiling')));
rmSync(folder, { recursive: true });
