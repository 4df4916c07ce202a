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

test.each(geometries)('under %s rows that share their work each get a true load', (geometry) => {
  const random = seedrandom(geometry);
  const isSphere = geometry === 'great-circle' || geometry === 'GEO';
  const n = 1500;
  for (const [extent, offset, reach] of isSphere
    ? [
        [20, 0, 900],
        [170, -85, 19_000],
      ]
    : [
        [3000, 0, 1200],
        [40, 1e9, 30],
      ]) {
    // Towns of every size, down to a single place.
    const towns = Array.from({ length: 12 }, (_, at) => [random(), random(), at ** 2 / 300]);
    const clients = new Float64Array(2 * n).map((_, at) => {
      const town = towns[(at >> 1) % towns.length];
      return offset + (extent * (town[at % 2] + town[2] * random())) / 1.5;
    });
    const { toClients } = spaceOf({ kind: 'points', geometry, dimension: 2, clients }, n, n);
    const weights = new Float64Array(n).map(() => 10 ** (4 * random()));
    const prices = weights.map((weight) => weight * reach * (0.8 + 0.2 * random()));
    const bids = { prices, weights, reaches: prices.map((price, at) => price / weights[at]) };
    const slopes = new Set();
    let [least, most] = [Infinity, 0];
    for (let site = 0; site < n; site++) {
      const row = toClients.row(site);
      const { load } = row.loadAtMost(bids, 0, 0);
      for (const grain of [0.6, 0.15]) {
        const shared = row.loadAtMost(bids, 0, grain);
        least = Math.min(least, shared.load / load);
        if (grain < 0.2) most = Math.max(most, shared.load / load);
        else slopes.add(shared.slope);
      }
    }
    expect(least).toBeGreaterThan(1 - 1e-12);
    expect(most).toBeLessThan(1.15);
    expect(slopes.size).toBeLessThan(n / 2);
  }
});
