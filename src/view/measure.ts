import type { Card, End, Graph } from './graph';
import type { Box, Job, Size } from './layout/model';

// These agree with view.css.
const FONT = 'system-ui, sans-serif';
const TITLE_HEIGHT = 30;
const NAME_HEIGHT = 23;
const ROW_HEIGHT = 21;
const KEY_WIDTH = 17;
const WIDEST = { card: 380, name: 230 } as const;

const widths = new Map<string, number>();
let context: CanvasRenderingContext2D | null | undefined;

function textWidth(text: string, style: string): number {
  const key = `${style} ${text}`;
  let width = widths.get(key);
  if (width === undefined) {
    context ??= document.createElement('canvas').getContext('2d');
    if (context) context.font = `${style} ${FONT}`;
    width = context?.measureText(text).width ?? 8 * text.length;
    if (widths.size > 50_000) widths.clear();
    widths.set(key, width);
  }
  return width;
}

/** What stands beside a card's name. */
export function tagOf({ kind, namespace }: Card): string {
  return [namespace, kind !== 'table' && kind].filter(Boolean).join(' · ');
}

export function keysWidthOf({ rows }: Card): number {
  return KEY_WIDTH * Math.max(0, ...rows.map(({ keys = [] }) => keys.length));
}

export function sizeOf(card: Card, isOpen: boolean): Size {
  if (!isOpen) {
    const width = textWidth(card.name, card.isHub ? '600 14px' : '14px') + 16;
    return { width: Math.ceil(Math.min(WIDEST.name, width)), height: NAME_HEIGHT };
  }
  const title = textWidth(card.name, '600 14px') + textWidth(tagOf(card), '11px') + 12;
  const rows = card.rows.map(
    ({ name, keys, type = '' }) =>
      textWidth(name, keys?.includes('PK') ? '600 13px' : '13px') + textWidth(type, '12px') + 24,
  );
  const width = Math.max(100, title, keysWidthOf(card) + Math.max(0, ...rows)) + 22;
  return { width: Math.ceil(Math.min(WIDEST.card, width)), height: TITLE_HEIGHT + rows.length * ROW_HEIGHT + 8 };
}

/** The parts of a name between which a line may break. */
export function wordsOf(name: string): string[] {
  return name.split(/(?<=[_ -])|(?<=\p{Ll})(?=\p{Lu})/u);
}

/** The largest type in which the name fits the card, for a view from far away. */
export function posterSizeOf({ name }: Card, { width, height }: Size): number {
  const widthAtOne = (text: string): number => textWidth(text, '600 14px') / 14;
  const widestWord = Math.max(...wordsOf(name).map(widthAtOne));
  const filling = Math.sqrt((width * height) / (2.2 * widthAtOne(name)));
  return Math.floor(Math.min(36, filling, Math.max(18, (width - 16) / widestWord)));
}

export function boxesAndWires(
  { cards, links }: Graph,
  isOpen: (name: string) => boolean,
): Pick<Job, 'boxes' | 'wires'> {
  const boxes = cards.map((card): Box => ({
    id: card.name,
    group: card.namespace,
    ...sizeOf(card, isOpen(card.name)),
  }));
  const numbers = new Map(cards.map(({ name }, number) => [name, number]));
  const heightOf = ({ card, rows }: End, offset: number): number => {
    const row = rows.at(-1);
    if (!isOpen(card)) return Math.round(NAME_HEIGHT / 2) + offset;
    return row === undefined ? TITLE_HEIGHT / 2 : TITLE_HEIGHT + 4 + Math.floor((row + 0.5) * ROW_HEIGHT);
  };
  const kinds = new Set(links.map(({ kind, to }) => `${kind} ${to.card}`));
  const wires = links.map(({ kind, from, to }) => {
    // Lines into a name and out of it keep apart. So do parents and lookups, or the solid would cover the dashed.
    const isShared = isOpen(to.card) && kinds.has(`parent ${to.card}`) && kinds.has(`lookup ${to.card}`);
    const toY = heightOf(to, -4) + (isShared ? (kind === 'parent' ? -4 : 4) : 0);
    const ends = { from: numbers.get(from.card) ?? 0, to: numbers.get(to.card) ?? 0 };
    return { ...ends, fromY: heightOf(from, 4), toY, bundle: `${ends.to} ${toY}` };
  });
  return { boxes, wires };
}
