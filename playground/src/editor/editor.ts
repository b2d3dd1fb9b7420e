import { PostgreSQL } from '@codemirror/lang-sql';
import {
  forEachDiagnostic,
  lintGutter,
  lintKeymap,
  openLintPanel,
  setDiagnostics,
  type Diagnostic,
} from '@codemirror/lint';
import { EditorState, type Extension, type Transaction } from '@codemirror/state';
import { EditorView, highlightActiveLine, hoverTooltip, keymap, lineNumbers, placeholder } from '@codemirror/view';
import type { Tooltip } from '@codemirror/view';
import type { Place } from '../../../src/schema/diagnostics';
import { isCsvPath, isSqlPath } from '../../../src/schema/files/paths';
import { debounced } from '../pause';
import type { File, Files } from '../project';
import { Remote } from '../workers/calls';
import type { Change, Finding, ServiceApi, Stretch } from '../workers/service';
import { basics, completing } from './basics';
import { colouring, type Colourer } from './colours';
import { completionFrom } from './completion';
import { hints, setHints } from './hints';

export interface Cursor {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface EditorListener {
  onEdit(): void;
  /** Another file is shown, or the set of files has changed. */
  onFiles(): void;
  onCursor(cursor: Cursor): void;
  onFindings(findings: ReadonlyMap<string, readonly Finding[]>): void;
  onFailure(failure: unknown): void;
}

const PAUSE_MS = 150;

/** Edits the files of a schema, one at a time, with the language service behind it. */
export class Editor {
  readonly view = new EditorView({ dispatchTransactions: (transactions) => this.dispatch(transactions) });
  /** Of the file that is shown. */
  path = '';
  private readonly service = new Remote<ServiceApi>('service');
  private states = new Map<string, EditorState>();
  /** Counts edits, so that an answer about an older text is dropped. */
  private revision = 0;
  private showsHints = true;
  private readonly checkSoon = debounced(() => this.attempt(this.check()), PAUSE_MS);
  private readonly hintSoon = debounced(() => this.attempt(this.hint()), PAUSE_MS);

  constructor(
    private readonly colourer: Colourer,
    private readonly listener: EditorListener,
  ) {}

  get paths(): string[] {
    return [...this.states.keys()];
  }

  get files(): Files {
    const [first = { path: this.path, text: '' }, ...others] = Array.from(this.states, ([path, { doc }]) => ({
      path,
      text: doc.toString(),
    }));
    return [first, ...others];
  }

  open(files: Files): void {
    this.states = new Map(files.map((file) => [file.path, this.stateFor(file)]));
    this.reopen(files[0].path);
  }

  add(path: string): void {
    this.states.set(path, this.stateFor({ path, text: '' }));
    this.reopen(path);
    this.listener.onEdit();
  }

  remove(path: string): void {
    this.states.delete(path);
    this.reopen(this.files[0].path);
    this.listener.onEdit();
  }

  show(path: string): void {
    const state = this.states.get(path);
    if (!state) return;
    this.path = path;
    this.view.setState(state);
    this.view.dispatch({ scrollIntoView: true });
    this.listener.onFiles();
    this.checkSoon();
    this.hintSoon();
  }

  /** Selects a place, which may be from an older text. */
  reveal({ file = this.path, line, column, endLine, endColumn }: Place): void {
    if (file !== this.path) this.show(file);
    const { doc } = this.view.state;
    const offsetAt = (number: number, count: number): number => {
      const { from, to } = doc.line(Math.min(number, doc.lines));
      return Math.min(from + count - 1, to);
    };
    const anchor = offsetAt(line, column);
    this.view.dispatch({
      selection: { anchor, head: offsetAt(endLine, endColumn) },
      effects: EditorView.scrollIntoView(anchor, { y: 'center' }),
    });
  }

  listProblems(): void {
    openLintPanel(this.view);
    // The panel may cover the line that it is about.
    const starts: number[] = [];
    forEachDiagnostic(this.view.state, (_, from) => starts.push(from));
    if (starts[0] !== undefined) this.view.dispatch({ effects: EditorView.scrollIntoView(starts[0], { y: 'center' }) });
  }

  showHints(areShown: boolean): void {
    this.showsHints = areShown;
    this.attempt(this.hint());
  }

  format(): void {
    const { path, revision } = this;
    const formatting = this.service.call('format', path);
    this.attempt(formatting.then((changes = []) => revision === this.revision && this.edit(path, changes)));
  }

  private reopen(shown: string): void {
    this.revision++;
    this.attempt(this.service.call('open', this.files));
    this.show(shown);
  }

  private stateFor({ path, text }: File): EditorState {
    const cts: Extension = [
      colouring(this.colourer),
      placeholder('Describe a table, such as:  Book> Id%, Title!, Pages%'),
      EditorState.languageData.of(() => [{ commentTokens: { line: '//' } }]),
    ];
    const format = (): true => (this.format(), true);
    const extensions = [
      basics(`Text of ${path}`),
      isSqlPath(path) ? PostgreSQL.language : isCsvPath(path) ? [] : cts,
      lintGutter(),
      lineNumbers(),
      highlightActiveLine(),
      EditorView.lineWrapping,
      hints,
      completing(completionFrom((offset, isAsked) => this.service.call('choices', path, offset, isAsked))),
      hoverTooltip((_, offset) => this.hover(path, offset), { hideOnChange: true }),
      keymap.of([
        ...lintKeymap,
        { key: 'Mod-.', run: () => (this.listProblems(), true) },
        { key: 'Shift-Alt-f', run: format },
      ]),
      EditorView.updateListener.of(({ viewportChanged }) => viewportChanged && this.hintSoon()),
    ];
    return EditorState.create({ doc: text, extensions });
  }

  private dispatch(transactions: readonly Transaction[]): void {
    this.view.update(transactions);
    for (const transaction of transactions) this.record(this.path, transaction);
    if (!transactions.some((transaction) => transaction.selection && transaction.isUserEvent('select'))) return;
    const { doc, selection } = this.view.state;
    const { number, from } = doc.lineAt(selection.main.head);
    this.listener.onCursor({ file: this.path, line: number, column: selection.main.head - from + 1 });
  }

  private record(path: string, transaction: Transaction): void {
    this.states.set(path, transaction.state);
    if (!transaction.docChanged) return;
    const changes: Change[] = [];
    transaction.changes.iterChanges((from, to, _from, _to, text) =>
      changes.push({ from, to, insert: text.toString() }),
    );
    this.revision++;
    this.attempt(this.service.call('change', path, changes));
    this.checkSoon();
    this.hintSoon();
    this.listener.onEdit();
  }

  private edit(path: string, changes: readonly Change[]): void {
    if (path !== this.path) this.show(path);
    if (path === this.path) this.view.dispatch({ changes });
  }

  private async check(): Promise<void> {
    const { revision } = this;
    const findings = await this.service.call('findings');
    if (revision !== this.revision) return;
    const { path, view } = this;
    const diagnostics = (findings.get(path) ?? []).map(({ fixes, code, ...finding }): Diagnostic => {
      const actions = fixes.map((name) => ({
        name,
        apply: (_: EditorView, from: number, to: number) => this.attempt(this.fix(path, { from, to }, name)),
      }));
      return { ...finding, source: code, actions };
    });
    view.dispatch(setDiagnostics(view.state, diagnostics));
    this.listener.onFindings(findings);
  }

  private async fix(path: string, place: Stretch, title: string): Promise<void> {
    const { revision } = this;
    const edits = (await this.service.call('fix', path, place, title)) ?? [];
    if (revision !== this.revision) return;
    for (const edit of edits) this.edit(edit.path, edit.changes);
    this.view.focus();
  }

  private async hint(): Promise<void> {
    const { path, revision, view } = this;
    const { from, to } = view.viewport;
    const found = this.showsHints ? await this.service.call('hints', path, { from, to }) : [];
    if (revision === this.revision && path === this.path)
      view.dispatch({ effects: setHints.of((this.showsHints && found) || []) });
  }

  private async hover(path: string, offset: number): Promise<Tooltip | null> {
    const { revision } = this;
    const [found, { hoverElement }] = await Promise.all([this.service.call('hover', path, offset), import('./hover')]);
    if (!found || revision !== this.revision) return null;
    return { pos: found.from, end: found.to, create: () => ({ dom: hoverElement(found.markdown, this.colourer) }) };
  }

  private attempt(work: Promise<unknown>): void {
    work.catch((failure: unknown) => this.listener.onFailure(failure));
  }
}
