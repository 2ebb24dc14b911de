// A worker that lays a graph out from left to right, with dagre. For a large one that takes seconds.

import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel, type Point } from "@dagrejs/dagre";

export interface Box extends Point {
  width: number;
  height: number;
}

export interface LayoutNode {
  width: number;
  height: number;
  /** The nodes that its edges come from. */
  sources: number[];
  column?: "first" | "last";
}

export interface Placement {
  /** Round its centre. */
  box: Box;
  /** For each of its edges, the places at which that passes a column. */
  routes: Point[][];
}

function place(nodes: LayoutNode[]): Placement[] {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: "LR", ranksep: 42, nodesep: 14, edgesep: 9 });
  // Two unseen nodes, with heavy edges, draw others into the outer columns.
  for (const end of ["first", "last"]) graph.setNode(end, { width: 0, height: 0 });
  nodes.forEach(({ width, height, sources, column }, index) => {
    graph.setNode(`n${index}`, { width, height });
    for (const source of sources) graph.setEdge(`n${source}`, `n${index}`, {});
    if (column === "first") graph.setEdge("first", `n${index}`, { weight: nodes.length });
    if (column === "last") graph.setEdge(`n${index}`, "last", { weight: nodes.length });
  });
  layout(graph);

  // Upside down is as good to dagre, but a reader expects the first column to start at the top.
  const heights = nodes.flatMap(({ column }, index) => (column === "first" ? (graph.node(`n${index}`).y ?? 0) : []));
  const sign = (heights[0] ?? 0) > (heights.at(-1) ?? 0) ? -1 : 1;
  const upright = ({ x = 0, y = 0 }) => ({ x, y: sign * y });
  // An edge's other points are its ends, and bends between the columns that would only make it wobble.
  const passes = (points: Point[] = []) => points.slice(1, -1).filter((_, index) => index % 2 === 1);
  return nodes.map(({ width, height, sources }, index) => ({
    box: { ...upright(graph.node(`n${index}`)), width, height },
    routes: sources.map((source) => passes(graph.edge(`n${source}`, `n${index}`).points).map(upright)),
  }));
}

self.onmessage = ({ data }: MessageEvent<LayoutNode[]>) => self.postMessage(place(data));
