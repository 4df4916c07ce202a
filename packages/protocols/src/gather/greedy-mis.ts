import type { NodeSet } from '../neighbourhood.js';

/** The MIS that greedy finds when it takes `order` in turn. Edge e joins ends 2e and 2e + 1. */
export function greedyMis(n: number, order: Iterable<number>, ends: Int32Array): NodeSet {
  const firstArc = new Int32Array(n).fill(-1);
  const nextArc = new Int32Array(ends.length);
  for (let arc = 0; arc < ends.length; arc++) {
    nextArc[arc] = firstArc[ends[arc]];
    firstArc[ends[arc]] = arc;
  }
  const chosen = new Uint8Array(n);
  for (const vertex of order) {
    let arc = firstArc[vertex];
    while (arc >= 0 && !chosen[ends[arc ^ 1]]) arc = nextArc[arc];
    if (arc < 0) chosen[vertex] = 1;
  }
  return chosen;
}
