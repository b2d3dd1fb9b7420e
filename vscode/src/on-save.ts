import { dirname, parse, resolve } from 'node:path';
import { window, workspace, type Disposable, type TextDocument } from 'vscode';
import { UsageError } from '../../src/cli/command';
import { checkNotAnInput, writeOutput } from '../../src/cli/files';
import { isTargetName, TARGET_NAMES, type TargetName } from '../../src/emit/targets';
import { show } from '../../src/syntax/problem';
import { withCompiler } from './compiler';
import { fileName, firstError, isMarked, notify, quoteForNotification } from './messages';

const STATUS_MS = 5000;

/** Writes the targets that `cts.compileOnSave` names, each time that a schema is saved. */
export function compileOnSave(): Disposable {
  // One save after another, so that an older output never lands last.
  let queue = Promise.resolve();
  return workspace.onDidSaveTextDocument((document) => {
    if (document.languageId !== 'cts' || document.uri.scheme !== 'file' || !workspace.isTrusted) return;
    const text = document.getText();
    queue = queue
      .then(() => writeTargets(document, text))
      .catch((failure: unknown) => {
        const reason = failure instanceof Error ? failure.message : String(failure);
        void window.showErrorMessage(quoteForNotification(`cts.compileOnSave: ${reason}`));
      });
  });
}

/** The target for each path. */
function outputsFor({ uri }: TextDocument): Map<string, TargetName> {
  const setting = workspace.getConfiguration('cts', uri).get<Record<string, unknown> | null>('compileOnSave');
  const outputs = new Map<string, TargetName>();
  for (const [target, pattern] of Object.entries(setting ?? {})) {
    if (!isTargetName(target) || typeof pattern !== 'string' || pattern === '')
      throw new UsageError(
        `Give each target a path: {"postgres": "\${name}.sql"}. The targets are ${TARGET_NAMES.join(', ')}.`,
      );
    const path = resolve(dirname(uri.fsPath), pattern.split('${name}').join(parse(uri.fsPath).name));
    if (outputs.has(path))
      throw new UsageError(`${outputs.get(path)} and ${target} would both write ${show(pattern)}.`);
    checkNotAnInput(path, [uri.fsPath]);
    outputs.set(path, target);
  }
  return outputs;
}

async function writeTargets(document: TextDocument, text: string): Promise<void> {
  const { uri } = document;
  const outputs = outputsFor(document);
  if (outputs.size === 0) return;
  const written: string[] = [];
  await withCompiler(async (compiler) => {
    for (const [path, target] of outputs) {
      const { output, diagnostics } = await compiler.compile({ text, target });
      const error = firstError(diagnostics);
      // With auto save, a notification for what the editor marks anyway would come at every pause.
      if (!error || !isMarked(uri)(error)) void notify(uri, diagnostics);
      if (output === undefined) continue;
      writeOutput(path, output);
      written.push(parse(path).base);
    }
  });
  const status =
    written.length > 0 ? `wrote ${written.join(', ')}` : `wrote nothing, since ${fileName(uri)} has errors`;
  window.setStatusBarMessage(`CTS: ${status}`, STATUS_MS);
}
