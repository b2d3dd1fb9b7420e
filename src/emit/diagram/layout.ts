import type { ElkExtendedEdge, ElkNode, ElkPort } from 'elkjs/lib/elk-api';
import type { Relation } from '../../schema/relations';
import { rowOf, type Card, type Row } from './cards';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly cards: readonly (Card & Point)[];
  /** Each runs from the target's row to that of the field which refers to it. */
  readonly links: readonly { readonly relation: Relation; readonly points: readonly Point[] }[];
}

const OPTIONS = {
  'elk.algorithm': 'layered',
  'elk.direction': 'RIGHT',
  'elk.edgeRouting': 'ORTHOGONAL',
  'elk.padding': '[top=16,left=16,bottom=16,right=16]',
  'elk.spacing.nodeNode': '24',
  'elk.spacing.componentComponent': '32',
  'elk.spacing.edgeNode': '16',
  'elk.spacing.nodeSelfLoop': '24',
  'elk.layered.spacing.nodeNodeBetweenLayers': '56',
  'elk.layered.spacing.edgeNodeBetweenLayers': '26',
};

/** Places targets to the left of the tables that refer to them, with right-angled lines between their rows. */
export async function layOut(cards: readonly Card[]): Promise<Layout> {
  const nodes = new Map(
    cards.map((card, index) => [card.table.name, { card, id: `t${index}`, ports: new Map<string, ElkPort>() }]),
  );
  // Parent and lookup lines get ports of their own, or the solid ones would cover the dashed.
  const portAt = (
    table: string,
    rowIn: (card: Card) => Row | undefined,
    side: 'EAST' | 'WEST',
    offset: number,
  ): string[] => {
    const node = nodes.get(table);
    const row = node && rowIn(node.card);
    if (!node || !row) return [];
    const id = `${node.id} ${side} ${row.y + offset}`;
    node.ports.set(id, {
      id,
      x: side === 'EAST' ? node.card.width : 0,
      y: row.y + offset,
      width: 0,
      height: 0,
      layoutOptions: { 'elk.port.side': side },
    });
    return [id];
  };
  const relations = cards.flatMap((card) => card.relations);
  const edges: ElkExtendedEdge[] = relations.map((relation, index) => ({
    id: `e${index}`,
    sources: portAt(
      relation.target,
      ({ rows }) => rows.find(({ name }) => name === relation.targetFields.at(-1)),
      'EAST',
      relation.kind === 'parent' ? -4 : 4,
    ),
    targets: portAt(relation.table, (card) => rowOf(card, relation), 'WEST', 0),
    // In a cycle, a lookup is the one to run backwards.
    layoutOptions: { 'elk.layered.priority.direction': relation.kind === 'parent' ? '10' : '1' },
  }));
  const children = [...nodes.values()].map(({ card: { width, height }, id, ports }) => ({
    id,
    width,
    height,
    ports: [...ports.values()],
    layoutOptions: { 'elk.portConstraints': 'FIXED_POS' },
  }));
  const { default: Elk } = await import('elkjs/lib/elk.bundled.js');
  const graph: ElkNode = await new Elk().layout({ id: 'schema', layoutOptions: OPTIONS, children, edges });
  return {
    width: graph.width ?? 0,
    height: graph.height ?? 0,
    cards: cards.map((card, index) => ({
      ...card,
      x: graph.children?.[index]?.x ?? 0,
      y: graph.children?.[index]?.y ?? 0,
    })),
    links: relations.map((relation, index) => ({
      relation,
      points:
        graph.edges?.[index]?.sections?.flatMap(({ startPoint, bendPoints = [], endPoint }) => [
          startPoint,
          ...bendPoints,
          endPoint,
        ]) ?? [],
    })),
  };
}
