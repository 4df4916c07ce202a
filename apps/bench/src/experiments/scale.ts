import type { SweepOptions } from '@roundtable/lab';

type Sizes = Pick<SweepOptions<string, unknown, unknown>, 'sizes' | 'seeds'>;

export interface Scale {
  readonly rulingSets: Sizes;
  readonly quality: Sizes;
  readonly proof: Sizes;
  /** Up to this many points, the optimum is solved for exactly. Above it, it is bracketed. */
  readonly exactUpTo: number;
}

/** From the number of seeds that run at each number of nodes. */
const seedsBySize = (seeds: Readonly<Record<number, number>>): Sizes => ({
  sizes: Object.keys(seeds).map(Number),
  seeds: (n) => seeds[n],
});

export const fullScale: Scale = {
  rulingSets: seedsBySize({ 100: 5, 300: 5, 1000: 5, 3000: 5, 10000: 3, 30000: 2, 100000: 1 }),
  quality: seedsBySize({ 100: 5, 300: 5, 1000: 3, 3000: 2, 10000: 1 }),
  proof: seedsBySize({ 300: 3, 1000: 3, 3000: 1 }),
  exactUpTo: 300,
};

export const quickScale: Scale = {
  rulingSets: { sizes: [100, 300] },
  quality: { sizes: [30, 60] },
  proof: { sizes: [60] },
  exactUpTo: 30,
};
