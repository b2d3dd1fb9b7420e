import { parentPort } from 'node:worker_threads';
import { compileAnalysis } from '../../src/emit/compile';
import { toDiagnostics } from '../../src/schema/diagnostics';
import { analyzeSource } from '../../src/schema/source';
import type { Job, Outcome } from './compiler';

async function run({ text, target }: Job): Promise<Outcome> {
  const analysis = await analyzeSource(text);
  const { output, problems } = await compileAnalysis(analysis, { to: target });
  return { output, diagnostics: toDiagnostics(analysis.scope.files, problems) };
}

// A rejection ends the thread, and reaches the Compiler as its error.
parentPort?.on('message', (job: Job) => void run(job).then((outcome) => parentPort?.postMessage(outcome)));
