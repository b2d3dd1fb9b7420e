import { commands, languages, ProgressLocation, window, workspace, type TextDocument } from 'vscode';
import { TARGET_NAMES, TARGETS, type TargetName } from '../../src/emit/targets';
import { withCompiler } from './compiler';
import { openTexts } from './documents';
import { fileName, notify, quoteForNotification } from './messages';

/** A command that works on the active CTS file, and says so if there is none. */
export function withActiveSchema(run: (document: TextDocument) => Promise<void> | void): () => Promise<void> {
  return async () => {
    const document = window.activeTextEditor?.document;
    if (document?.languageId === 'cts') await run(document);
    else void explainNoSchema(document);
  };
}

async function explainNoSchema(document: TextDocument | undefined): Promise<void> {
  if (!document) return void window.showErrorMessage('No CTS file is active. Open a .cts file, and try again.');
  const name = quoteForNotification(fileName(document.uri));
  const message = `${name} is open as ${document.languageId}, not as CTS. Switch to a CTS file, or change this file's language.`;
  if (await window.showErrorMessage(message, 'Change Language'))
    await commands.executeCommand('workbench.action.editor.changeLanguageMode');
}

export async function pickTarget(title: string): Promise<TargetName | undefined> {
  const items = TARGET_NAMES.map((name) => ({ label: TARGETS[name].title, description: name }));
  return (await window.showQuickPick(items, { title, matchOnDescription: true }))?.description;
}

/** Compiles the document's schema as it stands, saved or not, into an untitled document. */
export async function compileTo(document: TextDocument, target: TargetName): Promise<void> {
  const { output, diagnostics } = await window.withProgress(
    { location: ProgressLocation.Window, title: 'Compiling' },
    () =>
      withCompiler((compiler) =>
        compiler.compile({ source: document.uri.toString(), open: openTexts(document), target }),
      ),
  );
  void notify(document.uri, diagnostics);
  if (output === undefined) return;
  const { language } = TARGETS[target];
  const isInstalled = (await languages.getLanguages()).includes(language);
  await window.showTextDocument(
    await workspace.openTextDocument({ content: output, language: isInstalled ? language : 'plaintext' }),
  );
}
