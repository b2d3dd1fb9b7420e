import { commands, type ExtensionContext } from 'vscode';
import { compileTo, pickTarget, withActiveSchema } from './commands';
import { Diagrams } from './diagram';
import { watchLanguage } from './hand-back';
import { LanguageServer } from './language-server';
import { compileOnSave } from './on-save';
import { Previews } from './preview';

let server: LanguageServer | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const previews = new Previews();
  const diagrams = new Diagrams(context.extensionUri);
  const toPostgres = withActiveSchema((document) => compileTo(document, 'postgres'));
  const toTypeScript = withActiveSchema((document) => compileTo(document, 'typescript'));
  server = new LanguageServer();
  context.subscriptions.push(
    previews,
    diagrams,
    compileOnSave(),
    // Someone whose .cts files are all TypeScript never gets a server process.
    watchLanguage(context.workspaceState, () => server?.start()),
    commands.registerCommand('cts.compileToPostgres', toPostgres),
    commands.registerCommand('cts.compileToTypeScript', toTypeScript),
    commands.registerCommand(
      'cts.compileTo',
      withActiveSchema(async (document) => {
        const target = await pickTarget('Compile to');
        if (target) await compileTo(document, target);
      }),
    ),
    commands.registerCommand(
      'cts.openPreview',
      withActiveSchema(async (document) => {
        const target = await pickTarget('Preview');
        if (target === 'svg') diagrams.show(document);
        else if (target) await previews.show(document, target);
      }),
    ),
    commands.registerCommand(
      'cts.previewMigration',
      withActiveSchema((document) => previews.show(document, 'migration')),
    ),
    commands.registerCommand(
      'cts.showDiagram',
      withActiveSchema((document) => diagrams.show(document)),
    ),
  );

  // The original extension's ids, for existing keybindings. If it is still installed, it may hold them.
  const taken = await commands.getCommands();
  const aliases = { 'extension.createSqlScript': toPostgres, 'extension.createTypescript': toTypeScript };
  for (const [id, run] of Object.entries(aliases))
    if (!taken.includes(id)) context.subscriptions.push(commands.registerCommand(id, run));
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
