import { button, html } from '../../src/view/dom';
import { checkbox, openDialog } from './controls';
import { DiagnosticList } from './diagnostic-list';
import { messageOf, Remote, Stopped } from './workers/calls';
import type { CompilerApi } from './workers/compiler';

const SAMPLE = 'CREATE TABLE book (\n  id serial PRIMARY KEY,\n  title text NOT NULL\n);';

/** Asks for SQL. If the import leaves something out, the dialog stays open and lists it. */
export function openImport(onImport: (cts: string) => void): void {
  const compiler = new Remote<CompilerApi>('compiler');
  const input = html('textarea', { 'aria-label': 'SQL', autofocus: '', spellcheck: 'false', placeholder: SAMPLE });
  const rows = checkbox('Turn rows into records', true, () => undefined);
  const status = html('p', { role: 'status' });
  const list = new DiagnosticList(({ line, column }) => {
    const start = input.value.split('\n', line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
    input.setSelectionRange(start, start);
    input.focus();
  });
  const start = button('Import', { class: 'primary' }, () => void run());
  const done = button('Done', { class: 'primary', hidden: '' }, () => dialog.close());
  const dialog = openDialog(
    'Import SQL',
    html('p', {}, 'Paste a Postgres script, such as the output of pg_dump. It is read, not run, and it stays here.'),
    input,
    status,
    list.element,
    html('footer', {}, rows.element, html('span', { class: 'gap' }), start, done),
  );
  dialog.addEventListener('close', () => compiler.stop());
  dialog.addEventListener('input', () => ([start.hidden, done.hidden] = [false, true]));

  async function run(): Promise<void> {
    if (input.value.trim() === '') return input.focus();
    start.disabled = true;
    status.textContent = 'Importing…';
    try {
      const { output, diagnostics } = await compiler.call('importSql', input.value, rows.input.checked);
      list.show(diagnostics);
      status.textContent = output === undefined ? 'Nothing was imported.' : 'Imported, with these differences:';
      if (output === undefined) return;
      onImport(output);
      if (diagnostics.length === 0) return dialog.close();
      [start.hidden, done.hidden] = [true, false];
      done.focus();
    } catch (failure) {
      status.textContent = 'Nothing was imported.';
      if (!(failure instanceof Stopped)) list.showFailure(messageOf(failure));
    } finally {
      start.disabled = false;
    }
  }
}
