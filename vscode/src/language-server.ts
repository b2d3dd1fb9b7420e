import { join } from 'node:path';
import { CompletionItemKind } from 'vscode';
import { LanguageClient, TransportKind, type Middleware } from 'vscode-languageclient/node';

/** The manifest contributes the same snippets, so that "Insert Snippet" has them too. */
const withoutSnippets: Required<Middleware>['provideCompletionItem'] = async (
  document,
  position,
  context,
  token,
  next,
) => {
  const list = await next(document, position, context, token);
  if (list && !Array.isArray(list)) list.items = list.items.filter(({ kind }) => kind !== CompletionItemKind.Snippet);
  return list;
};

export class LanguageServer {
  private client: LanguageClient | undefined;

  start(): void {
    if (this.client) return;
    this.client = new LanguageClient(
      'cts',
      'CTS',
      { module: join(__dirname, 'server.cjs'), transport: TransportKind.stdio },
      {
        documentSelector: ['file', 'untitled'].map((scheme) => ({ scheme, language: 'cts' })),
        middleware: { provideCompletionItem: withoutSnippets },
      },
    );
    // The client tells the user of a failure itself.
    this.client.start().catch(() => undefined);
  }

  async stop(): Promise<void> {
    if (this.client?.isRunning()) await this.client.stop();
  }
}
