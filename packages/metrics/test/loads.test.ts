import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { type Geometry, spaceOf } from '../src/index.js';

const N = 3000;
const geometries: Geometry[] = ['euclidean', 'great-circle', 'EUC', 'CEIL', 'ATT', 'GEO'];

test.each(geometries)(
  'under %s a load is never too low, and close for a fine grain',
  (geometry) => {
    const random = seedrandom(geometry);
    const extent = geometry === 'great-circle' || geometry === 'GEO' ? 60 : 6000;
    // A third of the points share three places.
    const clients = new Float64Array(2 * N).map(
      (_, at) => extent * (at < N / 1.5 ? (at % 6) / 6 : random()),
    );
    const { toClients } = spaceOf({ kind: 'points', geometry, dimension: 2, clients }, N, N);
    const weights = new Float64Array(N).map((_, at) => (at % 50 ? 3 * random() : 0));
    const prices = weights.map((weight) => (weight || 0.01) * (1000 + 500 * random()));
    const bids = { prices, weights, reaches: prices.map((price, at) => price / weights[at]) };
    const everyone = new Float64Array(N);

    for (let site = 0; site < N; site += 97) {
      const [radius, horizon] = [site % 2 ? 0 : 400, site % 3 ? Infinity : 900];
      const row = toClients.row(site, horizon);
      const { count, ranks, distances } = row.within(everyone, Infinity);
      let load = 0;
      for (let at = 0; at < count; at++) {
        load += Math.max(0, prices[ranks[at]] + weights[ranks[at]] * (radius - distances[at]));
      }
      for (const grain of [1, 0.3, 0.05, 0]) {
        const ratio = row.loadAtMost(bids, radius, grain).load / load;
        expect(ratio).toBeGreaterThan(1 - 1e-12);
        expect(ratio).toBeLessThan(1.002 + 2 * grain ** 2);
      }
    }
  },
);
