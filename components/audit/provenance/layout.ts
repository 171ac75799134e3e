import dagre from '@dagrejs/dagre';
import type { Outputs } from '@/server/api/root';

export type TraceStep = Outputs['provenance']['trace']['nodes'][number];
export type GraphLayout = ReturnType<typeof layOut>;

const HEIGHT = 48;
const MARGIN = 12;

/** Places steps of one width from top to bottom, each below those that it was made from. */
export function layOut(steps: readonly TraceStep[], width: number) {
  const graph = new dagre.graphlib.Graph().setDefaultEdgeLabel(() => ({}));
  graph.setGraph({ rankdir: 'TB', ranksep: 32, nodesep: 10, marginx: MARGIN, marginy: MARGIN });
  for (const { id } of steps) graph.setNode(id, { width, height: HEIGHT });
  const links = steps.flatMap(({ id, from }) =>
    from.map((source) => ({ id: `${source} ${id}`, source, target: id })),
  );
  for (const { source, target } of links) graph.setEdge(source, target);
  dagre.layout(graph);
  const boxes = steps.map((step) => {
    const { x, y } = graph.node(step.id) as { x: number; y: number };
    return { step, width, height: HEIGHT, position: { x: x - width / 2, y: y - HEIGHT / 2 } };
  });
  const extent = (axis: 'x' | 'y') =>
    Math.max(...boxes.map(({ position }) => position[axis])) + MARGIN;
  return { boxes, links, size: { width: extent('x') + width, height: extent('y') + HEIGHT } };
}

/** The steps row by row, from the top. */
export function groupIntoStages({ boxes }: GraphLayout): TraceStep[][] {
  const rows = [...new Set(boxes.map(({ position }) => position.y))].sort((a, b) => a - b);
  return rows.map((y) => boxes.filter(({ position }) => position.y === y).map(({ step }) => step));
}
