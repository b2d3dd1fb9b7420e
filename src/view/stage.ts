import { among, around, type Graph } from './graph';
import type { Layout, Size } from './layout/model';
import { LayoutThread } from './layout/thread';
import { boxesAndWires, sizeOf } from './measure';

/** More cards than this make a browser slow. Search and focus still reach the others. */
const MOST_CARDS = 1500;

/** Below this zoom, fields are too small to read. */
const LEAST_FOR_FIELDS = 0.7;

/** The whole schema, or one table with its neighbours. Each remembers its level and its layouts. */
export interface Viewpoint {
  readonly focus?: string | undefined;
  /** Undefined until the size of the first picture decides it. */
  showsFields?: boolean | undefined;
  /** Whether the user has set `showsFields`. */
  isChosen?: boolean;
  /** By whether they show fields. */
  readonly layouts: Map<boolean, Layout>;
}

export interface Picture {
  readonly graph: Graph;
  readonly layout: Layout;
  readonly isOpen: (name: string) => boolean;
}

/** All that a viewpoint is about, however much that is. */
export function wholeOf(schema: Graph, { focus }: Viewpoint): Graph {
  return focus === undefined ? schema : around(schema, focus);
}

/** Decides what a viewpoint shows, and has it laid out. */
export class Stage {
  private readonly thread = new LayoutThread();

  async compose(schema: Graph, viewpoint: Viewpoint, pane: Size): Promise<Picture> {
    const { focus, layouts } = viewpoint;
    const { cards, links } = wholeOf(schema, viewpoint);
    const graph = among(
      cards.filter(({ name }, index) => index < MOST_CARDS || name === focus),
      links,
    );
    const known = new Set(layouts.get(viewpoint.showsFields ?? true)?.places.map(({ id }) => id));
    const isAnotherSchema = graph.cards.filter(({ name }) => known.has(name)).length <= graph.cards.length / 2;
    if (!viewpoint.isChosen && isAnotherSchema) viewpoint.showsFields = fieldsFit(graph, pane);
    const showsFields = viewpoint.showsFields ?? true;
    const isOpen = (name: string): boolean => showsFields || name === focus;
    const layout = await this.thread.run({
      ...boxesAndWires(graph, isOpen),
      pane,
      isCompact: !showsFields,
      centre: focus === undefined ? undefined : graph.cards.findIndex(({ name }) => name === focus),
      previous: layouts.get(showsFields),
    });
    layouts.set(showsFields, layout);
    return { graph, layout, isOpen };
  }

  dispose(): void {
    this.thread.dispose();
  }
}

function fieldsFit({ cards }: Graph, pane: Size): boolean {
  const sizes = cards.map((card) => sizeOf(card, true));
  const area = sizes.reduce((total, { width, height }) => total + 1.35 * (width + 80) * (height + 32), 0);
  return cards.length <= 8 || area * LEAST_FOR_FIELDS ** 2 <= pane.width * pane.height;
}
