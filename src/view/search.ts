import { html } from './dom';
import { find } from './find';
import type { Card, Spot } from './graph';

const MOST_LISTED = 50;

export interface SearchHost {
  cards(): readonly Card[];
  /** The names of the cards with a match, or nothing when the search ends. */
  onMatches(names: ReadonlySet<string> | undefined): void;
  /** Without a spot, the user has left by Escape. */
  onDone(spot: Spot | undefined): void;
}

/** The search box and its list of results. */
export class Search {
  readonly input = html('input', {
    type: 'text',
    placeholder: 'Search  /',
    spellcheck: 'false',
    autocomplete: 'off',
    role: 'combobox',
    'aria-label': 'Search tables and fields',
    'aria-controls': 'results',
    'aria-expanded': 'false',
  });
  private readonly list = html('ul', { id: 'results', role: 'listbox', 'aria-label': 'Results', hidden: '' });
  readonly element = html('div', { class: 'search' }, this.input, this.list);
  private results: readonly Spot[] = [];
  private active = 0;

  constructor(private readonly host: SearchHost) {
    this.input.addEventListener('input', () => this.look());
    this.input.addEventListener('blur', () => this.clear());
    this.input.addEventListener('keydown', (event) => this.onKey(event));
    // A press on the list must not take the focus, which would close it before the click.
    this.list.addEventListener('mousedown', (event) => event.preventDefault());
  }

  private look(): void {
    const found = find(this.host.cards(), this.input.value);
    const isOpen = this.input.value.trim() !== '';
    this.results = found.slice(0, MOST_LISTED);
    const rest = found.length - this.results.length;
    const note = found.length === 0 ? 'Nothing matches.' : rest > 0 && `and ${rest} more`;
    this.list.replaceChildren(
      ...this.results.map((spot, index) => this.drawResult(spot, index)),
      ...(note ? [html('li', { class: 'note', role: 'presentation' }, note)] : []),
    );
    this.list.hidden = !isOpen;
    this.input.ariaExpanded = String(isOpen);
    this.activate(0);
    this.host.onMatches(isOpen ? new Set(found.map(({ name }) => name)) : undefined);
  }

  private drawResult(spot: Spot, index: number): HTMLElement {
    const label = spot.member === undefined ? [spot.name] : [html('small', {}, `${spot.name}.`), spot.member];
    const item = html('li', { id: `result-${index}`, role: 'option' }, ...label);
    item.addEventListener('click', () => this.finish(spot));
    return item;
  }

  private activate(index: number): void {
    this.list.children[this.active]?.removeAttribute('aria-selected');
    this.active = index;
    const item = this.results[index] && this.list.children[index];
    this.input.setAttribute('aria-activedescendant', item?.id ?? '');
    item?.setAttribute('aria-selected', 'true');
    item?.scrollIntoView({ block: 'nearest' });
  }

  private onKey(event: KeyboardEvent): void {
    const { length } = this.results;
    if (event.isComposing) return;
    if (event.key === 'Escape') this.finish(undefined);
    else if (length === 0) return;
    else if (event.key === 'Enter') this.finish(this.results[this.active]);
    else if (event.key === 'ArrowDown') this.activate((this.active + 1) % length);
    else if (event.key === 'ArrowUp') this.activate((this.active + length - 1) % length);
    else return;
    event.preventDefault();
  }

  private finish(spot: Spot | undefined): void {
    this.clear();
    this.host.onDone(spot);
  }

  private clear(): void {
    this.input.value = '';
    this.look();
  }
}
