import { heightOf, nodesOf, stack, straighten, untangle, widthOf, zoomToFit, type Columns, type Node } from './columns';
import { keep } from './keep';
import type { Job, Layout, Point, Rectangle, Spacing } from './model';
import { pack } from './pack';
import { ranksAround, ranksByDepth, wrapRanks } from './ranks';
import { route } from './route';

/** Up to here, a picture that reads from left to right is worth its empty space. */
const MOST_RANKED = 30;

/** Sets boxes in columns, with their wires in the space between. */
export function layOut(job: Job): Layout {
  const nodes = nodesOf(job);
  const kept = job.previous && keep(nodes, job.previous);
  const spacing = kept && job.previous ? job.previous.spacing : spacingFor(job);
  const columns = kept ?? arrange(nodes, job, spacing);
  const routes = route(columns, nodes, job.wires, spacing);
  const numbers = new Map(columns.flatMap((column, number) => column.map((node) => [node, number])));
  const widths = columns.map(widthOf);
  const places = nodes.map((node) => {
    const { id, x, y, height, isLoose } = node;
    const column = numbers.get(node) ?? 0;
    return { id, x, y, width: widths[column] ?? 0, height, column, isLoose };
  });
  const corners = places.flatMap(({ x, y, width, height }) => [
    { x, y },
    { x: x + width, y: y + height },
  ]);
  return { places, routes, bounds: boundsOf([...corners, ...routes.flat()]), spacing, isFresh: !kept };
}

function spacingFor({ isCompact, boxes }: Job): Spacing {
  if (!isCompact) return { gap: 32, leastGutter: 72, mostGutter: 170 };
  return boxes.length > 120
    ? { gap: 7, leastGutter: 24, mostGutter: 26 }
    : { gap: 16, leastGutter: 52, mostGutter: 90 };
}

function arrange(nodes: readonly Node[], { centre, pane, isCompact }: Job, spacing: Spacing): Columns {
  if (nodes.length === 0) return [];
  const middle = centre === undefined ? undefined : nodes[centre];
  const ranks = middle ? ranksAround(middle, nodes) : nodes.length <= MOST_RANKED ? ranksByDepth(nodes) : undefined;
  const ranked = ranks && wrapRanks(ranks, pane, spacing);
  const zoomOf = (columns: Columns): number => zoomToFit(columns, pane, spacing);
  let columns = ranked && (middle || zoomOf(ranked) >= 0.7) ? ranked : pack(nodes, pane, spacing);
  if (ranked && zoomOf(columns) < 1.2 * zoomOf(ranked)) columns = ranked;
  // Where the width decides the zoom, the spare height is free to use.
  const tallest = Math.max(...columns.map((column) => heightOf(column, spacing.gap)));
  const height = Math.max(tallest, (0.9 * pane.height) / zoomOf(columns));
  const longest = Math.max(...columns.map(({ length }) => length));
  const spare = columns === ranked ? 0 : Math.min(spacing.gap, Math.floor((height - tallest) / longest));
  stack(columns, { ...spacing, gap: spacing.gap + spare });
  if (columns === ranked) untangle(columns, spacing.gap, height);
  if (columns === ranked || !isCompact) straighten(columns, spacing.gap, height);
  return columns;
}

function boundsOf(points: readonly Point[]): Rectangle {
  const least = (axis: 'x' | 'y', sign: number): number =>
    sign * points.reduce((found, point) => Math.min(found, sign * point[axis]), points.length > 0 ? Infinity : 0);
  const [x, y] = [least('x', 1), least('y', 1)];
  return { x, y, width: least('x', -1) - x, height: least('y', -1) - y };
}
