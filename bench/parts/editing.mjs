import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from '../../scripts/lib/bundle.mjs';
import { outputOf, root } from '../../scripts/lib/run.mjs';
import { EDITS } from '../edits.mjs';
import { CLI } from '../processes.mjs';
import { round, row } from '../report.mjs';
import { serverMemory } from '../server.mjs';

export default async function measure(folder) {
  const inProcess = join(folder, 'in-process.mjs');
  await bundle({
    entryPoints: ['bench/in-process.mjs'],
    outfile: inProcess,
    format: 'esm',
    external: ['elkjs', 'libpg-query', 'papaparse'],
    banner: {
      js: "import { createRequire as requireFor } from 'node:module'; const require = requireFor(import.meta.url);",
    },
  });
  // The bundle loads the parsers of SQL and CSV from there.
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
  const figuresOf = (...args) => JSON.parse(outputOf(process.execPath, ['--expose-gc', inProcess, ...args]));
  const besideFull = (work, ms, full) =>
    row(work, `${round(ms)} ms`, `a warm full analysis: ${round(full)} ms`, `${round(ms / full)} × the time`);
  const fullTimes = Object.keys(EDITS).map((name) => {
    const { full, keystroke } = figuresOf('keystrokes', name);
    besideFull(`A keystroke to diagnostics, ${name}`, keystroke, full);
    return full;
  });
  besideFull('A completion, in 1,000 tables', figuresOf('completions'), fullTimes[0]);

  const growth = ([early, late]) => [
    `${round(late)} MiB`,
    `after 2,000: ${round(early)} MiB`,
    `${round(late / early)} × the memory`,
  ];
  row('10,000 edits in one server', ...growth(await serverMemory(CLI)));
  row('10,000 `compile` calls', ...growth(figuresOf('compiling')));
}
