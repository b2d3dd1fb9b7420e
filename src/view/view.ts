import { Camera } from './camera';
import { Controls } from './controls';
import { html } from './dom';
import type { Drawable } from './drawable';
import { graphOf, type Graph, type Spot } from './graph';
import { handleKey, nextPlace, type Actions } from './keys';
import type { Layout, Point } from './layout/model';
import { Scene, type Part } from './scene';
import { Search } from './search';
import { Stage, wholeOf, type Viewpoint } from './stage';
import styles from './view.css?bundled';

export type { Spot };

export interface DiagramOptions {
  /** Called for a click on a table, a field or a line, and Enter on the selection. A line stands for the field that refers. */
  readonly onOpen?: (spot: Spot) => void;
}

const PAN_STEP = 80;

/**
 * A diagram to explore. It fills `parent`, which needs a height. Its colours follow the page's `color-scheme`, or
 * `--cts-background`, `--cts-foreground` and `--cts-accent`. A content security policy must allow `worker-src blob:`.
 */
export class DiagramView {
  private readonly host = html('div', { class: 'cts-diagram' });
  private readonly canvas = html('div', {
    class: 'canvas',
    tabindex: '0',
    role: 'application',
    'aria-label': 'Diagram',
  });
  private readonly message = html('p', { class: 'message', role: 'status' });
  /** Tells a screen reader what is selected. */
  private readonly spoken = html('p', { class: 'spoken', 'aria-live': 'polite' });
  private readonly stage = new Stage();
  private readonly scene = new Scene((namespace) => this.controls.hueOf(namespace));
  private readonly camera = new Camera(this.canvas, this.scene.element);
  private readonly resizes = new ResizeObserver(() => this.onResize());
  private readonly search: Search;
  private readonly controls: Controls;
  private readonly overview: Viewpoint = { layouts: new Map() };
  private viewpoint = this.overview;
  private graph: Graph = { cards: [], links: [] };
  private layout: Layout | undefined;
  private selected: Part = {};
  private pointed: Part = {};
  /** What the next picture has to do. */
  private due = { isStale: false, fits: false, reveals: false };
  private isBusy = false;

  constructor(
    parent: HTMLElement,
    private readonly options: DiagramOptions = {},
  ) {
    const actions = this.actions();
    this.search = new Search({
      cards: () => this.graph.cards,
      onMatches: (names) => this.scene.highlight(names && (({ name }) => names.has(name))),
      onDone: (spot) => {
        this.takeKeyboard();
        if (spot) this.goTo(spot);
      },
    });
    this.controls = new Controls(actions, this.search.element, (chosen) =>
      this.scene.highlight(chosen && (({ namespace }) => namespace === chosen.namespace)),
    );
    this.canvas.append(this.scene.element, this.message);
    const frame = html('div', { class: 'frame' }, this.controls.top, this.canvas, this.controls.bottom, this.spoken);
    frame.addEventListener('keydown', (event) => handleKey(event, actions));
    this.listenToPointer();

    const shadow = this.host.attachShadow({ mode: 'open' });
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(styles);
    shadow.adoptedStyleSheets = [sheet];
    shadow.append(frame);
    parent.append(this.host);
    this.resizes.observe(this.canvas);
    this.showState();
  }

  /** Shows a schema. It returns at once, and the picture follows. Tables that were there before keep their places. */
  update(schema: Drawable): void {
    this.graph = graphOf(schema);
    this.controls.listNamespaces(new Set(this.graph.cards.map(({ namespace }) => namespace)));
    if (!this.has(this.viewpoint.focus)) this.viewpoint = this.overview;
    this.redraw({ fits: this.viewpoint.layouts.size === 0 });
  }

  /** Selects a table or an enum, and brings it into view. Without a spot, it selects nothing. */
  select(spot: Spot | undefined): void {
    const card = this.graph.cards.find(({ name }) => name === spot?.name);
    const row = spot?.member === undefined ? -1 : (card?.rows.findIndex(({ member }) => member === spot.member) ?? -1);
    const isAnother = card?.name !== this.selected.card;
    this.choose({ card: card?.name, row: row < 0 ? undefined : row });
    if (!card || !isAnother) return;
    if (this.isBusy || this.due.isStale) this.due.reveals = true;
    else this.revealSelection(false);
  }

  /** Moves the keyboard's focus to the diagram. */
  takeKeyboard(): void {
    this.canvas.focus();
  }

  /** Lays all out again, to suit the view's present shape. */
  arrange(): void {
    this.viewpoint.layouts.clear();
    this.redraw({ fits: true });
  }

  dispose(): void {
    this.resizes.disconnect();
    this.stage.dispose();
    this.host.remove();
  }

  private actions(): Actions {
    return {
      search: () => this.search.input.focus(),
      step: (direction) => this.step(direction),
      stepRow: (by) => this.stepRow(by),
      pan: ({ x, y }) => this.camera.panBy(-x * PAN_STEP, -y * PAN_STEP),
      zoom: (factor) => this.camera.zoomBy(factor),
      fit: () => this.layout && this.camera.fit(this.layout.bounds, true),
      open: () => this.open(this.selected),
      toggleFocus: () => this.focusOn(this.viewpoint.focus === undefined ? this.selected.card : undefined),
      showFields: (isShown = !this.viewpoint.showsFields) => {
        Object.assign(this.viewpoint, { showsFields: isShown, isChosen: true });
        this.redraw({ fits: true, reveals: true });
      },
      arrange: () => this.arrange(),
      back: () => (this.viewpoint.focus === undefined ? this.choose({}) : this.focusOn(undefined)),
    };
  }

  private listenToPointer(): void {
    const point = (part: Part): void => this.scene.light(this.selected, (this.pointed = part));
    this.canvas.addEventListener('pointerover', ({ target, buttons }) => buttons || point(this.scene.partAt(target)));
    this.canvas.addEventListener('pointerleave', () => point({}));
    this.canvas.addEventListener('click', ({ target }) => {
      const { link, ...part } = this.scene.partAt(target);
      const named = target instanceof HTMLElement ? target.dataset.target : undefined;
      if (named !== undefined) this.goTo({ name: named });
      else this.choose(link ? { card: link.from.card, row: link.from.rows.at(-1) } : part);
      this.open(this.selected);
    });
    this.canvas.addEventListener('dblclick', ({ target }) => {
      const { card } = this.scene.partAt(target);
      this.focusOn(card === this.viewpoint.focus ? undefined : card);
    });
  }

  private has(name: string | undefined): boolean {
    return this.graph.cards.some((card) => card.name === name);
  }

  private choose(part: Part): void {
    [this.selected, this.pointed] = [part, {}];
    const { card } = this.shown(part) ?? {};
    this.spoken.textContent = (part.row === undefined ? card?.name : card?.rows[part.row]?.tooltip) ?? '';
    this.showState();
  }

  private shown({ card }: Part): ReturnType<Scene['cards']['get']> {
    return card === undefined ? undefined : this.scene.cards.get(card);
  }

  private open(part: Part): void {
    const card = this.graph.cards.find(({ name }) => name === part.card);
    if (card) this.options.onOpen?.({ name: card.name, member: card.rows[part.row ?? -1]?.member });
  }

  /** Selects a spot so that it can be read. A field of a closed card takes a focus on its table. */
  private goTo(spot: Spot): void {
    this.select(spot);
    if (spot.member !== undefined && !this.viewpoint.showsFields) this.focusOn(spot.name);
    else if (!this.isBusy) this.revealSelection(true);
  }

  private revealSelection(isForReading: boolean): void {
    const shown = this.shown(this.selected);
    if (shown) this.camera.reveal(shown.place, isForReading);
    else if (this.has(this.selected.card)) this.focusOn(this.selected.card);
  }

  private step(direction: Point): void {
    const places = [...this.scene.cards.values()].map(({ place }) => place);
    const from = this.shown(this.selected)?.place;
    const next = from ? nextPlace(from, places, direction) : (places.find((at) => this.camera.shows(at)) ?? places[0]);
    if (next) this.select({ name: next.id });
  }

  private stepRow(by: number): void {
    const shown = this.shown(this.selected);
    if (!shown) return;
    if (!this.viewpoint.showsFields) this.focusOn(shown.card.name);
    // The title takes its turn between the last row and the first.
    const stops = shown.card.rows.length + 1;
    const row = (((this.selected.row ?? -1) + 1 + by + stops) % stops) - 1;
    this.choose({ card: shown.card.name, row: row < 0 ? undefined : row });
    const { place } = shown;
    const height = place.height / stops;
    if (!this.isBusy) this.camera.reveal({ ...place, y: place.y + (row + 1) * height, height }, true);
  }

  private focusOn(name: string | undefined): void {
    if (name === this.viewpoint.focus) return;
    this.viewpoint = name === undefined ? this.overview : { focus: name, layouts: new Map() };
    this.redraw({ fits: true });
  }

  private showState(): void {
    const { focus, showsFields = true } = this.viewpoint;
    this.controls.show({ focus, showsFields, canFocus: this.has(this.selected.card) });
    this.scene.light(this.selected, this.pointed);
  }

  private onResize(): void {
    if (this.due.isStale) void this.catchUp();
    else if (this.layout && this.camera.isFitted) this.camera.fit(this.layout.bounds, false);
  }

  private redraw({ fits = false, reveals = false }): void {
    this.due = { isStale: true, fits: fits || this.due.fits, reveals: reveals || this.due.reveals };
    void this.catchUp();
  }

  /** Lays out until the picture is that of the latest state. A hidden view waits until it has a size. */
  private async catchUp(): Promise<void> {
    if (this.isBusy || this.camera.isHidden) return;
    this.isBusy = true;
    this.canvas.ariaBusy = 'true';
    try {
      let picture;
      do {
        this.due.isStale = false;
        picture = await this.stage.compose(this.graph, this.viewpoint, this.camera.pane);
      } while (this.due.isStale);
      const { graph, layout, isOpen } = picture;
      this.scene.draw(graph, layout, isOpen);
      this.layout = layout;
      this.message.textContent = this.noteOn(graph);
    } catch (failure) {
      this.message.textContent = `The diagram could not be laid out. ${failure instanceof Error ? failure.message : ''}`;
    }
    this.isBusy = false;
    this.canvas.ariaBusy = 'false';
    this.pointed = {};
    this.showState();
    this.aimCamera();
  }

  private aimCamera(): void {
    const { fits, reveals } = this.due;
    this.due = { isStale: false, fits: false, reveals: false };
    if (!this.layout) return;
    const { bounds, isFresh } = this.layout;
    if (fits || isFresh) this.camera.fit(bounds, false);
    else if (this.camera.isFitted && !this.camera.shows(bounds)) this.camera.fit(bounds, true);
    if (reveals) this.revealSelection(false);
  }

  private noteOn({ cards }: Graph): string {
    if (cards.length === 0) return 'There are no tables yet.';
    const { length } = wholeOf(this.graph, this.viewpoint).cards;
    return length > cards.length ? `Only ${cards.length} of ${length} are drawn. Search finds the others.` : '';
  }
}
