import { posix } from 'node:path';
import {
  CodeLens,
  commands,
  Disposable,
  EventEmitter,
  languages,
  Range,
  Uri,
  ViewColumn,
  window,
  workspace,
  type TextDocument,
} from 'vscode';
import { TARGETS, type TargetName } from '../../src/emit/targets';
import { Follower } from './follower';
import { reveal } from './messages';

const SCHEME = 'cts-preview';
const REVEAL = 'cts.revealProblem';

/** Read-only documents that show a target or a migration beside its source. A line above the output names what is wrong. */
export class Previews implements Disposable {
  private readonly followers = new Map<string, Follower>();
  private readonly contentChanged = new EventEmitter<Uri>();
  private readonly noticeChanged = new EventEmitter<void>();
  private readonly registrations = Disposable.from(
    workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: this.contentChanged.event,
      provideTextDocumentContent: (uri) => this.followers.get(uri.toString())?.output ?? '',
    }),
    languages.registerCodeLensProvider(
      { scheme: SCHEME },
      { onDidChangeCodeLenses: this.noticeChanged.event, provideCodeLenses: ({ uri }) => this.noticeFor(uri) },
    ),
    commands.registerCommand(REVEAL, reveal),
    workspace.onDidCloseTextDocument(({ uri, isClosed }) => {
      // A change of language fires this too.
      if (!isClosed) return;
      this.followers.get(uri.toString())?.dispose();
      this.followers.delete(uri.toString());
    }),
  );

  async show(source: TextDocument, target: TargetName | 'migration'): Promise<void> {
    // The extension selects the language.
    const { extension } = TARGETS[target === 'migration' ? 'postgres' : target];
    const path = `${posix.parse(source.uri.path).name} (${target})${extension}`;
    const uri = Uri.from({ scheme: SCHEME, path, query: source.uri.toString() });
    this.followers.get(uri.toString())?.refresh();
    if (!this.followers.has(uri.toString())) {
      // Opened before its first output, the document would have its cursor at the end.
      await new Promise<void>((compiled) => {
        const follower = new Follower(source, target, () => {
          this.contentChanged.fire(uri);
          this.noticeChanged.fire();
          compiled();
        });
        this.followers.set(uri.toString(), follower);
      });
    }
    await window.showTextDocument(uri, { viewColumn: ViewColumn.Beside, preserveFocus: true, preview: false });
  }

  dispose(): void {
    this.registrations.dispose();
    for (const follower of this.followers.values()) follower.dispose();
  }

  private noticeFor(uri: Uri): CodeLens[] {
    const follower = this.followers.get(uri.toString());
    if (!follower?.notice) return [];
    const title = `$(warning) ${follower.notice.replaceAll('$(', '\\$(')}`;
    return [
      new CodeLens(new Range(0, 0, 0, 0), { title, command: REVEAL, arguments: [follower.source, follower.problem] }),
    ];
  }
}
