import { levelWith, middleOf, separate, sum, widthOf, type Columns, type Node } from './columns';
import type { Layout } from './model';

/**
 * Leaves boxes where they were, and finds room for the new ones. It gives nothing if too much has changed.
 * A new box that stands where a vanished one stood in the list is that one, renamed.
 */
export function keep(nodes: readonly Node[], previous: Layout): Columns | undefined {
  const ids = new Set(nodes.map(({ id }) => id));
  const places = new Map(previous.places.map((place) => [place.id, place]));
  if (nodes.filter(({ id }) => places.has(id)).length <= nodes.length / 2) return undefined;

  const byNumber = new Map<number, Node[]>();
  const added: Node[] = [];
  nodes.forEach((node, index) => {
    const namesake = previous.places[index];
    const place = places.get(node.id) ?? (namesake && !ids.has(namesake.id) ? namesake : undefined);
    if (!place || (place.isLoose && node.ties.length > 0)) return void added.push(node);
    Object.assign(node, { x: place.x, y: place.y, isLoose: place.isLoose });
    byNumber.set(place.column, [...(byNumber.get(place.column) ?? []), node]);
  });
  if (byNumber.size === 0) return undefined;
  const columns = [...byNumber].sort(([a], [b]) => a - b).map(([, column]) => column.sort((a, b) => a.y - b.y));
  for (const column of columns) separate(column, previous.spacing.gap);
  for (const node of added) insert(node, columns, previous);
  return columns;
}

/** Weighs short wires against pushing other boxes away, and against a larger picture. */
function insert(node: Node, columns: Columns, { bounds, spacing: { gap, leastGutter } }: Layout): void {
  const placed = new Set(columns.flat());
  const ties = node.ties.filter(({ other }) => placed.has(other));
  const level = levelWith(ties) ?? bounds.y;
  const [first = [], last = []] = [columns[0], columns.at(-1)];
  const choices = [
    ...columns.map((column) => ({ column, x: column[0]?.x ?? 0 })),
    { column: [], x: (last[0]?.x ?? 0) + widthOf(last) + leastGutter },
    { column: [], x: (first[0]?.x ?? 0) - node.width - leastGutter },
  ].flatMap(({ column, x }) =>
    [level, (column[0]?.y ?? level) - node.height - gap, ...column.map(({ y, height }) => y + height + gap)].map(
      (wanted) => {
        const trial = { ...node, x, y: wanted };
        const others = column.map((each) => ({ ...each }));
        separate(inOrder([...others, trial]), gap);
        const pushed = sum(others.map(({ y }, index) => Math.abs(y - (column[index]?.y ?? y))));
        const outside = Math.max(0, bounds.y - trial.y, trial.y + node.height - bounds.y - bounds.height);
        const widened = Math.max(0, node.width - widthOf(column));
        const wires = ties.map(({ other, offset, refers }) => {
          // Targets belong on the left.
          const across = (x - other.x) * (refers ? 1 : -1);
          return Math.abs(other.y + offset - trial.y) + (across > 0 ? across : 400 - across);
        });
        return { column, x, wanted, cost: sum(wires) / (ties.length || 1) + 4 * pushed + outside + widened };
      },
    ),
  );
  const { column, x, wanted } = choices.reduce((best, next) => (next.cost < best.cost ? next : best));
  Object.assign(node, { x, y: wanted, isLoose: node.ties.length === 0 });
  if (column.length === 0) columns.splice(x < (first[0]?.x ?? 0) ? 0 : columns.length, 0, column);
  column.push(node);
  separate(inOrder(column), gap);
}

function inOrder(column: Node[]): Node[] {
  return column.sort((a, b) => middleOf(a) - middleOf(b));
}
