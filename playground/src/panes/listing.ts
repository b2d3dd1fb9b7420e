import { PostgreSQL } from '@codemirror/lang-sql';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { EditorView, lineNumbers } from '@codemirror/view';
import { button, html } from '../../../src/view/dom';
import { copy, download } from '../controls';
import { basics } from '../editor/basics';
import type { Host } from './pane';

async function languageNamed(name: string): Promise<Extension> {
  if (name === 'sql') return PostgreSQL.language;
  if (name !== 'typescript' && name !== 'json') return [];
  const { typescriptLanguage } = await import('@codemirror/lang-javascript');
  return name === 'json' ? typescriptLanguage.configure({ top: 'SingleExpression' }) : typescriptLanguage;
}

/** Generated text to read, copy and download. */
export class Listing {
  readonly element = html('div', { class: 'listing' });
  readonly buttons: readonly HTMLButtonElement[];
  private readonly language = new Compartment();
  private readonly view: EditorView;
  private fileName = '';
  /** As it was generated. The editor's copy has its line ends made alike. */
  private text = '';

  constructor(label: string, host: Host) {
    this.view = new EditorView({
      parent: this.element,
      extensions: [
        basics(label),
        lineNumbers(),
        this.language.of([]),
        EditorState.readOnly.of(true),
        EditorView.editable.of(false),
      ],
    });
    const copyAll = async (): Promise<void> =>
      host.tell((await copy(this.text)) ? 'Copied.' : 'The browser did not allow copying.');
    this.buttons = [
      button('Copy', { disabled: '' }, () => void copyAll()),
      button('Download', { disabled: '' }, () => download(this.fileName, this.text)),
    ];
  }

  /** Without a text, the last one stays, dimmed, and cannot be taken away. */
  async show(text: string | undefined, language: string, fileName: string): Promise<void> {
    const effects = this.language.reconfigure(await languageNamed(language));
    this.element.classList.toggle('stale', text === undefined);
    for (const each of this.buttons) each.disabled = !text;
    if (text === undefined && fileName === this.fileName) return;
    const old = this.text;
    this.text = text ?? '';
    this.view.dispatch({ changes: changeBetween(this.view.state.doc.toString(), this.text), effects });
    if (fileName !== this.fileName || old === '') this.view.scrollDOM.scrollTo(0, 0);
    this.fileName = fileName;
  }

  dispose(): void {
    this.view.destroy();
  }
}

/** Replacing only what differs keeps the reader's place. */
function changeBetween(old: string, text: string): { from: number; to: number; insert: string } {
  const most = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === text[head]) head++;
  while (tail < most - head && old[old.length - 1 - tail] === text[text.length - 1 - tail]) tail++;
  return { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) };
}
