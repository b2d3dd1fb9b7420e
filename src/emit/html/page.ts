// The script of the page. It keeps the diagram, the dictionary and the address on the same table.
import type { Drawable } from '../../view/drawable';
import { DiagramView, type Spot } from '../../view/view';
import { anchorOf } from './anchors';

const schema = JSON.parse(document.querySelector('script[type="application/json"]')?.textContent ?? '') as Drawable;
const spots = new Map(
  [
    ...[...schema.tables, ...schema.enums].map(({ name }): Spot => ({ name })),
    ...schema.tables.flatMap(({ name, fields }) => fields.map((field) => ({ name, member: field.name }))),
  ].map((spot: Spot) => [anchorOf(spot.name, spot.member), spot]),
);

const view = new DiagramView(document.querySelector('figure') as HTMLElement, {
  onOpen: ({ name, member }) => {
    const anchor = spots.has(anchorOf(name, member)) ? anchorOf(name, member) : anchorOf(name);
    // Following a link would take the keyboard's focus out of the diagram.
    history.replaceState(null, '', new URL(`#${anchor}`, location.href));
    showEntry(anchor);
  },
});

function showEntry(anchor: string): void {
  const element = document.getElementById(anchor);
  document.querySelector('.current')?.classList.remove('current');
  element?.classList.add('current');
  element?.closest('section')?.scrollIntoView();
  if (element?.tagName === 'TR') element.scrollIntoView({ block: 'nearest' });
}

function followAddress(): void {
  const anchor = location.hash.slice(1);
  view.select(spots.get(anchor));
  showEntry(anchor);
}

// A large schema opens without the dictionary, unless the address leads into that.
if (location.hash) document.querySelector<HTMLElement>('[value="Both"]')?.click();
view.update(schema);
addEventListener('hashchange', followAddress);
followAddress();
document.querySelector('header')?.addEventListener('change', () => {
  view.arrange();
  showEntry(location.hash.slice(1));
});
