import { count } from '../../src/syntax/problem';
import { button, html } from '../../src/view/dom';
import { checkbox, markTab, openDialog, tabList } from './controls';
import type { Editor } from './editor/editor';
import { isFilePath } from './project';
import type { Finding } from './workers/service';

/** The bars above and below the editor: its files, and its problems. */
export class FileBars {
  readonly top: HTMLElement;
  readonly bottom: HTMLElement;
  private readonly list = tabList('Files', 'tabs files');
  private tabs = new Map<string, HTMLElement>();
  private findings: ReadonlyMap<string, readonly Finding[]> = new Map();
  private readonly summary = button('Checking…', { class: 'quiet summary' }, () => this.listProblems());
  private readonly remover: HTMLElement;

  constructor(
    private readonly editor: Editor,
    onRemove: (path: string) => void,
  ) {
    const adder = button('+', { class: 'quiet', 'aria-label': 'Add a file', title: 'Add a file' }, () =>
      this.askName(),
    );
    this.remover = button('Remove file', { class: 'quiet' }, () => onRemove(editor.path));
    this.top = html('div', { class: 'tab-bar' }, this.list, adder);
    this.bottom = html(
      'div',
      { class: 'bar status' },
      this.summary,
      html('span', { class: 'gap' }),
      this.remover,
      checkbox('Hints', true, (isChecked) => editor.showHints(isChecked)).element,
      button('Format', { class: 'quiet', title: 'Shift+Alt+F' }, () => editor.format()),
    );
  }

  showFiles(): void {
    const { editor } = this;
    const { paths } = editor;
    if (paths.join('\n') !== [...this.tabs.keys()].join('\n')) {
      this.tabs = new Map(paths.map((path) => [path, button(path, { role: 'tab' }, () => editor.show(path))]));
      this.list.replaceChildren(...this.tabs.values());
    }
    for (const [path, tab] of this.tabs) markTab(tab, path === editor.path);
    this.remover.hidden = editor.path === paths[0];
  }

  showFindings(findings: ReadonlyMap<string, readonly Finding[]>): void {
    this.findings = findings;
    for (const [path, tab] of this.tabs)
      tab.classList.toggle('has-errors', findings.get(path)?.some(({ severity }) => severity === 'error') ?? false);
    const all = [...findings.values()].flat();
    const counts = (['error', 'warning'] as const)
      .map((kind) => ({ kind, amount: all.filter(({ severity }) => severity === kind).length }))
      .filter(({ amount }) => amount > 0);
    this.summary.textContent = counts.map(({ kind, amount }) => count(amount, kind)).join(', ') || 'No problems';
    this.summary.dataset.worst = counts[0]?.kind ?? 'none';
  }

  private listProblems(): void {
    const { editor, findings } = this;
    const path = [editor.path, ...editor.paths].find((each) => findings.get(each)?.length);
    if (path !== undefined && path !== editor.path) editor.show(path);
    editor.listProblems();
  }

  private askName(): void {
    const { editor } = this;
    const input = html('input', { required: '', autofocus: '', placeholder: 'billing.cts', autocapitalize: 'off' });
    const form = html(
      'form',
      {},
      html(
        'p',
        {},
        'A file is read only if the schema names it, as in ',
        html('code', {}, 'include@ billing.cts'),
        '.',
      ),
      html('label', { class: 'field' }, 'File name', input),
      html('footer', {}, html('button', { class: 'primary' }, 'Add')),
    );
    const dialog = openDialog('Add a file', form);
    input.addEventListener('input', () => {
      const path = input.value.trim();
      const taken = editor.paths.includes(path) ? 'A file with this name already exists.' : '';
      input.setCustomValidity(isFilePath(path) ? taken : 'Give a name such as billing.cts or data/plans.csv.');
    });
    form.addEventListener('submit', (event) => {
      event.preventDefault();
      dialog.close();
      editor.add(input.value.trim());
      editor.view.focus();
    });
  }
}
