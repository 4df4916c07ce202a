import { embeddings } from '../src/geometry.js';
import { edgesOf } from '../src/graph.js';
import type { Problem } from '../src/problem.js';

/** All distances of a generated problem, the slow and obvious way. */
export function matrixOf({ distances, clients: { ids } }: Problem): Float64Array {
  const n = ids.length;
  if (distances.kind === 'matrix') return distances.values;
  const values = new Float64Array(n * n);
  if (distances.kind === 'points') {
    const { embed, distance } = embeddings[distances.geometry];
    const { coordinates, dimension } = embed(distances.clients, distances.dimension);
    return values.map((_, cell) => {
      const [a, b] = [Math.floor(cell / n) * dimension, (cell % n) * dimension];
      let squared = 0;
      for (let axis = 0; axis < dimension; axis++) {
        squared += (coordinates[a + axis] - coordinates[b + axis]) ** 2;
      }
      return distance(squared);
    });
  }
  if (distances.kind !== 'graph') throw new Error('No generator lists pairs.');
  values.fill(Infinity);
  for (let v = 0; v < n; v++) values[v * n + v] = 0;
  for (const [u, v, length] of edgesOf(distances.graph)) {
    values[u * n + v] = values[v * n + u] = length;
  }
  for (let via = 0; via < n; via++) {
    for (let u = 0; u < n; u++) {
      for (let v = 0; v < n; v++) {
        values[u * n + v] = Math.min(values[u * n + v], values[u * n + via] + values[via * n + v]);
      }
    }
  }
  return values;
}

/** How many sites open if the one that saves the most is added until none saves anything. */
export function greedyOpenings(problem: Problem): number {
  const values = matrixOf(problem);
  const costs = problem.sites.costs ?? new Float64Array();
  const n = costs.length;
  const nearest = new Float64Array(n).fill(2 * values.reduce((a, b) => Math.max(a, b)));
  for (let opened = 0; ; opened++) {
    const savings = costs.map((cost, site) => {
      let saving = -cost;
      for (let j = 0; j < n; j++) saving += Math.max(0, nearest[j] - values[site * n + j]);
      return saving;
    });
    const best = savings.indexOf(Math.max(...savings));
    if (savings[best] <= 0) return opened;
    for (let j = 0; j < n; j++) nearest[j] = Math.min(nearest[j], values[best * n + j]);
  }
}
