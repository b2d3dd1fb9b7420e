import { Disposable, Uri, ViewColumn, window, type TextDocument, type WebviewPanel } from 'vscode';
import { placeOfSpot, spotAt } from '../../src/view/source-map';
import { diagramPage, type FromPage, type ToPage } from './diagram-page';
import { Follower } from './follower';
import { fileName, reveal } from './messages';

/** The diagram of one file's schema. It follows the text and the cursor, and a click in it leads to the source. */
export class DiagramPanel {
  readonly panel: WebviewPanel;
  private readonly follower: Follower;
  /** Where the user last worked on the schema. */
  private column = window.activeTextEditor?.viewColumn;

  constructor(source: TextDocument, extension: Uri) {
    const assets = Uri.joinPath(extension, 'dist', 'webview');
    this.panel = window.createWebviewPanel(
      'cts.diagram',
      `Diagram of ${fileName(source.uri)}`,
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      // A page that was reloaded would lose its zoom and the places of its tables.
      { enableScripts: true, enableForms: false, retainContextWhenHidden: true, localResourceRoots: [assets] },
    );
    const { webview } = this.panel;
    this.follower = new Follower(source, 'diagram', () => this.sendSchema());
    const parts = Disposable.from(
      this.follower,
      webview.onDidReceiveMessage((message: FromPage) => this.onMessage(message)),
      window.onDidChangeTextEditorSelection(() => this.sendCursor()),
      window.onDidChangeActiveTextEditor(() => this.sendCursor()),
    );
    this.panel.onDidDispose(() => void parts.dispose());
    webview.html = diagramPage((name) => webview.asWebviewUri(Uri.joinPath(assets, name)).toString());
  }

  private onMessage(message: FromPage): void {
    const { problem, sourceMap } = this.follower;
    if (message.kind === 'ready') return this.sendSchema();
    const place = message.kind === 'problem' ? problem : sourceMap && placeOfSpot(sourceMap, message.spot);
    // A file that is not in view must not open on top of the diagram.
    const viewColumn =
      this.column === undefined || this.column === this.panel.viewColumn ? ViewColumn.Beside : this.column;
    if (place) void reveal(this.follower.source, place, { viewColumn, preserveFocus: message.kind === 'open' });
  }

  private sendSchema(): void {
    this.send({ kind: 'schema', json: this.follower.output, notice: this.follower.notice });
    this.sendCursor();
  }

  private sendCursor(): void {
    const [editor, { sourceMap }] = [window.activeTextEditor, this.follower];
    // While the user works in the diagram, the cursor only echoes that.
    if (!editor || !sourceMap || this.panel.active) return;
    const uri = editor.document.uri.toString();
    // The compiler and VS Code may spell a URI differently.
    const files = new Set(sourceMap.regions.map(({ file }) => file));
    const file = [...files].find((name) => name !== undefined && Uri.parse(name).toString() === uri);
    if (file === undefined) return;
    this.column = editor.viewColumn;
    const { line, character } = editor.selection.active;
    const spot = spotAt(sourceMap, { file, line: line + 1, column: character + 1 });
    this.send({ kind: 'cursor', spot });
  }

  private send(message: ToPage): void {
    void this.panel.webview.postMessage(message);
  }
}
