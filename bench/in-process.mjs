// Runs bundled, with --expose-gc, and prints its figures as JSON.
import { compile } from '../src/index';
import { completion, diagnostics, OpenDocument, Workspace } from '../src/service/index';
import { loadParser } from '../src/syntax/parser';
import { median } from './median.mjs';
import { ctsTables, keystroke } from './workloads.mjs';

const TABLES = 1000;
const URI = 'file:///schema.cts';

function millisecondsOf(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

async function editing() {
  const parser = await loadParser();
  const text = ctsTables(TABLES);
  const document = new OpenDocument(new Workspace(parser), URI, text);
  const times = { full: [], keystroke: [], completion: [] };
  for (let round = 0; round < 120; round++) {
    times.full.push(millisecondsOf(() => diagnostics(new OpenDocument(new Workspace(parser), URI, text))));
    for (const edit of [2 * round, 2 * round + 1]) {
      times.keystroke.push(
        millisecondsOf(() => {
          document.change(keystroke(edit, TABLES));
          diagnostics(document);
        }),
      );
    }
    // After `Parent{`, where every table is a candidate.
    const position = document.positionAt(document.text.indexOf('{', document.text.length >> 1) + 1);
    times.completion.push(millisecondsOf(() => completion(document, position, { snippets: true })));
  }
  return Object.fromEntries(Object.entries(times).map(([name, list]) => [name, median(list.slice(list.length / 3))]));
}

async function compiling() {
  const mib = [];
  for (let call = 1; call <= 10_000; call++) {
    await compile(`${ctsTables(10)}// ${call}`);
    if (call !== 2000 && call !== 10_000) continue;
    globalThis.gc();
    const { heapUsed, external } = process.memoryUsage();
    mib.push((heapUsed + external) / 2 ** 20);
  }
  return mib;
}

console.log(JSON.stringify(await { editing, compiling }[process.argv[2]]()));
