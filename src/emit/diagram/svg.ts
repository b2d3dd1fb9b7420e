import type { Schema } from '../../schema/model';
import { describeRelation, relationsOf } from '../../schema/relations';
import { count } from '../../syntax/problem';
import { quoteMarkup } from '../markup';
import type { Report } from '../target';
import { cardOf, HEADER_HEIGHT, PADDING, type Card, type Row } from './cards';
import { layOut, type Layout, type Point } from './layout';
import { titleOf } from './title';
import { checkUndrawn } from './undrawn';

/** Laying out takes more than linear time, and a larger picture cannot be read anyway. */
const MOST = { tables: 400, references: 800 } as const;

// Cards bring their own background, and the lines have a contrast of 3:1 on white and on near-black, so no theme is needed.
const COLOURS = {
  header: '#27496d',
  external: '#586574',
  title: '#ffffff',
  card: '#f7f9fc',
  name: '#1c2733',
  type: '#586574',
  key: '#9a5b00',
  parent: '#3d86d6',
  lookup: '#b9772b',
  plain: '#7b8794',
} as const;
const FONT = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";
const LEGEND = { width: 430, height: 28 } as const;

export function checkSvg(schema: Schema, report: Report): void {
  checkUndrawn(schema, report);
  let references = 0;
  const excess = schema.tables.find(
    (table, index) => (references += relationsOf(table).length) > MOST.references || index === MOST.tables,
  );
  const message = `A diagram can show ${count(MOST.tables, 'table')} and ${count(MOST.references, 'reference')}, and this table exceeds that limit.`;
  if (excess) report.error('limit', excess, message, 'Draw a part of the schema.');
}

/** It has no style sheet and no script, so it shows under any content security policy. */
export async function emitSvg({ tables }: Schema): Promise<string> {
  const layout = await layOut(tables.map(cardOf));
  const width = Math.ceil(Math.max(layout.width, LEGEND.width));
  const height = Math.ceil(layout.height) + LEGEND.height;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FONT}" font-size="12" role="img" aria-label="Entity diagram">`,
    ...layout.links.map(drawLink),
    ...layout.cards.map(drawCard),
    drawLegend(height - 16),
    '</svg>\n',
  ].join('\n');
}

const round = (number: number): number => Math.round(number * 10) / 10;
const tooltip = (text: string | undefined): string => (text === undefined ? '' : `<title>${quoteMarkup(text)}</title>`);
const label = (x: number, y: number, colour: string, text: string, attributes = ''): string =>
  `<text x="${round(x)}" y="${round(y + 4)}" fill="${colour}"${attributes}>${quoteMarkup(text)}</text>`;
const stroke = (kind: 'parent' | 'lookup', path: string): string =>
  `<path d="${path}" fill="none" stroke="${COLOURS[kind]}" stroke-width="1.5"${kind === 'lookup' ? ' stroke-dasharray="5 4"' : ''}/>`;

function drawCard(card: Card & Point): string {
  const { table, width, height } = card;
  return [
    `<g transform="translate(${round(card.x)} ${round(card.y)})">${tooltip(table.description)}`,
    `<rect width="${width}" height="${height}" rx="5" fill="${COLOURS.card}"/>`,
    `<path d="M0 ${HEADER_HEIGHT}V5q0-5 5-5H${width - 5}q5 0 5 5V${HEADER_HEIGHT}z" fill="${table.external ? COLOURS.external : COLOURS.header}"/>`,
    `<rect width="${width}" height="${height}" rx="5" fill="none" stroke="${COLOURS.plain}"${table.external ? ' stroke-dasharray="5 4"' : ''}/>`,
    label(PADDING, HEADER_HEIGHT / 2, COLOURS.title, titleOf(table), ' font-size="13" font-weight="bold"'),
    ...card.rows.map((row) => drawRow(card, row)),
    '</g>',
  ].join('\n');
}

function drawRow({ table, nameX, width }: Card, { name, description, keys, type, y }: Row): string {
  return [
    `<g>${tooltip(description)}`,
    keys && label(PADDING, y, COLOURS.key, keys, ' font-size="9"'),
    label(nameX, y, COLOURS.name, name, table.key.includes(name) ? ' font-weight="bold"' : ''),
    label(width - PADDING, y, COLOURS.type, type, ' text-anchor="end"'),
    '</g>',
  ].join('');
}

function drawLink({ relation, points }: Layout['links'][number]): string {
  const end = points.at(-1);
  if (!end) return '';
  const [x, y] = [round(end.x), round(end.y)];
  // A crow's foot for many, a bar for one.
  const foot = relation.isOneToOne
    ? `M${round(x - 8)} ${round(y - 5)}v10M${x} ${y}h-12`
    : `M${x} ${round(y - 5)}l-11 5l11 5m0-5h-12`;
  return [
    `<g class="${relation.kind}">${tooltip(describeRelation(relation))}`,
    stroke(relation.kind, `M${points.map((point) => `${round(point.x)} ${round(point.y)}`).join('L')}`),
    `<path d="${foot}" fill="none" stroke="${COLOURS[relation.kind]}" stroke-width="1.5"/></g>`,
  ].join('');
}

function drawLegend(y: number): string {
  return [
    stroke('parent', `M16 ${y}h32`),
    label(56, y, COLOURS.plain, '{ parent'),
    stroke('lookup', `M136 ${y}h32`),
    label(176, y, COLOURS.plain, '~ lookup'),
    label(256, y, COLOURS.plain, '! required'),
    label(348, y, COLOURS.plain, 'UK unique'),
  ].join('\n');
}
