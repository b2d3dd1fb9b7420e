import type { Disposable, TextDocument, Uri, WebviewPanel } from 'vscode';
import { DiagramPanel } from './diagram-panel';

/** A panel for each file, with its diagram. */
export class Diagrams implements Disposable {
  private readonly panels = new Map<string, WebviewPanel>();

  constructor(private readonly extension: Uri) {}

  show(source: TextDocument): void {
    const key = source.uri.toString();
    const open = this.panels.get(key);
    if (open) return open.reveal(undefined, true);
    const { panel } = new DiagramPanel(source, this.extension);
    this.panels.set(key, panel);
    panel.onDidDispose(() => this.panels.delete(key));
  }

  dispose(): void {
    for (const panel of this.panels.values()) panel.dispose();
  }
}
