// Runs bundled, with --expose-gc, and prints its figures as JSON.
import { compile } from '../src/index';
import { allDiagnostics } from '../src/service/diagnostics';
import { NO_DISK } from '../src/service/disk';
import { completion, OpenDocument, Workspace } from '../src/service/index';
import { loadParser } from '../src/syntax/parser';
import { EDITS } from './edits.mjs';
import { median } from './median.mjs';
import { ctsTables } from './workloads.mjs';

/** How long each kind of keystroke is measured. */
const MILLISECONDS = 4000;

function millisecondsOf(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

const warmMedian = (times) => median(times.slice(Math.floor(times.length / 3)));

function opened(parser, { files, open }) {
  const disk = { ...NO_DISK, read: (path) => files[path], filesNear: () => ['main.cts'] };
  return new OpenDocument(new Workspace(parser, disk), open, files[open]);
}

function typeInto(document, change) {
  document.change(change);
  allDiagnostics([document]);
}

/** Full analyses and keystrokes in turn, so that both meet the same load. */
async function keystrokes(name) {
  const parser = await loadParser();
  const schema = EDITS[name]();
  const document = opened(parser, schema);
  const found = await document.whenReady(() => [...allDiagnostics([document]).values()].flat());
  if (found.length > 0) throw new Error(`The schema has a problem: ${found[0].message}`);
  const [full, keystroke] = [[], []];
  for (const end = performance.now() + MILLISECONDS; full.length < 6 || performance.now() < end;) {
    full.push(millisecondsOf(() => allDiagnostics([opened(parser, schema)])));
    for (let count = 0; count < 6; count++) {
      const change = schema.edit(keystroke.length);
      keystroke.push(millisecondsOf(() => typeInto(document, change)));
    }
  }
  return { full: warmMedian(full), keystroke: warmMedian(keystroke) };
}

async function completions() {
  const document = opened(await loadParser(), { files: { 'main.cts': ctsTables(1000) }, open: 'main.cts' });
  // After `Parent{`, where every table is a candidate.
  const position = document.positionAt(document.text.indexOf('{', document.text.length >> 1) + 1);
  const complete = () => completion(document, position, { snippets: true });
  return warmMedian(Array.from({ length: 120 }, () => millisecondsOf(complete)));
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

console.log(JSON.stringify(await { keystrokes, completions, compiling }[process.argv[2]](process.argv[3])));
