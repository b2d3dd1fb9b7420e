import { Disposable, Uri, workspace, type TextDocument } from 'vscode';
import type { Diagnostic } from '../../src/schema/diagnostics';
import { isCsvPath, isSqlPath } from '../../src/schema/files/paths';
import type { SourceMap } from '../../src/view/source-map';
import { Compiler } from './compiler';
import { mayBePart, openTexts } from './documents';
import type { View } from './job';
import { describe, firstError } from './messages';

const PAUSE_MS = 150;

/** Compiles a file's schema again at each pause in typing. Through errors, it keeps the last good output. */
export class Follower implements Disposable {
  readonly source: Uri;
  output = '';
  /** The first error, else the first warning. */
  problem: Diagnostic | undefined;
  /** Of the latest text, with errors or not. */
  sourceMap: SourceMap | undefined;
  private readonly compiler = new Compiler();
  private readonly listener: Disposable;
  private timer: NodeJS.Timeout | undefined;
  /** The URIs of the schema's files. */
  private files = new Set<string>();
  private isStale = false;
  private isBusy = false;
  private isDisposed = false;

  constructor(
    private readonly document: TextDocument,
    private readonly target: View,
    private readonly onUpdate: () => void,
  ) {
    this.source = document.uri;
    const onChange = (uri: Uri): void => {
      // Any CTS file may come to include the source, and any file may be the one that is missing.
      const isCts = !isSqlPath(uri.path) && !isCsvPath(uri.path);
      const mayMatter = isCts || this.files.has(uri.toString()) || this.problem?.severity === 'error';
      if (mayMatter || target === 'migration') this.schedule(PAUSE_MS);
    };
    const watcher = workspace.createFileSystemWatcher('**/*.{cts,sql,csv,tsv,txt}');
    this.listener = Disposable.from(
      workspace.onDidChangeTextDocument(({ document: edited, contentChanges }) => {
        if (contentChanges.length > 0 && (edited === document || mayBePart(edited))) onChange(edited.uri);
      }),
      // Its unsaved text no longer counts.
      workspace.onDidCloseTextDocument((closed) => mayBePart(closed) && onChange(closed.uri)),
      watcher.onDidChange(onChange),
      watcher.onDidCreate(onChange),
      watcher.onDidDelete(onChange),
      watcher,
      ...(target === 'migration' ? watchCommits(() => this.refresh()) : []),
    );
    this.refresh();
  }

  refresh(): void {
    this.schedule(0);
  }

  /** What to say above the output. */
  get notice(): string | undefined {
    if (!this.problem) return undefined;
    const state = this.problem.severity === 'warning' ? 'Warning' : this.output ? 'Out of date' : 'Cannot compile';
    return `${state}. ${describe(this.source, this.problem)}`;
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.isDisposed = true;
    this.listener.dispose();
    this.compiler.dispose();
  }

  private schedule(delay: number): void {
    this.isStale = true;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.catchUp(), delay);
  }

  private async catchUp(): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;
    while (this.isStale) {
      this.isStale = false;
      const job = {
        source: this.source.toString(),
        open: openTexts(this.document),
        target: this.target,
        isTrusted: workspace.isTrusted,
      };
      const { output, diagnostics, schemas, sourceMap } = await this.compiler.compile(job);
      if (this.isDisposed) return;
      this.files = new Set(schemas[0]?.map((uri) => Uri.parse(uri).toString()));
      this.output = output ?? this.output;
      this.sourceMap = sourceMap;
      this.problem = firstError(diagnostics) ?? diagnostics[0];
      this.onUpdate();
    }
    this.isBusy = false;
  }
}

/** Git logs each move of HEAD. It may be run only once the workspace is trusted. */
function watchCommits(onChange: () => void): Disposable[] {
  const log = workspace.createFileSystemWatcher('**/.git/logs/HEAD');
  return [log.onDidChange(onChange), log.onDidCreate(onChange), log, workspace.onDidGrantWorkspaceTrust(onChange)];
}
