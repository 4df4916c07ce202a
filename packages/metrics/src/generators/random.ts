import alea from 'seedrandom/lib/alea.js';

/** The next number in [0, 1). */
export type Random = () => number;

/** Each purpose has its own stream, so that asking for other costs does not move the points. */
export function randomFor(purpose: string, seed: number | string = 1): Random {
  return alea(`${seed}/${purpose}`).double;
}

/** A whole number from 0 up to but excluding `end`. */
export function below(end: number, random: Random): number {
  return Math.floor(random() * end);
}

/** A standard normal deviate, by the Box-Muller transform. */
export function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** 0 to n-1 in random order. */
export function permutation(n: number, random: Random): Int32Array {
  const order = new Int32Array(n);
  for (let next = 0; next < n; next++) {
    const place = below(next + 1, random);
    order[next] = order[place];
    order[place] = next;
  }
  return order;
}
