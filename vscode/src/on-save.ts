import { dirname, parse, resolve } from 'node:path';
import { Uri, window, workspace, type Disposable } from 'vscode';
import { UsageError } from '../../src/cli/command';
import { checkNotAnInput, writeOutput } from '../../src/cli/files';
import { writeStale } from '../../src/cli/outputs';
import { isTargetName, TARGET_NAMES, type TargetName } from '../../src/emit/targets';
import type { Diagnostic } from '../../src/schema/diagnostics';
import { isCsvPath } from '../../src/schema/files/paths';
import { show } from '../../src/syntax/problem';
import { withCompiler, type Compiler } from './compiler';
import { mayBePart, openTexts } from './documents';
import type { Text } from './job';
import { fileName, firstError, isMarked, notify, quoteForNotification } from './messages';

const STATUS_MS = 5000;

/** Writes the targets that `output@` and `cts.compileOnSave` name, each time that a file of a schema is saved. */
export function compileOnSave(): Disposable {
  // One save after another, so that an older output never lands last.
  let queue = Promise.resolve();
  return workspace.onDidSaveTextDocument((document) => {
    const isCsv = document.uri.scheme === 'file' && isCsvPath(document.uri.path);
    if (!(isCsv || mayBePart(document)) || !workspace.isTrusted) return;
    // A file of records is read from the disk, in whatever encoding it has.
    const open = isCsv ? [] : openTexts(document);
    queue = queue
      .then(() => writeSchemas(document.uri, open))
      .catch((failure: unknown) => {
        const reason = failure instanceof Error ? failure.message : String(failure);
        void window.showErrorMessage(quoteForNotification(`Writing on save: ${reason}`));
      });
  });
}

function settingFor(uri: Uri): [string, unknown][] {
  return Object.entries(
    workspace.getConfiguration('cts', uri).get<Record<string, unknown> | null>('compileOnSave') ?? {},
  );
}

/** The target for each path. `uri` is the schema's first file. */
function outputsFor(uri: Uri, inputs: readonly string[]): Map<string, TargetName> {
  const outputs = new Map<string, TargetName>();
  for (const [target, pattern] of settingFor(uri)) {
    if (!isTargetName(target) || typeof pattern !== 'string' || pattern === '')
      throw new UsageError(
        `Give each target a path: {"postgres": "\${name}.sql"}. The targets are ${TARGET_NAMES.join(', ')}.`,
      );
    const path = resolve(dirname(uri.fsPath), pattern.split('${name}').join(parse(uri.fsPath).name));
    if (outputs.has(path))
      throw new UsageError(`${outputs.get(path)} and ${target} would both write ${show(pattern)}.`);
    checkNotAnInput(path, inputs);
    outputs.set(path, target);
  }
  return outputs;
}

/** Writes them for each schema that the saved file is a part of. */
async function writeSchemas(saved: Uri, open: readonly Text[]): Promise<void> {
  await withCompiler(async (compiler) => {
    const { schemas } = await compiler.compile({ source: saved.toString(), open, target: undefined });
    // A CSV file that no schema reads is taken for a schema of its own.
    for (const files of schemas.filter(([first = '']) => !isCsvPath(first))) {
      await writeOutputs(compiler, files, open);
      await writeTargets(compiler, files, open);
    }
  });
}

async function writeOutputs(
  compiler: Compiler,
  [source = '']: readonly string[],
  open: readonly Text[],
): Promise<void> {
  const uri = Uri.parse(source);
  const roots = (workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
  const { generated, diagnostics } = await compiler.compile({ source, open, target: undefined, roots });
  if (!generated) {
    if (diagnostics.length > 0) notifyOfUnmarked(uri, diagnostics);
    return;
  }
  const written = writeStale(generated).map((path) => parse(path).base);
  if (written.length > 0) window.setStatusBarMessage(`CTS: wrote ${written.join(', ')}`, STATUS_MS);
}

/** With auto save, a notification for what the editor marks anyway would come at every pause. */
function notifyOfUnmarked(uri: Uri, diagnostics: readonly Diagnostic[]): void {
  const error = firstError(diagnostics);
  if (!error || !isMarked(uri)(error)) void notify(uri, diagnostics);
}

async function writeTargets(compiler: Compiler, files: readonly string[], open: readonly Text[]): Promise<void> {
  const [source = ''] = files;
  const uri = Uri.parse(source);
  const outputs = outputsFor(
    uri,
    files.map((file) => Uri.parse(file).fsPath),
  );
  if (outputs.size === 0) return;
  const written: string[] = [];
  for (const [path, target] of outputs) {
    const { output, diagnostics } = await compiler.compile({ source, open, target });
    notifyOfUnmarked(uri, diagnostics);
    if (output === undefined) continue;
    writeOutput(path, output);
    written.push(parse(path).base);
  }
  const status =
    written.length > 0 ? `wrote ${written.join(', ')}` : `wrote nothing, since ${fileName(uri)} has errors`;
  window.setStatusBarMessage(`CTS: ${status}`, STATUS_MS);
}
