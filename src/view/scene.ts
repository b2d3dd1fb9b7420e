import { html, svg } from './dom';
import { drawCard, drawLink } from './draw';
import type { Card, Graph, Link } from './graph';
import type { Layout, Place } from './layout/model';
import { posterSizeOf } from './measure';

/** What is under the pointer, or selected: a card, one of its rows, or a link. */
export interface Part {
  readonly card?: string | undefined;
  readonly row?: number | undefined;
  readonly link?: Link | undefined;
}

export interface Shown {
  readonly card: Card;
  readonly place: Place;
  readonly element: HTMLElement;
  /** Equal for cards that look the same. */
  readonly look: string;
}

/** The cards and lines on the page, and which of them are lit. */
export class Scene {
  readonly element = html('div', { class: 'world' });
  cards: ReadonlyMap<string, Shown> = new Map();
  private links: readonly Link[] = [];
  private readonly lines = svg('svg', { class: 'lines', 'aria-hidden': 'true' });
  /** Holds copies of the lit lines, above all others. */
  private readonly litLines = svg('svg', { class: 'lines lit', 'aria-hidden': 'true' });
  private marks: [Element, string][] = [];

  constructor(private readonly hueOf: (namespace: string | undefined) => string) {
    this.element.append(this.lines, this.litLines);
  }

  draw({ cards, links }: Graph, { places, routes }: Layout, isOpen: (name: string) => boolean): void {
    const before = this.cards;
    this.cards = new Map(
      cards.map((card, index) => {
        const [look, old] = [JSON.stringify([card, isOpen(card.name)]), before.get(card.name)];
        const element = old?.look === look ? old.element : this.element.appendChild(drawCard(card, isOpen(card.name)));
        const place = places[index] as Place;
        const { x, y, width, height } = place;
        Object.assign(element.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
        element.style.setProperty('--hue', this.hueOf(card.namespace));
        if (isOpen(card.name)) element.style.setProperty('--poster', `${posterSizeOf(card, place)}px`);
        return [card.name, { card, place, element, look }];
      }),
    );
    for (const [name, { element }] of before) if (this.cards.get(name)?.element !== element) element.remove();
    this.links = links;
    this.lines.replaceChildren(...links.map((link, index) => drawLink(link, routes[index] ?? [], index)));
    // The more lines there are, the fainter they are until they are lit.
    this.element.style.setProperty('--strength', `${Math.round(Math.max(30, 58 - links.length / 5))}%`);
  }

  partAt(target: EventTarget | null): Part {
    const data = (name: string): string | undefined =>
      (target instanceof Element && target.closest(`[data-${name}]`)?.getAttribute(`data-${name}`)) || undefined;
    const row = data('row');
    return { card: data('name'), row: row === undefined ? row : Number(row), link: this.links[Number(data('link'))] };
  }

  /** Marks the selection, and lights both ends of the links of what is pointed at, or else of what is selected. */
  light(selected: Part, pointed: Part): void {
    for (const [element, mark] of this.marks) element.classList.remove(mark);
    this.marks = [];
    this.mark(selected.card, selected.row === undefined ? [] : [selected.row], 'selected');
    const { card, row, link: line } = pointed.card !== undefined || pointed.link ? pointed : selected;
    const copies = this.links.flatMap((link, index) => {
      const ends = [link.from, link.to];
      const touches = ends.some(
        (end) => end.card === card && (row === undefined || end.rows.length === 0 || end.rows.includes(row)),
      );
      if (link !== line && !touches) return [];
      for (const end of ends) this.mark(end.card, end.rows, 'lit');
      return this.lines.children[index]?.cloneNode(true) ?? [];
    });
    this.litLines.replaceChildren(...copies);
  }

  /** Fades the cards that are not wanted. */
  highlight(isWanted: ((card: Card) => boolean) | undefined): void {
    this.element.classList.toggle('filtered', isWanted !== undefined);
    for (const { card, element } of this.cards.values()) element.classList.toggle('faded', isWanted?.(card) === false);
  }

  private mark(name: string | undefined, rows: readonly number[], mark: string): void {
    const card = name === undefined ? undefined : this.cards.get(name)?.element;
    for (const element of [card, ...rows.map((row) => card?.querySelector(`[data-row="${row}"]`))]) {
      if (!element) continue;
      element.classList.add(mark);
      this.marks.push([element, mark]);
    }
  }
}
