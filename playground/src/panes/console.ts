import { PostgreSQL } from '@codemirror/lang-sql';
import { Prec } from '@codemirror/state';
import { EditorView, keymap, placeholder } from '@codemirror/view';
import { button, html } from '../../../src/view/dom';
import { DiagnosticList } from '../diagnostic-list';
import { basics } from '../editor/basics';
import { messageOf, Remote, Stopped } from '../workers/calls';
import type { CompilerApi } from '../workers/compiler';
import type { DatabaseApi, Relation } from '../workers/database';
import type { Host, Pane } from './pane';
import { errorElement, resultElements } from './results';

const FROM_A_LINK =
  'This schema came from a link, so none of its SQL has run. The Run button loads it into a Postgres database in this tab, and then runs the query.';

const selectFrom = ({ name }: Relation): string => `SELECT * FROM ${name} LIMIT 100;`;

/** Queries on PGlite, which holds the schema and its records. A changed schema gets a new database. */
export class ConsolePane implements Pane {
  private readonly compiler = new Remote<CompilerApi>('compiler');
  private readonly database = new Remote<DatabaseApi>('database');
  private readonly input: EditorView;
  private readonly runner = button('Run', { class: 'primary', title: 'Ctrl+Enter' }, () => this.run());
  private readonly stopper = button('Stop', { disabled: '' }, () => this.stop());
  private readonly status = html('span', { class: 'soft gap', role: 'status' });
  private readonly tables = html('select', { 'aria-label': 'Show a table', hidden: '' });
  private readonly results = html('div', { class: 'results', tabindex: '0', role: 'region', 'aria-label': 'Results' });
  private readonly list = new DiagnosticList((place) => this.host.goTo(place));
  /** The script that filled the database. */
  private loaded: string | undefined;
  /** What a new database is asked, so that the results follow the text. */
  private lastQuery: string | undefined;
  /** The query that the console wrote itself, and may replace. */
  private suggestion = '';
  private isBusy = false;
  private isStopped = false;
  private next: { readonly query: string | undefined } | undefined;

  constructor(
    private readonly element: HTMLElement,
    private readonly host: Host,
  ) {
    this.input = new EditorView({
      doc: host.settings.query ?? '',
      extensions: [
        basics('Query'),
        PostgreSQL.language,
        placeholder('SELECT …'),
        EditorView.lineWrapping,
        Prec.highest(keymap.of([{ key: 'Mod-Enter', run: () => (this.run(), true) }])),
        EditorView.updateListener.of(({ docChanged }) => {
          const query = this.query === this.suggestion ? undefined : this.query;
          if (docChanged && query !== host.settings.query) host.change({ query });
        }),
      ],
    });
    this.tables.addEventListener('change', () => {
      this.suggest(this.tables.value);
      this.tables.selectedIndex = 0;
      this.run();
    });
    const reset = button('Reset', { title: 'Load the schema and its records again' }, () => this.reset());
    const bar = html('div', { class: 'bar' }, this.runner, this.stopper, reset, this.status, this.tables);
    element.append(html('div', { class: 'query' }, this.input.dom), bar, this.results, this.list.element);
    element.ariaBusy = 'false';
  }

  refresh(): void {
    if (this.host.settings.isForeign) this.results.replaceChildren(html('p', { class: 'empty' }, FROM_A_LINK));
    else if (!this.isStopped) this.request(undefined);
  }

  dispose(): void {
    this.stop();
    this.input.destroy();
  }

  private get query(): string {
    return this.input.state.doc.toString();
  }

  private suggest(query: string): void {
    this.suggestion = query;
    this.input.dispatch({ changes: { from: 0, to: this.input.state.doc.length, insert: query } });
  }

  private run(): void {
    if (this.host.settings.isForeign) this.host.change({ isForeign: false });
    this.isStopped = false;
    this.request(this.query);
  }

  private reset(): void {
    if (this.isBusy) this.stop();
    this.loaded = this.lastQuery = undefined;
    this.isStopped = false;
    this.refresh();
  }

  private stop(): void {
    this.loaded = this.lastQuery = this.next = undefined;
    this.isStopped = true;
    this.compiler.stop();
    this.database.stop();
  }

  private request(query: string | undefined): void {
    this.next = { query: query ?? this.next?.query };
    if (!this.isBusy) void this.catchUp();
  }

  private async catchUp(): Promise<void> {
    this.setBusy(true);
    for (let job; (job = this.next);) {
      this.next = undefined;
      try {
        await this.work(job.query);
      } catch (failure) {
        const isOnPurpose = failure instanceof Stopped;
        if (!isOnPurpose) this.stop();
        this.status.textContent = 'Stopped. The next run starts from the records again.';
        this.results.replaceChildren(isOnPurpose ? '' : errorElement(messageOf(failure)));
      }
    }
    this.setBusy(false);
  }

  private setBusy(isBusy: boolean): void {
    this.isBusy = isBusy;
    this.element.ariaBusy = String(isBusy);
    if (!isBusy && document.activeElement === this.stopper) this.runner.focus();
    this.stopper.disabled = !isBusy;
  }

  private async work(asked: string | undefined): Promise<void> {
    const { output, diagnostics } = await this.compiler.call('compile', this.host.files(), 'postgres', true);
    this.list.show(diagnostics.filter(({ severity }) => severity === 'error'));
    this.results.classList.toggle('stale', output === undefined);
    if (output === undefined) {
      if (asked !== undefined) this.status.textContent = 'Nothing ran, because the schema has errors.';
      return;
    }
    const isNew = output !== this.loaded;
    if (isNew && !(await this.load(output))) return;
    const isSuggested = this.query === this.suggestion;
    const query = isSuggested && (isNew || asked !== undefined) ? this.query : (asked ?? (isNew && this.lastQuery));
    if (!query) return;
    this.lastQuery = query;
    this.status.textContent = 'Running…';
    const results = await this.database.call('run', query);
    const ending = results.error === undefined ? `Done in ${Math.ceil(results.milliseconds)} ms` : 'Failed';
    this.status.textContent = `${ending}${isNew ? ', on a new database' : ''}.`;
    this.results.replaceChildren(...resultElements(results));
  }

  private async load(script: string): Promise<boolean> {
    this.loaded = undefined;
    this.status.textContent = 'Starting Postgres and loading the records…';
    const answer = await this.database.call('load', script);
    if ('error' in answer) {
      this.status.textContent = 'The schema could not be loaded.';
      this.results.replaceChildren(errorElement(answer.error));
      return false;
    }
    const { relations } = answer;
    this.loaded = script;
    this.status.textContent = 'The records are loaded.';
    this.results.replaceChildren();
    const options = relations.map((relation) => new Option(relation.name, selectFrom(relation)));
    this.tables.replaceChildren(html('option', { hidden: '' }, 'Show a table'), ...options);
    this.tables.hidden = relations.length === 0;
    const first = relations.find(({ hasRows }) => hasRows) ?? relations[0];
    if (this.query === this.suggestion && !relations.some((relation) => selectFrom(relation) === this.suggestion))
      this.suggest(first ? selectFrom(first) : '');
    return true;
  }
}
