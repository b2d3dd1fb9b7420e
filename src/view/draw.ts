import { html, svg } from './dom';
import type { Card, Link, Row } from './graph';
import type { Point } from './layout/model';
import { keysWidthOf, tagOf, wordsOf } from './measure';

const CORNER = 8;

/** An open card shows its rows, and a closed one only its name. */
export function drawCard(card: Card, isOpen: boolean): HTMLElement {
  const { name, kind, description, rows, isHub } = card;
  const look = `card ${kind} ${isOpen ? 'open' : 'closed'}${isHub ? ' hub' : ''}`;
  const tag = tagOf(card);
  const title = [tag ? `${name} (${tag})` : name, description].filter(Boolean).join('\n');
  const element = html(
    'div',
    { class: look, 'data-name': name, role: 'group', 'aria-label': name },
    html('div', { class: 'title', title }, html('span', { class: 'name' }, name), isOpen && html('small', {}, tag)),
  );
  if (!isOpen) return element;
  element.style.setProperty('--keys', `${keysWidthOf(card)}px`);
  const poster = html('span', {}, ...wordsOf(name).flatMap((word) => [word, html('wbr')]));
  element.append(
    html('div', { class: 'rows' }, ...rows.map(drawRow)),
    html('div', { class: 'poster', title, 'aria-hidden': 'true' }, poster),
  );
  return element;
}

function drawRow({ kind, name, keys = [], type, target, isRequired, tooltip }: Row, index: number): HTMLElement {
  return html(
    'div',
    { class: `row ${kind}${keys.includes('PK') ? ' key' : ''}`, 'data-row': String(index), title: tooltip },
    html('span', { class: 'keys' }, keys.join(' ')),
    html('span', { class: 'name' }, name),
    type !== undefined && html('span', { class: `type${isRequired ? ' required' : ''}`, 'data-target': target }, type),
  );
}

/** The points lead from the field that refers to its target. */
export function drawLink({ kind, isOneToOne, tooltip }: Link, points: readonly Point[], index: number): SVGElement {
  const path = roundedPath(points);
  const [start, next] = points;
  const away = start && next && next.x < start.x ? -1 : 1;
  // A crow's foot for many, a bar for one.
  const foot = isOneToOne ? `m${8 * away} -5v10` : `m0 -5l${10 * away} 5l${-10 * away} 5`;
  return svg(
    'g',
    { class: `link ${kind}`, 'data-link': String(index) },
    svg('title', {}, tooltip),
    svg('path', { class: 'reach', d: path }),
    svg('path', { class: 'line', d: path }),
    kind !== 'enum' && start && svg('path', { class: 'foot', d: `M${start.x} ${start.y}${foot}` }),
  );
}

/** It is drawn from the target, so that the dashes of lines which share their way fall on each other. */
function roundedPath(route: readonly Point[]): string {
  const points = route.toReversed();
  const distance = (a: Point, b: Point): number => Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
  return points
    .map((point, index) => {
      const [before, after] = [points[index - 1], points[index + 1]];
      const toward = (other: Point, length: number): string =>
        `${(point.x + Math.sign(other.x - point.x) * length).toFixed(1)} ${point.y + Math.sign(other.y - point.y) * length}`;
      if (!before || !after) return `${before ? 'L' : 'M'}${toward(point, 0)}`;
      const radius = Math.min(CORNER, distance(before, point) / 2, distance(point, after) / 2);
      return `L${toward(before, radius)}Q${toward(point, 0)} ${toward(after, radius)}`;
    })
    .join('');
}
