/** How many seeds run at each number of nodes. */
export type Sizes = readonly (readonly [n: number, seeds: number])[];

export interface Scale {
  readonly rulingSets: Sizes;
  readonly quality: Sizes;
  /** Up to this many points, the optimum is solved for exactly. Above it, it is bracketed. */
  readonly exactUpTo: number;
}

export const fullScale: Scale = {
  rulingSets: [
    [100, 5],
    [300, 5],
    [1_000, 5],
    [3_000, 5],
    [10_000, 3],
    [30_000, 2],
    [100_000, 1],
  ],
  quality: [
    [100, 5],
    [300, 5],
    [1_000, 3],
    [3_000, 2],
    [10_000, 1],
  ],
  exactUpTo: 300,
};

export const quickScale: Scale = {
  rulingSets: [
    [100, 1],
    [300, 1],
  ],
  quality: [
    [30, 1],
    [60, 1],
  ],
  exactUpTo: 30,
};

export function* trialsOf(sizes: Sizes): Generator<{ n: number; seed: number }> {
  for (const [n, seeds] of sizes) for (let seed = 1; seed <= seeds; seed++) yield { n, seed };
}
