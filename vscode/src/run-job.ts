import { DISK } from '../../src/cli/disk';
import { compileOutputs } from '../../src/cli/outputs';
import { compileAnalysis } from '../../src/emit/compile';
import { finishProblems, hasErrors, toDiagnostics } from '../../src/schema/diagnostics';
import { Workspace } from '../../src/service/workspace';
import { loadParser } from '../../src/syntax/parser';
import { drawableOf } from '../../src/view/drawable';
import { sourceMapOf } from '../../src/view/source-map';
import type { Job, Outcome } from './job';

/** Finds a file's schema as the language server does, and compiles it. */
export async function runJob({ source, open, target, roots, isTrusted = false }: Job): Promise<Outcome> {
  const workspace = new Workspace(await loadParser(), DISK);
  const opened = open.map(({ uri, text }) => workspace.open(uri, text));
  const path = DISK.pathOf(source);
  const file = opened.find(({ uri }) => uri === source) ?? (path === undefined ? undefined : workspace.fileAt(path));
  const holders = file ? workspace.schemasOf(file) : [];
  const schemas = holders.map(({ files }) => files.map(({ uri }) => uri));
  const [schema] = holders;
  if (schema && roots) {
    await schema.load();
    if (schema.scope.schema.outputs.length === 0) return { output: undefined, diagnostics: [], schemas, generated: [] };
    const { generated, problems } = await compileOutputs(schema.analysis, roots);
    return { output: undefined, diagnostics: toDiagnostics(schema.scope.files, problems), schemas, generated };
  }
  if (!schema || !target) return { output: undefined, diagnostics: [], schemas };
  await schema.load();
  if (target === 'migration') {
    const { previewMigration } = await import('./migration');
    return { ...(await previewMigration(schema, isTrusted)), schemas };
  }
  if (target === 'diagram') {
    const { analysis, scope } = schema;
    const output = hasErrors(scope.problems) ? undefined : JSON.stringify(drawableOf(analysis.schema));
    const diagnostics = toDiagnostics(scope.files, finishProblems(scope.problems));
    return { output, diagnostics, schemas, sourceMap: sourceMapOf(scope) };
  }
  const { output, problems } = await compileAnalysis(schema.analysis, { to: target });
  return { output, diagnostics: toDiagnostics(schema.scope.files, problems), schemas };
}
