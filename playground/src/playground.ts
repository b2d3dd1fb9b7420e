import type { Place } from '../../src/schema/diagnostics';
import { html } from '../../src/view/dom';
import { copy, Toast } from './controls';
import type { Colourer } from './editor/colours';
import { Editor } from './editor/editor';
import { FileBars } from './file-bar';
import { header } from './header';
import { openImport } from './import-dialog';
import { fromHash, isLink, toHash } from './link';
import type { Host, Settings } from './panes/pane';
import { Switcher } from './panes/switcher';
import { debounced } from './pause';
import { areSame, type Files, type Project } from './project';
import { splitter } from './splitter';
import { loadDraft, saveDraft } from './storage';
import { messageOf } from './workers/calls';

const PAUSE_MS = 250;
const FIRST_EXAMPLE = 'recipes';

function settingsOf({ files, pinned = files, query, target = 'postgres', isForeign = false }: Project): Settings {
  return { pinned, query, target, isForeign };
}

/** The page: it holds the open project, and ties the editor to the panes. */
export class Playground implements Host {
  settings: Settings;
  private readonly toast = new Toast();
  private readonly switcher = new Switcher(this);
  private readonly editor: Editor;
  private readonly bars: FileBars;
  private isSaved = true;
  private canSave = true;
  private readonly refreshSoon = debounced(() => this.switcher.refresh(), PAUSE_MS);
  private readonly saveSoon = debounced(() => this.save(), PAUSE_MS);

  constructor(colourer: Colourer) {
    this.editor = new Editor(colourer, {
      onEdit: () => {
        this.refreshSoon();
        this.change({});
      },
      onFiles: () => this.bars.showFiles(),
      onCursor: (cursor) => this.switcher.followCursor(cursor),
      onFindings: (findings) => this.bars.showFindings(findings),
      onFailure: (failure) => this.tell(`The language service failed: ${messageOf(failure)}`),
    });
    this.bars = new FileBars(this.editor, (path) => this.removeFile(path));
    this.settings = settingsOf({ files: this.editor.files });
    const top = header({
      open: (files, name) => this.replace({ files }, `Opened “${name}”.`),
      importSql: () => openImport((text) => this.replace({ files: [{ path: 'schema.cts', text }] }, 'Imported.')),
      share: () => void this.share().catch((failure: unknown) => this.tell(messageOf(failure))),
    });
    const { bars, editor, switcher } = this;
    const source = html('section', { class: 'source', 'aria-label': 'Schema' }, bars.top, editor.view.dom, bars.bottom);
    document.body.append(
      top,
      html('main', {}, source, splitter(), switcher.tabs, switcher.element),
      this.toast.element,
    );
    addEventListener('hashchange', () => void this.followLink(this.project));
    addEventListener('pagehide', () => this.save());
  }

  async start(): Promise<void> {
    const draft = loadDraft();
    if (await this.followLink(draft)) return;
    const example = EXAMPLES.find(({ name }) => name === FIRST_EXAMPLE) ?? EXAMPLES[0];
    this.open(draft ?? { files: example?.files ?? [{ path: 'schema.cts', text: '' }] });
  }

  files(): Files {
    return this.editor.files;
  }

  change(settings: Partial<Settings>): void {
    Object.assign(this.settings, settings);
    // The address must not promise a text that is no longer the one shown.
    if (location.hash) history.replaceState(null, '', location.pathname + location.search);
    this.isSaved = false;
    this.saveSoon();
  }

  select(place: Place): void {
    this.editor.reveal(place);
  }

  goTo(place: Place): void {
    this.switcher.showEditor();
    this.editor.reveal(place);
    this.editor.view.focus();
  }

  tell(message: string): void {
    this.toast.show(message);
  }

  private get project(): Project {
    const [files, { pinned }] = [this.files(), this.settings];
    return {
      ...this.settings,
      files,
      pinned: areSame(pinned, files) ? undefined : pinned,
      pane: this.switcher.current,
    };
  }

  private open(project: Project): void {
    this.editor.open(project.files);
    // The editor makes all line ends alike.
    this.settings = settingsOf({ ...project, files: this.files() });
    this.switcher.reset(project.pane);
  }

  private replace(project: Project, message: string): void {
    const previous = this.project;
    this.open({ target: this.settings.target, ...project });
    this.change({});
    this.announce(message, previous);
  }

  /** Offers the way back, unless the text that went was an example. */
  private announce(message: string, previous: Project | undefined): void {
    if (!previous || EXAMPLES.some(({ files }) => areSame(files, previous.files))) return this.toast.hide();
    const replacement = this.files();
    this.toast.show(message, () => {
      const undone = this.project;
      this.open(previous);
      this.change({});
      if (!areSame(undone.files, replacement)) this.announce('Your later edits were undone too.', undone);
    });
  }

  private removeFile(path: string): void {
    const previous = this.project;
    this.editor.remove(path);
    this.editor.view.focus();
    this.announce(`Removed ${path}.`, previous);
  }

  /** Says whether the address held a project. That replaces the saved text only once the user changes something. */
  private async followLink(previous: Project | undefined): Promise<boolean> {
    if (!isLink(location.hash)) return false;
    const project = await fromHash(location.hash);
    if (!project) {
      this.tell('This link cannot be read. It may have been cut short.');
      return false;
    }
    this.save();
    this.open(project);
    if (previous && !areSame(previous.files, project.files)) this.announce('The link replaced your text.', previous);
    return true;
  }

  private async share(): Promise<void> {
    history.replaceState(null, '', await toHash(this.project));
    const isCopied = await copy(location.href);
    this.tell(`The link is ${isCopied ? 'copied' : 'in the address bar'}. It holds the whole text.`);
  }

  private save(): void {
    if (this.isSaved) return;
    this.isSaved = true;
    const couldSave = this.canSave;
    this.canSave = saveDraft(this.project);
    if (couldSave && !this.canSave) this.tell('The browser cannot keep this text for your next visit.');
  }
}
