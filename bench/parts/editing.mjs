import { join } from 'node:path';
import { bundle } from '../../scripts/lib/bundle.mjs';
import { outputOf } from '../../scripts/lib/run.mjs';
import { CLI } from '../processes.mjs';
import { round, row } from '../report.mjs';
import { serverMemory } from '../server.mjs';

export default async function measure(folder) {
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
  const figuresOf = (name) => JSON.parse(outputOf(process.execPath, ['--expose-gc', inProcess, name]));
  const { full, keystroke, completion } = figuresOf('editing');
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
  row('10,000 `compile` calls', ...growth(figuresOf('compiling')));
}
