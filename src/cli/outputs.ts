// The files that `output@` names, for the commands and for VS Code.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { compileAnalysis } from '../emit/compile';
import { finishProblems, hasErrors } from '../schema/diagnostics';
import type { Analysis } from '../schema/resolve';
import type { Output, Scope } from '../schema/symbols';
import { error, show, type Problem } from '../syntax/problem';
import { fileOf } from '../syntax/source-file';
import { followLinks, identityOf, writeOutput } from './files';
import { orNothing } from './nearby';
import { isCode } from './streams';

export interface Generated {
  /** Absolute, with all links followed. */
  readonly path: string;
  readonly text: string;
}

export interface Outputs {
  /** Undefined if there are errors. */
  readonly generated: Generated[] | undefined;
  readonly problems: Problem[];
}

/** Compiles every output, and writes none. Each must lie inside one of the folders `roots`. */
export async function compileOutputs(analysis: Analysis, roots: readonly string[]): Promise<Outputs> {
  const { scope } = analysis;
  if (hasErrors(scope.problems)) return { generated: undefined, problems: finishProblems(scope.problems) };
  const problems = [...scope.problems];
  const generated: Generated[] = [];
  for (const output of scope.schema.outputs) {
    const path = realPlaceOf(resolve(dirname(fileOf(scope.files, output.span.start).path ?? '.'), output.path));
    const refusal = checkPlace(output, path, roots, scope, generated);
    if (refusal) problems.push(refusal);
    const compiled = await compileAnalysis(analysis, { to: output.target });
    for (const problem of compiled.problems) problems.push(problem);
    generated.push({ path, text: compiled.output ?? '' });
  }
  const distinct = new Map(problems.map((each) => [`${each.span.start} ${each.code} ${each.message}`, each]));
  return { generated: hasErrors(problems) ? undefined : generated, problems: finishProblems([...distinct.values()]) };
}

/** Git may have changed the line ends of a file, which does not make it stale. */
export function isStale({ path, text }: Generated): boolean {
  const old = orNothing(() => readFileSync(path, 'utf8'));
  return old !== text && old?.replaceAll('\r\n', '\n') !== text;
}

/** Gives the paths that it wrote. A file that is current is not touched, so that no watcher restarts for it. */
export function writeStale(generated: readonly Generated[]): string[] {
  const stale = generated.filter(isStale);
  for (const { path, text } of stale) writeOutput(path, text);
  return stale.map(({ path }) => path);
}

function checkPlace(
  output: Output,
  path: string,
  roots: readonly string[],
  { files }: Scope,
  others: readonly Generated[],
): Problem | undefined {
  const refuse = (reason: string, hint = 'Choose another path.'): Problem =>
    error('invalid-output', output.span, `${show(output.path)} ${reason}.`, { hint });
  const steps = roots
    .map((root) => relative(realPlaceOf(resolve(root)), path))
    .find((inner) => !isAbsolute(inner) && inner.split(sep)[0] !== '..')
    ?.split(sep);
  if (!steps)
    return refuse(
      'lies outside the working directory or workspace',
      `It leads to ${path}. Work from a folder that holds it, or choose another path.`,
    );
  if (steps.some((step) => step.toLowerCase() === '.git')) return refuse("lies among Git's own files");
  const identity = identityOf(path);
  if (identity && files.some((file) => file.path !== undefined && identityOf(file.path) === identity))
    return refuse('is a file of the schema, and will not be overwritten');
  if (!identity && orNothing(() => statSync(path))) return refuse('is not a regular file');
  if (others.some((other) => other.path === path)) return refuse('is written by another output too');
  return undefined;
}

/** Where writing would put a file, even if it, its folders or the targets of links are not there yet. */
function realPlaceOf(path: string): string {
  const real = orNothing(() => realpathSync.native(path));
  if (real !== undefined || dirname(path) === path) return real ?? path;
  const inRealFolder = join(realPlaceOf(dirname(path)), basename(path));
  const target = orNothing(() => followLinks(inRealFolder)) ?? inRealFolder;
  // Links that form a loop lead nowhere, and writing fails.
  return target === inRealFolder || isLoop(inRealFolder) ? inRealFolder : realPlaceOf(target);
}

function isLoop(path: string): boolean {
  try {
    return !statSync(path);
  } catch (failure) {
    return isCode(failure, 'ELOOP');
  }
}
