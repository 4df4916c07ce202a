// Each ruling set as a sequential program. Given the nodes' draws, it must choose the same vertices.
import type { Graph } from '@roundtable/metrics';
import type { RulingSetName } from '../../src/index.js';
import { algorithm4, greedy, Peeling } from './algorithm-4.js';
import { neighboursIn, range } from './graphs.js';
import type { Draw } from './observe.js';

export function logLog(graph: Graph, draw: Draw): { chosen: number[]; sampledEdges: number[] } {
  const { n } = graph;
  const rest = new Peeling(graph);
  const sampledEdges: number[] = [];
  for (let m = rest.edgesOn(rest.live); m > 2 * n; m = rest.edgesOn(rest.live)) {
    const members = [...rest.live].filter((v) => draw(v) < Math.sqrt(n / m));
    sampledEdges.push(rest.edgesOn(members));
    if (rest.edgesOn(members) <= 4 * n) rest.peel(members);
  }
  rest.peel([...rest.live]);
  return { chosen: rest.chosen, sampledEdges };
}

function luby(graph: Graph, draw: Draw): number[] {
  const rest = new Peeling(graph);
  while (rest.live.size > 0) {
    const keys = range(graph.n).map((v) => (rest.live.has(v) ? draw(v) : 1));
    const isLeast = (v: number): boolean =>
      neighboursIn(graph, v, rest.live).every((u) => keys[v] < keys[u]);
    rest.peel([...rest.live].filter(isLeast));
  }
  return rest.chosen;
}

function greedyByKey(graph: Graph, draw: Draw): number[] {
  const keys = range(graph.n).map((v) => draw(v));
  const order = range(graph.n).sort((a, b) => keys[a] - keys[b]);
  return greedy(graph, order);
}

function logStar(graph: Graph): number[] {
  const rest = new Peeling(graph);
  while (rest.live.size > 0) {
    let rulers = new Set(rest.live);
    while (rulers.size > 0) rulers = logStarPhase(graph, rest, rulers);
  }
  return rest.chosen;
}

function logStarPhase(graph: Graph, rest: Peeling, entrants: Set<number>): Set<number> {
  const rulers = new Set<number>();
  let competitors = entrants;
  let x = range(graph.n);
  const least = (v: number): number =>
    Math.min(...neighboursIn(graph, v, competitors).map((u) => x[u]));
  while (competitors.size > 0) {
    x = x.map((own, v) => (own <= least(v) ? 0 : (own ^ least(v)).toString(2).length));
    for (const v of competitors) if (x[v] === least(v)) rulers.add(v);
    rest.peel([...competitors].filter((v) => x[v] < least(v)));
    const isRuled = (v: number): boolean =>
      rulers.has(v) || neighboursIn(graph, v, rulers).length > 0;
    competitors = new Set([...competitors].filter((v) => rest.live.has(v) && !isRuled(v)));
  }
  return new Set([...rulers].filter((v) => rest.live.has(v)));
}

export const sequential: Record<RulingSetName, (graph: Graph, draw: Draw) => number[]> = {
  'super-fast': (graph, draw) => algorithm4(graph, draw).chosen,
  'log-star': logStar,
  'log-log': (graph, draw) => logLog(graph, draw).chosen,
  'greedy-prefix': greedyByKey,
  luby,
};

export const names = Object.keys(sequential) as RulingSetName[];
