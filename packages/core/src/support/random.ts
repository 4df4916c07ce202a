import alea from 'seedrandom/lib/alea.js';

/** Numbers in [0, 1) with 53 random bits, so that keys drawn by a million nodes do not collide. */
export function randomStream(seed: number | string, key: number | string): () => number {
  return alea(`${seed}/${key}`).double;
}
