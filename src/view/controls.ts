import { button, html, svg } from './dom';
import { KEY_HELP, ZOOM_STEP, type Actions } from './keys';

/** Hues that are easy to tell apart, for the namespaces in the order in which they appear. */
const HUES = [28, 145, 285, 350, 185, 52, 245, 95, 318, 8];
const PLAIN_HUE = 212;

export interface Status {
  readonly showsFields: boolean;
  readonly focus: string | undefined;
  readonly canFocus: boolean;
}

/** The bars above and below the canvas. */
export class Controls {
  readonly top: HTMLElement;
  readonly bottom: HTMLElement;
  private readonly names: HTMLElement;
  private readonly fields: HTMLElement;
  private readonly focus: HTMLButtonElement;
  private readonly namespaces = html('span', { class: 'namespaces' });
  private readonly hues = new Map<string, number>();

  constructor(
    actions: Actions,
    search: HTMLElement,
    private readonly onNamespace: (chosen: { namespace: string | undefined } | undefined) => void,
  ) {
    const group = (label: string, ...buttons: HTMLElement[]): HTMLElement =>
      html('div', { class: 'group', role: 'group', 'aria-label': label }, ...buttons);
    this.names = button('Names', { title: 'Names only (N)' }, () => actions.showFields(false));
    this.fields = button('Fields', { title: 'Tables with their fields (N)' }, () => actions.showFields(true));
    const focusHelp = 'Show only the selected table and its neighbours (F)';
    this.focus = button('Focus', { class: 'focus', title: focusHelp }, () => actions.toggleFocus());
    this.top = html(
      'div',
      { class: 'bar top' },
      search,
      group('Detail', this.names, this.fields),
      this.focus,
      group(
        'Zoom',
        button('−', { 'aria-label': 'Zoom out', title: 'Zoom out (−)' }, () => actions.zoom(1 / ZOOM_STEP)),
        button('Fit', { title: 'Show all tables (0)' }, () => actions.fit()),
        button('+', { 'aria-label': 'Zoom in', title: 'Zoom in (+)' }, () => actions.zoom(ZOOM_STEP)),
      ),
      button('Arrange', { title: 'Lay all tables out again' }, () => actions.arrange()),
    );
    const keys = KEY_HELP.flatMap(([key, effect]) => [html('dt', {}, key), html('dd', {}, effect)]);
    this.bottom = html(
      'div',
      { class: 'bar bottom' },
      ...['parent', 'lookup', 'enum'].map(drawSample),
      this.namespaces,
      html('details', {}, html('summary', {}, 'Keys'), html('dl', {}, ...keys)),
    );
  }

  show({ showsFields, focus, canFocus }: Status): void {
    this.names.ariaPressed = String(!showsFields);
    this.fields.ariaPressed = String(showsFields);
    this.focus.ariaPressed = String(focus !== undefined);
    this.focus.textContent = focus === undefined ? 'Focus' : `Focus: ${focus} ✕`;
    this.focus.disabled = focus === undefined && !canFocus;
  }

  /** A namespace keeps its hue through edits. */
  hueOf(namespace: string | undefined): string {
    if (namespace === undefined) return String(PLAIN_HUE);
    if (!this.hues.has(namespace)) this.hues.set(namespace, this.hues.size % HUES.length);
    return String(HUES[this.hues.get(namespace) ?? 0]);
  }

  listNamespaces(all: ReadonlySet<string | undefined>): void {
    const entries = [...all].map((namespace) => {
      const entry = html('span', { class: 'namespace', tabindex: '0' }, namespace ?? 'public');
      entry.style.setProperty('--hue', this.hueOf(namespace));
      for (const type of ['pointerenter', 'focus']) entry.addEventListener(type, () => this.onNamespace({ namespace }));
      for (const type of ['pointerleave', 'blur']) entry.addEventListener(type, () => this.onNamespace(undefined));
      return entry;
    });
    this.namespaces.replaceChildren(...(all.size === 1 && all.has(undefined) ? [] : entries));
  }
}

function drawSample(kind: string): HTMLElement {
  const line = svg(
    'svg',
    { class: `link ${kind}`, 'aria-hidden': 'true' },
    svg('path', { class: 'line', d: 'M0 5h22' }),
  );
  return html('span', { class: 'sample' }, line, kind);
}
