import { type Graph, neighboursOf } from '@roundtable/metrics';

/** What keeps `chosen` from being an independent set within `hops` of every vertex, if anything. */
export function checkRulingSet(
  graph: Graph,
  chosen: readonly boolean[],
  hops: number,
): string | undefined {
  if (chosen.length !== graph.n)
    return `There are ${chosen.length} answers for ${graph.n} vertices.`;
  const hopsAway = new Int32Array(graph.n).fill(-1);
  const queue = [...chosen.keys()].filter((vertex) => chosen[vertex]);
  for (const vertex of queue) hopsAway[vertex] = 0;
  for (const vertex of queue) {
    for (const neighbour of neighboursOf(graph, vertex)) {
      if (chosen[vertex] && chosen[neighbour]) {
        return `Vertices ${vertex} and ${neighbour} are neighbours, and both are chosen.`;
      }
      if (hopsAway[neighbour] >= 0 || hopsAway[vertex] === hops) continue;
      hopsAway[neighbour] = hopsAway[vertex] + 1;
      queue.push(neighbour);
    }
  }
  const uncovered = hopsAway.indexOf(-1);
  if (uncovered < 0) return undefined;
  return `Vertex ${uncovered} is more than ${hops} ${hops === 1 ? 'hop' : 'hops'} from the set.`;
}
