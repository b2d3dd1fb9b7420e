import { widthOf, type Columns, type Node } from './columns';
import type { Point, Spacing, Wire } from './model';
import { spread } from './spread';

const LINE_SPACING = 7;

/** A bundle's level run through a gap between two boxes of a column. */
interface Lane {
  y: number;
}

/** A bundle's upright run along a gutter, with the heights at which it meets the columns on each side. */
interface Track {
  readonly left: Lane[];
  readonly right: Lane[];
  number: number;
}

interface Gap {
  readonly top: number;
  readonly bottom: number;
  readonly lanes: Map<string, Lane>;
}

/** A wire from its target: each step runs along a gutter to the next height. Gutter n is left of column n. */
interface Path {
  readonly from: Node;
  readonly to: Node;
  readonly start: Lane;
  readonly steps: { readonly gutter: number; readonly track: Track; readonly lane: Lane }[];
}

/**
 * Gives each wire a right-angled way that crosses no box. This also settles each box's `x`, since a gutter is as wide
 * as its lines need.
 */
export function route(columns: Columns, nodes: readonly Node[], wires: readonly Wire[], spacing: Spacing): Point[][] {
  const numbers = new Map(columns.flatMap((column, number) => column.map((node) => [node, number])));
  const gaps = columns.map((column) => gapsOf(column, Math.min(10, spacing.gap * 0.4)));
  const gutters = [...columns, []].map(() => new Map<string, Track>());

  const paths = wires.map(({ bundle, ...wire }): Path => {
    const [from, to] = [nodes[wire.from] as Node, nodes[wire.to] as Node];
    const [first, last] = [numbers.get(to) ?? 0, numbers.get(from) ?? 0];
    const direction = last >= first ? 1 : -1;
    const path: Path = { from, to, start: { y: to.y + wire.toY }, steps: [] };
    for (let column = first, lane = path.start, isLast = false; !isLast; column += direction) {
      isLast = Math.abs(last - column) <= 1;
      const next = isLast ? { y: from.y + wire.fromY } : laneThrough(gaps[column + direction] ?? [], bundle, lane.y);
      const gutter = direction > 0 ? column + 1 : column;
      const track = gutters[gutter]?.get(bundle) ?? { left: [], right: [], number: 0 };
      gutters[gutter]?.set(bundle, track);
      track[direction > 0 ? 'left' : 'right'].push(lane);
      track[last > first ? 'right' : 'left'].push(next);
      path.steps.push({ gutter, track, lane: next });
      lane = next;
    }
    return path;
  });
  gaps.flat().forEach(spreadLanes);
  const counts = gutters.map((tracks) => numberTracks([...tracks.values()]));

  const gutterWidths = counts.map((count) =>
    Math.min(spacing.mostGutter, spacing.leastGutter + LINE_SPACING * Math.max(0, count - 2)),
  );
  const widths = columns.map(widthOf);
  const lefts = spread(
    columns.map((column, number) => ({
      wanted: column[0]?.x ?? 0,
      size: (widths[number] ?? 0) + (gutterWidths[number + 1] ?? 0),
    })),
  ).map(Math.round);
  columns.forEach((column, number) => column.forEach((node) => (node.x = lefts[number] ?? 0)));
  const rightOf = (number: number): number => (lefts[number] ?? 0) + (widths[number] ?? 0);

  const xOf = (gutter: number, { number }: Track): number => {
    const [start, count] = [rightOf(gutter - 1), counts[gutter] ?? 1];
    const width = (lefts[gutter] ?? start + (gutterWidths[gutter] ?? 0)) - start;
    // The ends of lines need room for their marks.
    const room = width - 2 * Math.min(20, spacing.leastGutter * 0.3);
    return start + width / 2 + (number - (count - 1) / 2) * Math.min(LINE_SPACING + 2, room / Math.max(1, count - 1));
  };
  return paths.map(({ from, to, start, steps }) => {
    const edgeOf = (node: Node, gutter: number | undefined): number => {
      const column = numbers.get(node) ?? 0;
      return gutter === column ? node.x : rightOf(column);
    };
    const points = [{ x: edgeOf(to, steps[0]?.gutter), y: start.y }];
    let { y } = start;
    for (const { gutter, track, lane } of steps) {
      const x = xOf(gutter, track);
      if (lane.y !== y) points.push({ x, y }, { x, y: lane.y });
      y = lane.y;
    }
    return [...points, { x: edgeOf(from, steps.at(-1)?.gutter), y }].reverse();
  });
}

function gapsOf(column: readonly Node[], margin: number): Gap[] {
  return [...column, undefined].map((below, index) => {
    const above = column[index - 1];
    return {
      top: above ? above.y + above.height + margin : -Infinity,
      bottom: below ? below.y - margin : Infinity,
      lanes: new Map(),
    };
  });
}

function laneThrough(gaps: readonly Gap[], bundle: string, y: number): Lane {
  const within = ({ top, bottom }: Gap): number => Math.max(top, Math.min(bottom, y));
  const gap = gaps.reduce((best, next) => (Math.abs(within(next) - y) < Math.abs(within(best) - y) ? next : best));
  const lane = gap.lanes.get(bundle) ?? { y: within(gap) };
  gap.lanes.set(bundle, lane);
  return lane;
}

function spreadLanes({ top, bottom, lanes }: Gap): void {
  const sorted = [...lanes.values()].sort((a, b) => a.y - b.y);
  const size = Math.min(LINE_SPACING, (bottom - top) / Math.max(1, sorted.length - 1));
  const items = sorted.map(({ y }) => ({ wanted: y, size }));
  const heights = spread(items, top, bottom + size);
  sorted.forEach((lane, index) => (lane.y = Math.round((heights[index] ?? 0) * 2) / 2));
}

/** Numbers the tracks of a gutter from the left, so that none overlap and few cross. Gives how many numbers that took. */
function numberTracks(tracks: readonly Track[]): number {
  const runs = tracks
    .map((track) => {
      const heights = [...track.left, ...track.right].map(({ y }) => y);
      const [top, bottom] = [Math.min(...heights), Math.max(...heights)];
      const entry = track.left[0]?.y ?? top;
      const falls = (track.right[0]?.y ?? entry) > entry;
      // Loops within a column hug it. Of lines that fall, the lowest turns first; of those that rise, the highest.
      const order = track.right.length === 0 ? [0, bottom - top] : falls ? [1, -entry] : [2, entry];
      return { track, top, bottom, order: order as [number, number] };
    })
    .filter(({ top, bottom }) => top < bottom)
    .sort((a, b) => a.order[0] - b.order[0] || a.order[1] - b.order[1]);
  const numbered: (typeof runs)[] = [];
  const started = new Set<Track>();
  const place = (run: (typeof runs)[number]): void => {
    started.add(run.track);
    // Two lines that come from opposite sides at one height must each turn before they meet, or they would look like one.
    const earlier = runs.filter(
      ({ track }) =>
        track !== run.track && track.left.some((a) => run.track.right.some((b) => Math.abs(a.y - b.y) < 4)),
    );
    for (const other of earlier) if (!started.has(other.track)) place(other);
    const isClear = ({ top, bottom }: typeof run): boolean => top > run.bottom + 6 || bottom < run.top - 6;
    let number = Math.min(numbered.length, Math.max(0, ...earlier.map(({ track }) => track.number + 1)));
    while (numbered[number]?.every(isClear) === false) number++;
    run.track.number = number;
    (numbered[number] ??= []).push(run);
  };
  for (const run of runs) if (!started.has(run.track)) place(run);
  return numbered.length;
}
