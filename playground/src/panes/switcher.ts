import { button, html } from '../../../src/view/dom';
import { markTab, tabList } from '../controls';
import type { Cursor } from '../editor/editor';
import { messageOf } from '../workers/calls';
import type { Host, Pane, PaneClass } from './pane';

const PANES = {
  diagram: { title: 'Diagram', load: async () => (await import('./diagram')).DiagramPane },
  output: { title: 'Output', load: async () => (await import('./output')).OutputPane },
  console: { title: 'SQL console', load: async () => (await import('./console')).ConsolePane },
  migration: { title: 'Migration', load: async () => (await import('./migration')).MigrationPane },
} satisfies Record<string, { title: string; load(): Promise<PaneClass> }>;

type PaneName = keyof typeof PANES;

const NAMES = Object.keys(PANES) as PaneName[];

/** The width below which style.css shows the editor or a pane, not both. */
const NARROW = matchMedia('(width < 760px)');

/** Shows one pane, and loads each when it is first shown. */
export class Switcher {
  readonly tabs = tabList('Views', 'tabs views');
  readonly element = html('div', { class: 'panes' });
  current: PaneName = 'diagram';
  private prefersEditor = true;
  private readonly editorTab = button('Schema', { role: 'tab', class: 'narrow-only' }, () => this.showEditor());
  private readonly paneTabs = new Map(
    NAMES.map((name) => [name, button(PANES[name].title, { role: 'tab' }, () => this.choose(name))]),
  );
  private readonly opened = new Map<PaneName, { readonly element: HTMLElement; pane?: Pane }>();

  constructor(private readonly host: Host) {
    this.tabs.append(this.editorTab, ...this.paneTabs.values());
    NARROW.addEventListener('change', () => this.refresh());
  }

  /** Starts again, for another project. */
  reset(name: string | undefined): void {
    for (const { pane } of this.opened.values()) pane?.dispose();
    this.opened.clear();
    this.element.replaceChildren();
    this.current = NAMES.find((each) => each === name) ?? this.current;
    this.refresh();
  }

  showEditor(): void {
    if (!NARROW.matches) return;
    this.prefersEditor = true;
    this.refresh();
  }

  followCursor(cursor: Cursor): void {
    this.opened.get(this.current)?.pane?.followCursor?.(cursor);
  }

  refresh(): void {
    const shown = NARROW.matches && this.prefersEditor ? undefined : this.current;
    document.body.classList.toggle('shows-editor', shown === undefined);
    markTab(this.editorTab, shown === undefined);
    for (const [name, tab] of this.paneTabs) markTab(tab, name === shown);
    for (const [name, { element }] of this.opened) element.hidden = name !== shown;
    if (shown === undefined) return;
    if (this.opened.has(shown)) this.opened.get(shown)?.pane?.refresh();
    else void this.open(shown);
  }

  private choose(name: PaneName): void {
    this.current = name;
    this.prefersEditor = false;
    this.refresh();
  }

  private async open(name: PaneName): Promise<void> {
    const { title, load } = PANES[name];
    const element = html('section', { role: 'tabpanel', 'aria-label': title, 'aria-busy': 'true' });
    const entry: { element: HTMLElement; pane?: Pane } = { element };
    this.opened.set(name, entry);
    this.element.append(element);
    try {
      const Loaded = await load();
      if (!element.isConnected) return;
      entry.pane = new Loaded(element, this.host);
      entry.pane.refresh();
    } catch (failure) {
      element.ariaBusy = 'false';
      element.append(html('p', { class: 'empty' }, `This part could not be loaded: ${messageOf(failure)}`));
    }
  }
}
