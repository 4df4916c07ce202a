// Positions for the nodes of a network, from its edges alone.
import { edgesOf, type Graph, neighboursOf } from '@roundtable/metrics';
import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import { onPrincipalAxes } from './principal-axes.js';

export type Positions = readonly [x: Float64Array, y: Float64Array];

const MOST_PIVOTS = 24;
/** Springs take longer than the rest of the page beyond this many nodes and edges together. */
const MOST_SPRUNG = 6_000;
const SPRING_STEPS = 200;
const EDGE_LENGTH = 30;
const FRAME_ASPECT = 1.4;

/** Hops from `source`, with -1 for the nodes out of its reach. */
function hopsFrom(graph: Graph, source: number): Int32Array {
  const hops = new Int32Array(graph.n).fill(-1);
  hops[source] = 0;
  const queue = [source];
  for (const node of queue) {
    for (const next of neighboursOf(graph, node)) {
      if (hops[next] >= 0) continue;
      hops[next] = hops[node] + 1;
      queue.push(next);
    }
  }
  return hops;
}

/** Paths and rings go round a circle in the order of a walk, where a line would be too long. */
function onCircle(graph: Graph): Positions {
  const order = new Set<number>();
  const nodes = Array.from({ length: graph.n }, (_, node) => node);
  const ends = nodes.filter((node) => neighboursOf(graph, node).length < 2);
  for (const start of [...ends, ...nodes]) {
    let node: number | undefined = start;
    while (node !== undefined && !order.has(node)) {
      order.add(node);
      node = neighboursOf(graph, node).find((next) => !order.has(next));
    }
  }
  const angles = new Float64Array(graph.n);
  for (const [at, node] of [...order].entries()) angles[node] = (2 * Math.PI * at) / graph.n;
  return [angles.map(Math.sin), angles.map((angle) => -Math.cos(angle))];
}

/** Pivot MDS: scales the hops to a few far-apart nodes down to a plane. It leaves no tangles. */
function byHops(graph: Graph): Positions {
  const { n } = graph;
  const pivots = Math.min(n, MOST_PIVOTS);
  const squares = new Float64Array(n * pivots);
  const nearest = new Float64Array(n).fill(Infinity);
  let pivot = 0;
  for (let column = 0; column < pivots; column++) {
    const hops = hopsFrom(graph, pivot);
    const beyond = hops.reduce((a, b) => Math.max(a, b)) + 2;
    for (let node = 0; node < n; node++) {
      const distance = hops[node] < 0 ? beyond : hops[node];
      squares[node * pivots + column] = distance ** 2;
      nearest[node] = Math.min(nearest[node], distance);
    }
    pivot = nearest.indexOf(nearest.reduce((a, b) => Math.max(a, b)));
  }
  for (let node = 0; node < n; node++) {
    const row = squares.subarray(node * pivots, (node + 1) * pivots);
    const mean = row.reduce((a, b) => a + b) / pivots;
    row.set(row.map((square) => square - mean));
  }
  const [x, y] = onPrincipalAxes(squares, pivots).map((axis) => {
    // The projection squares each axis's share of the spread, which would flatten a long grid.
    const mean = axis.reduce((a, b) => a + b) / n;
    const variance = axis.reduce((sum, value) => sum + (value - mean) ** 2, 0) / n;
    return axis.map((value) => (value - mean) / (variance ** 0.25 || 1));
  });
  return [x, y];
}

/** Parts the nodes that hops cannot tell apart, such as a tree's leaves. d3 seeds its jitter. */
function withSprings(graph: Graph, [x, y]: Positions): Positions {
  const links = [...edgesOf(graph)].map(([source, target]) => ({ source, target }));
  const scale = (EDGE_LENGTH * Math.sqrt(graph.n)) / (spanOf(x) || 1);
  const nodes = Array.from(x, (_, node) => ({ x: x[node] * scale, y: y[node] * scale }));
  const isConnected = !hopsFrom(graph, 0).includes(-1);
  const gravity = isConnected ? 0 : 0.05;
  forceSimulation(nodes)
    .stop()
    .force('edges', forceLink(links).distance(EDGE_LENGTH).iterations(3))
    .force('apart', forceManyBody().strength(-40))
    .force('x', forceX().strength(gravity))
    .force('y', forceY().strength(gravity))
    .tick(SPRING_STEPS);
  return [Float64Array.from(nodes, (node) => node.x), Float64Array.from(nodes, (node) => node.y)];
}

const spanOf = (axis: Float64Array): number =>
  axis.reduce((a, b) => Math.max(a, b)) - axis.reduce((a, b) => Math.min(a, b));

/** Turns the picture to where it fills a wide frame best, which also sets a grid straight. */
function levelled([x, y]: Positions): Positions {
  const turned = (degrees: number): Positions => {
    const [cos, sin] = [Math.cos, Math.sin].map((ratio) => ratio((degrees * Math.PI) / 180));
    return [
      x.map((_, at) => x[at] * cos - y[at] * sin),
      x.map((_, at) => x[at] * sin + y[at] * cos),
    ];
  };
  const sizes = Array.from({ length: 180 }, (_, degrees) => {
    const [width, height] = turned(degrees).map(spanOf);
    return width / FRAME_ASPECT + height;
  });
  return turned(sizes.indexOf(Math.min(...sizes)));
}

export function layOutNetwork(graph: Graph): Positions {
  const { n, offsets, targets } = graph;
  const isThin = offsets.every((offset, at) => at === 0 || offset - offsets[at - 1] <= 2);
  // With half of all links or more, no layout shows a shape, and a circle hides no edge.
  if (isThin || targets.length > (n * n) / 2) return onCircle(graph);
  const rough = byHops(graph);
  return levelled(n + targets.length / 2 <= MOST_SPRUNG ? withSprings(graph, rough) : rough);
}
