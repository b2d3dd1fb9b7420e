import type { Box, Job, Size, Spacing } from './model';
import { spread } from './spread';

/** A box while it is being placed. */
export interface Node extends Box {
  readonly ties: Tie[];
  x: number;
  y: number;
  isLoose: boolean;
}

/** One end's view of a wire to another box. */
export interface Tie {
  readonly other: Node;
  readonly refers: boolean;
  /** The wire is level if this box's top is that far below the other's. */
  readonly offset: number;
  /** Lower for a box that many refer to, since not all of them can be near it. */
  readonly weight: number;
}

/** From left to right, each from top to bottom. */
export type Columns = Node[][];

export const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);
export const middleOf = ({ y, height }: Node): number => y + height / 2;
export const widthOf = (column: readonly Node[]): number => Math.max(0, ...column.map(({ width }) => width));
export const heightOf = (column: readonly Node[], gap: number): number =>
  sum(column.map(({ height }) => height + gap)) - gap;

export function nodesOf({ boxes, wires }: Job): Node[] {
  const nodes = boxes.map((box): Node => ({ ...box, ties: [], x: 0, y: 0, isLoose: false }));
  const referrers = new Map<number, number>();
  for (const { to } of wires) referrers.set(to, (referrers.get(to) ?? 0) + 1);
  for (const { from, fromY, to, toY } of wires) {
    const [referrer, target] = [nodes[from], nodes[to]];
    if (!referrer || !target || from === to) continue;
    const weight = (referrers.get(to) ?? 1) ** -0.6;
    referrer.ties.push({ other: target, refers: true, offset: toY - fromY, weight });
    target.ties.push({ other: referrer, refers: false, offset: fromY - toY, weight });
  }
  return nodes;
}

/** The top at which a box's wires are most nearly level. */
export function levelWith(ties: readonly Tie[]): number | undefined {
  if (ties.length === 0) return undefined;
  return sum(ties.map(({ other, offset, weight }) => (other.y + offset) * weight)) / sum(ties.map((tie) => tie.weight));
}

/** Cuts boxes, in their order, into columns of about equal height. */
export function cut(nodes: readonly Node[], count: number, gap: number): Columns {
  const share = (heightOf(nodes, gap) + gap) / count;
  const columns = Array.from({ length: count }, (): Node[] => []);
  let above = 0;
  for (const node of nodes) {
    columns[Math.floor((above + node.height / 2) / share)]?.push(node);
    above += node.height + gap;
  }
  return columns.filter((column) => column.length > 0);
}

/** About the zoom at which the columns fit the pane. */
export function zoomToFit(columns: Columns, pane: Size, { gap, leastGutter }: Spacing): number {
  const width = sum(columns.map((column) => widthOf(column) + leastGutter * 1.2));
  return Math.min(1, pane.width / width, pane.height / Math.max(...columns.map((column) => heightOf(column, gap))));
}

/** Moves boxes up and down, as little as removes their overlaps. */
export function separate(column: readonly Node[], gap: number, top?: number, bottom?: number): void {
  const tops = spread(
    column.map(({ y, height }) => ({ wanted: y, size: height + gap })),
    top,
    bottom === undefined ? undefined : bottom + gap,
  );
  column.forEach((node, index) => (node.y = Math.round(tops[index] ?? 0)));
}

/** Centres the columns on each other, and sets their boxes side by side. */
export function stack(columns: Columns, { gap, leastGutter }: Spacing): void {
  let x = 0;
  for (const column of columns) {
    let y = Math.round(-heightOf(column, gap) / 2);
    for (const node of column) {
      Object.assign(node, { x, y });
      y += node.height + gap;
    }
    x += widthOf(column) + leastGutter;
  }
}

/** Orders the boxes of each column by where their neighbours are. */
export function untangle(columns: Columns, gap: number, height: number): void {
  for (let sweep = 0; sweep < 6; sweep++) {
    for (const column of sweep % 2 ? columns.toReversed() : columns) {
      for (const node of column) node.y = levelWith(node.ties) ?? node.y;
      column.sort((a, b) => middleOf(a) - middleOf(b));
      separate(column, gap, -height / 2, height / 2);
    }
  }
}

/** Moves each box a little, if that takes the bend out of a wire. */
export function straighten(columns: Columns, gap: number, height: number): void {
  for (const column of [...columns, ...columns.toReversed()]) {
    for (const node of column) {
      const ties = node.ties.filter((tie) => tie.other.x !== node.x && bendOf(node, tie) < 48);
      node.y = levelWith(ties.sort((a, b) => bendOf(node, a) - bendOf(node, b)).slice(0, 1)) ?? node.y;
    }
    separate(column, gap, -height / 2, height / 2);
  }
}

function bendOf({ y }: Node, { other, offset }: Tie): number {
  return Math.abs(other.y + offset - y);
}
