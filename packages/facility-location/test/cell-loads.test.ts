// A load that is bounded too low is a false proof, so both bounds by cells are held to plain sums.
import { type Geometry, problemFromPoints } from '@roundtable/metrics';
import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { CellPricing } from '../src/bounds/cell-pricing.js';
import { modelOf } from '../src/model/model.js';
import { pointRuler } from '../src/verify/points.js';
import { finish } from './support/finish.js';
import { measures } from './support/point-instances.js';

type Random = () => number;
const wrapped = (longitude: number) => ((longitude + 540) % 360) - 180;
const anywhere = (random: Random) => [
  (Math.asin(2 * random() - 1) * 180) / Math.PI,
  360 * random() - 180,
];
const square = (random: Random) => [100 * random(), 100 * random()];

const layouts: [string, Geometry, (random: Random) => number[]][] = [
  ['a square', 'euclidean', square],
  ['a line', 'euclidean', (random) => [random(), 7]],
  ['five dimensions', 'euclidean', (random) => Array.from({ length: 5 }, random)],
  ['duplicates', 'euclidean', (random) => [Math.floor(6 * random()), Math.floor(6 * random())]],
  ['one place', 'euclidean', () => [3, 4]],
  ['a speck far from the origin', 'euclidean', (random) => [1e9 + random(), random() - 1e9]],
  ['nested clusters', 'euclidean', (random) => square(random).map((at) => at * 1e-9 ** random())],
  ['the whole globe', 'great-circle', anywhere],
  ['the date line', 'great-circle', (random) => [4 * random() - 18, wrapped(178 + 4 * random())]],
  ['a pole', 'great-circle', (random) => [90 - random(), 360 * random() - 180]],
  ['antipodes', 'great-circle', (random) => [random(), random() + (random() < 0.5 ? -180 : 0)]],
  ['a town', 'great-circle', (random) => [48 + random() / 100, 11 + random() / 100]],
  ['rounded distances', 'EUC', square],
  ['raised distances', 'CEIL', square],
  ['ATT', 'ATT', square],
  ['GEO', 'GEO', (random) => anywhere(random).map((at) => 20 * Math.trunc(at / 20))],
];

const CLIENTS = 400;

/** Seeds vary the demands, the prices, a limit on distance, and whether sites are the clients. */
function caseOf(geometry: Geometry, spot: (random: Random) => number[], seed: number) {
  const random = seedrandom(`${seed}`);
  const demandOf = [() => 1, () => 1e12 ** random() / 1e6, () => Math.floor(2 * random())][
    seed % 3
  ];
  const clients = Array.from({ length: CLIENTS }, () => ({
    coordinates: spot(random),
    demand: demandOf(),
  }));
  const own =
    seed % 2 ? Array.from({ length: 150 }, () => ({ coordinates: spot(random) })) : undefined;
  const flat = problemFromPoints(clients, own);
  const problem = { ...flat, distances: { ...flat.distances, geometry } };
  const table = clients.map((client, at) =>
    (own ?? clients).map((site, other) =>
      !own && at === other ? 0 : measures[geometry](client.coordinates, site.coordinates),
    ),
  );
  const sorted = Float64Array.from(table.flat().filter(Boolean)).sort();
  const quantile = (share: number) => 1.000001 * (sorted[Math.floor(share * sorted.length)] ?? 1);
  const reach = quantile([0.03, 0.3, 0.99, 0.3][seed % 4]);
  const limit = seed % 5 < 2 ? quantile(0.2) : Infinity;
  const prices = Float64Array.from(clients, ({ demand }) =>
    seed % 7 === 0 ? (demand || 1) * reach : (demand || 1) * reach * (0.5 + random()),
  );
  const loadsAt = (given: Float64Array) =>
    table[0].map((_, site) =>
      table.reduce((sum, row, at) => {
        const gain = given[at] - clients[at].demand * row[site];
        return row[site] <= limit && gain > 0 ? sum + gain : sum;
      }, 0),
    );
  // Two right ways to measure a distance differ by this much of all that is bid.
  const rounding = (geometry === 'great-circle' ? 1e-8 : 1e-13) * prices.reduce((a, b) => a + b);
  return { problem, limit, prices, loadsAt, rounding };
}

const seeds = Array.from({ length: isThorough ? 12 : 3 }, (_, seed) => seed);

describe.each(layouts)('loads among %s', (_, geometry, spot) => {
  it("the solver's are never too low, and its cut prices overload no site", () => {
    for (const seed of seeds) {
      const { problem, limit, prices, loadsAt, rounding } = caseOf(geometry, spot, seed);
      const budget = 0.8 * Math.max(...loadsAt(prices));
      const model = modelOf(problem, {
        openingCost: budget,
        maxDistance: limit,
        unservedCost: 1e30,
      });
      const offers: [Float64Array, Float64Array][] = [];
      const offerPrices = (offered, loads) => offers.push([offered.slice(), loads.slice()]);
      const tolerance = [1e-4, 0.1][seed % 2];
      finish(new CellPricing(model, model.costs, tolerance).offer(prices, { offerPrices }));
      expect(offers).toHaveLength(2);
      for (const [offered, loads] of offers) {
        const tooLow = loadsAt(offered).filter((load, site) => !(loads[site] >= load - rounding));
        expect(tooLow, `seed ${seed}`).toEqual([]);
      }
      const [, [cut, loads]] = offers;
      expect(Math.max(...loads)).toBeLessThanOrEqual(budget);
      // A fifth too much load must not cost the prices half their sum.
      expect(cut.reduce((a, b) => a + b)).toBeGreaterThan(0.5 * prices.reduce((a, b) => a + b));
    }
  });

  it("the verifier's are exact, or between the load and what is harmless", () => {
    for (const seed of seeds) {
      const { problem, limit, prices, loadsAt, rounding } = caseOf(geometry, spot, seed);
      const exact = loadsAt(prices);
      const bids = Array.from(prices, (price, client) => {
        return { client, price, weight: problem.clients.demands[client] };
      });
      for (const share of [0, 0.9, 1.01, 3]) {
        const harmless = share * Math.max(...exact);
        const loads = pointRuler(problem.distances).loads(
          bids,
          [...exact.keys()],
          limit,
          () => harmless,
        );
        const wrong = exact.filter(
          (load, site) =>
            !(loads[site] >= load - rounding && loads[site] <= Math.max(load + rounding, harmless)),
        );
        expect(wrong, `seed ${seed}`).toEqual([]);
      }
    }
  });
});
