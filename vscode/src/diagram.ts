import { Uri, ViewColumn, window, type Disposable, type TextDocument, type WebviewPanel } from 'vscode';
import { diagramPage, type FromPage, type ToPage } from './diagram-page';
import { Follower } from './follower';
import { fileName, reveal } from './messages';

/** A panel for each file, with its entity diagram. */
export class Diagrams implements Disposable {
  private readonly panels = new Map<string, WebviewPanel>();

  constructor(private readonly extension: Uri) {}

  show(source: TextDocument): void {
    const key = source.uri.toString();
    const open = this.panels.get(key);
    if (open) return open.reveal(undefined, true);

    const assets = Uri.joinPath(this.extension, 'dist', 'webview');
    const panel = window.createWebviewPanel(
      'cts.diagram',
      `Diagram of ${fileName(source.uri)}`,
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, enableFindWidget: true, localResourceRoots: [assets] },
    );
    const { webview } = panel;
    const send = (): void =>
      void webview.postMessage({ svg: follower.output, notice: follower.notice } satisfies ToPage);
    const follower: Follower = new Follower(source, 'svg', send);
    webview.onDidReceiveMessage((message: FromPage) => {
      // The page loads afresh each time that its tab comes to the front.
      if (message === 'ready') send();
      else if (follower.problem) void reveal(source.uri, follower.problem);
    });
    webview.html = diagramPage((name) => webview.asWebviewUri(Uri.joinPath(assets, name)).toString());
    this.panels.set(key, panel);
    panel.onDidDispose(() => {
      follower.dispose();
      this.panels.delete(key);
    });
  }

  dispose(): void {
    for (const panel of this.panels.values()) panel.dispose();
  }
}
