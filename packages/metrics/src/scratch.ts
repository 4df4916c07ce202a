interface HitBuffer {
  count: number;
  ranks: Int32Array;
  distances: Float64Array;
}

const hits: HitBuffer = { count: 0, ranks: new Int32Array(0), distances: new Float64Array(0) };

/** The one buffer that all queries share, emptied and with room for `capacity` hits. */
export function emptyHits(capacity: number): HitBuffer {
  if (hits.ranks.length < capacity) {
    hits.ranks = new Int32Array(capacity);
    hits.distances = new Float64Array(capacity);
  }
  hits.count = 0;
  return hits;
}

/** Puts `value`, which is below the last entry, into an ascending array, dropping that entry. */
export function insertSorted(least: Float64Array, value: number): void {
  let at = least.length - 1;
  for (; at > 0 && least[at - 1] > value; at--) least[at] = least[at - 1];
  least[at] = value;
}

const leastBuffers: Float64Array[] = [];

/** A shared array of k infinities. */
export function emptyLeast(k: number): Float64Array {
  leastBuffers[k] ??= new Float64Array(k);
  return leastBuffers[k].fill(Infinity);
}
