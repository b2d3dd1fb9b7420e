import { languages, workspace, type Disposable, type Memento, type TextDocument } from 'vscode';
import { SyntaxDocument } from '../../src/syntax/document';
import { loadParser } from '../../src/syntax/parser';
import { firstTypeScriptLine } from '../../src/syntax/typescript-file';

const SNIFFED_LENGTH = 32 * 1024;

/**
 * `.cts` is also TypeScript's CommonJS extension, and VS Code gives every such file to us. This hands the real
 * TypeScript ones back, unless the user chose the language, and calls `onSchema` for each file that stays CTS.
 */
export function watchLanguage(memory: Memento, onSchema: () => void): Disposable {
  const seen = new WeakSet<TextDocument>();
  const onOpen = async (document: TextDocument): Promise<void> => {
    const isCts = document.languageId === 'cts';
    const choice = `chose CTS for ${document.uri.toString()}`;
    const hasOurExtension = /\.cts$/i.test(document.uri.path);
    // A change of language opens the same document again. VS Code restores it after a restart, so it is remembered.
    if (seen.has(document) && hasOurExtension) void memory.update(choice, isCts || undefined);
    seen.add(document);
    if (!isCts) return;
    const mayHandBack = hasOurExtension && !memory.get(choice) && !isAssociated(document);
    if (mayHandBack && (await isTypeScript(document))) await languages.setTextDocumentLanguage(document, 'typescript');
    else onSchema();
  };
  for (const document of workspace.textDocuments) void onOpen(document);
  return workspace.onDidOpenTextDocument(onOpen);
}

/** Whether `files.associations` names a language for the file. A glob without a slash is for the file's name. */
function isAssociated(document: TextDocument): boolean {
  const associations = workspace.getConfiguration('files', document).get<Record<string, string>>('associations', {});
  return Object.keys(associations).some(
    (glob) => languages.match({ pattern: glob.includes('/') ? glob : `**/${glob}` }, document) > 0,
  );
}

async function isTypeScript(document: TextDocument): Promise<boolean> {
  const head = document.getText().slice(0, SNIFFED_LENGTH);
  return firstTypeScriptLine(head, new SyntaxDocument(await loadParser(), head).declarations) !== undefined;
}
