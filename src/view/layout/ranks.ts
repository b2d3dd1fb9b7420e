import { cut, heightOf, zoomToFit, type Columns, type Node } from './columns';
import type { Size, Spacing } from './model';

/** Targets before the boxes that refer to them, and boxes without wires last. */
export function ranksByDepth(nodes: readonly Node[]): Columns {
  const depths = new Map<Node, number>();
  const depthOf = (node: Node): number => {
    let depth = depths.get(node);
    if (depth !== undefined) return depth;
    // A cycle that comes back here counts for nothing.
    depths.set(node, -1);
    depth = Math.max(0, ...node.ties.map(({ other, refers }) => (refers ? depthOf(other) + 1 : 0)));
    depths.set(node, depth);
    return depth;
  };
  const wired = nodes.filter(({ ties }) => ties.length > 0);
  wired.forEach(depthOf);
  for (const node of wired.toSorted((a, b) => depthOf(b) - depthOf(a))) {
    const referrers = node.ties.flatMap(({ other, refers }) => (refers ? [] : depthOf(other)));
    if (referrers.length > 0) depths.set(node, Math.max(depthOf(node), Math.min(...referrers) - 1));
  }
  const ranks = wired.map((_, depth) => wired.filter((node) => depthOf(node) === depth));
  return [...ranks, nodes.filter(({ ties }) => ties.length === 0)];
}

export function ranksAround(centre: Node, nodes: readonly Node[]): Columns {
  const targets = new Set(centre.ties.flatMap(({ other, refers }) => (refers ? other : [])));
  return [[...targets], [centre], nodes.filter((node) => node !== centre && !targets.has(node))];
}

/** A column for each rank, or several where that makes the whole clearly larger in the pane. */
export function wrapRanks(ranks: Columns, pane: Size, spacing: Spacing): Columns {
  const { gap } = spacing;
  let best = ranks.filter((rank) => rank.length > 0);
  const tallest = Math.max(...best.map((rank) => heightOf(rank, gap)));
  for (let limit = tallest * 0.8; limit > pane.height * 0.6; limit *= 0.8) {
    const wrapped = ranks.flatMap((rank) => cut(rank, Math.ceil(Math.max(1, heightOf(rank, gap)) / limit), gap));
    if (zoomToFit(wrapped, pane, spacing) > 1.08 * zoomToFit(best, pane, spacing)) best = wrapped;
  }
  return best;
}
