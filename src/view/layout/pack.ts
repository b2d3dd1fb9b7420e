import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import { cut, heightOf, middleOf, stack, zoomToFit, type Columns, type Node } from './columns';
import type { Size, Spacing } from './model';

const TICKS = 160;

/** Fills a block of the pane's shape, with related boxes near each other. */
export function pack(nodes: readonly Node[], pane: Size, spacing: Spacing): Columns {
  simulate(nodes);
  const fromLeft = nodes.toSorted((a, b) => a.x - b.x);
  const counts = Array.from({ length: Math.ceil(3 * Math.sqrt(nodes.length)) }, (_, index) => index + 1);
  const choices = counts.map((count) => cut(fromLeft, count, spacing.gap));
  const zooms = choices.map((choice) => zoomToFit(choice, pane, spacing));
  // Short columns keep wires short, which is worth a slightly smaller picture.
  const enough = Math.max(...zooms) * (nodes.length > 120 ? 1 : 0.88);
  const columns = choices[zooms.findLastIndex((zoom) => zoom >= enough)] ?? [];
  for (const column of columns) column.sort((a, b) => a.y - b.y);
  const height = Math.max(...columns.map((column) => heightOf(column, spacing.gap)));
  // Early passes also take swaps that do a little harm, which gets them out of a poor start.
  const passes = Math.max(8, Math.min(120, Math.round(10_000 / nodes.length)));
  for (let pass = 0; pass < passes; pass++) {
    stack(columns, spacing);
    exchange(columns, height, spacing.gap, 0.16 * Math.max(0, 1 - pass / (passes - 4)));
  }
  return columns;
}

/** Finds the neighbourhoods. d3-force is seeded, so a schema always gets the same. */
function simulate(nodes: readonly Node[]): void {
  const points = new Map<Node | string, { x?: number; y?: number }>();
  const pointOf = (key: Node | string): object => points.get(key) ?? points.set(key, {}).get(key) ?? {};
  const springs = nodes.flatMap((node) => [
    ...node.ties
      .filter(({ refers }) => refers)
      .map(({ other, weight }) => ({
        source: pointOf(node),
        target: pointOf(other),
        strength: weight * (other.group === node.group ? 0.8 : 0.2),
      })),
    ...(node.group === undefined ? [] : [{ source: pointOf(node), target: pointOf(node.group), strength: 0.25 }]),
  ]);
  forceSimulation([...points.values()])
    .stop()
    .alphaDecay(1 - 0.005 ** (1 / TICKS))
    .force(
      'springs',
      forceLink(springs).strength(({ strength }) => strength),
    )
    .force('apart', forceManyBody().strength(-40))
    .force('x', forceX().strength(0.03))
    .force('y', forceY().strength(0.05))
    .tick(TICKS);
  // Boxes that nothing holds go to the far end, in the file's order.
  nodes.forEach((node, index) => {
    const { x = 1e6 + index, y = 1e6 + index } = points.get(node) ?? {};
    Object.assign(node, { x, y });
  });
}

/**
 * Swaps boxes of nearby columns wherever no column outgrows the height, and the wires get shorter or grow by less than
 * the tolerance, which counts in columns.
 */
function exchange(columns: Columns, height: number, gap: number, tolerance: number): void {
  const pitch = (columns.at(-1)?.[0]?.x ?? 0) / Math.max(1, columns.length - 1);
  const room = new Map(columns.map((column) => [column, height - heightOf(column, gap)]));
  columns.forEach((left, index) => {
    for (const right of columns.slice(index, index + 3)) {
      for (let row = 0; row < left.length; row++) {
        for (const [otherRow, b] of right.entries()) {
          const a = left[row];
          if (!a || a === b || a.group !== b.group) continue;
          const growth = left === right ? 0 : b.height - a.height;
          const [leftRoom, rightRoom] = [(room.get(left) ?? 0) - growth, (room.get(right) ?? 0) + growth];
          if (leftRoom < 0 || rightRoom < 0) continue;
          const before = lengthOfWires(a, pitch) + lengthOfWires(b, pitch);
          swapPlaces(a, b);
          if (lengthOfWires(a, pitch) + lengthOfWires(b, pitch) < before + tolerance * pitch - 1) {
            [left[row], right[otherRow]] = [b, a];
            room.set(left, leftRoom).set(right, rightRoom);
          } else swapPlaces(a, b);
        }
      }
    }
  });
}

function swapPlaces(a: Node, b: Node): void {
  const { x } = a;
  const distance = middleOf(b) - middleOf(a);
  a.x = b.x;
  b.x = x;
  a.y += distance;
  b.y -= distance;
}

/** `pitch` is the usual distance from one column to the next. */
function lengthOfWires(node: Node, pitch: number): number {
  let length = 0;
  for (const { other, weight, refers } of node.ties) {
    // The clearest wire leads to a target in the next column to the left. One within a column is a loop.
    const across = (node.x - other.x) * (refers ? 1 : -1);
    const penalty = across > 0 ? 0 : across < 0 ? 0.15 : 1.1;
    length += weight * (0.6 * Math.abs(across) + penalty * pitch + Math.abs(middleOf(other) - middleOf(node)));
  }
  return length;
}
